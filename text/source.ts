// Places in a user's file, and the messages that point at them.
import { printable } from './escape';

export interface Source {
  readonly name: string;
  readonly text: string;
}

export interface Span {
  readonly source: Source;
  readonly offset: number;
  readonly length: number;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly at: Span;
  readonly message: string;
  /** The way out, in a few words. */
  readonly fix: string;
  /** Further lines, such as a packet that shows the problem. */
  readonly notes?: readonly string[];
}

/** How much of a long line is shown on either side of the place. */
const EXCERPT_REACH = 100;

const lineStartsOf = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartsOf.get(source);
  if (!starts) {
    starts = [0];
    for (let end = source.text.indexOf('\n'); end >= 0; end = source.text.indexOf('\n', end + 1)) starts.push(end + 1);
    lineStartsOf.set(source, starts);
  }
  return starts;
}

/** Both count from 1. */
export function positionOf({ source, offset }: Span): { line: number; column: number } {
  const starts = lineStarts(source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - starts[low] + 1 };
}

/** `FILE:LINE:COLUMN`, which editors and CI logs turn into a link. */
export function formatPlace(at: Span): string {
  const { line, column } = positionOf(at);
  return `${printable(at.source.name)}:${line}:${column}`;
}

/** The message, the line that it is about, and the fix under the place. */
export function formatDiagnostic({ severity, at, message, fix, notes = [] }: Diagnostic): string {
  const { text } = at.source;
  const { line, column } = positionOf(at);
  const show = (part: string) => printable(part.replaceAll('\t', ' '));
  const before = show(text.slice(at.offset - Math.min(column - 1, EXCERPT_REACH), at.offset));
  const [rest] = text.slice(at.offset, at.offset + EXCERPT_REACH).split(/\r?\n/);
  const carets = '^'.repeat(Math.max(1, show(rest.slice(0, at.length)).length));
  const gutter = ' '.repeat(String(line).length);
  return [
    `${formatPlace(at)}: ${severity}: ${printable(message)}`,
    `  ${line} | ${before}${show(rest)}`.trimEnd(),
    `  ${gutter} | ${' '.repeat(before.length)}${carets} ${printable(fix)}`,
    ...notes.map((note) => `  ${gutter} = ${printable(note)}`),
  ].join('\n');
}
