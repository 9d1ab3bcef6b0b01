// Picking up a file that an earlier run left: mending its end, and finding where each meter's records stop.
import type { FileHandle } from 'node:fs/promises';
import type { Landmarks } from './write-records';

const BLOCK = 1024 * 1024;
/** Above any line that a collector writes. */
const LONGEST_LINE = 64 * 1024;
/** How far before a meter's last data set its last alert is looked for. */
const ALERT_REACH = 256 * BLOCK;
const NEWLINE = 0x0a;

/** A part of a file. */
export interface Stretch {
  readonly file: FileHandle;
  readonly start?: number;
  readonly end: number;
}

async function readAt(file: FileHandle, start: number, end: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(end - start), 0, end - start, start);
  return buffer.subarray(0, bytesRead);
}

/** The whole lines that begin with `prefix`, last first, each with its place. */
async function* linesBackwards({ file, start = 0, end }: Stretch, prefix: string) {
  const mark = Buffer.from(`\n${prefix}`);
  for (let high = end; high > start; high -= BLOCK) {
    const low = Math.max(start, high - BLOCK);
    // The octet before a line says that it begins there.
    const before = low === 0 ? Buffer.of(NEWLINE) : await readAt(file, low - 1, low);
    const block = Buffer.concat([before, await readAt(file, low, Math.min(end, high + LONGEST_LINE))]);
    for (let at = high - low; at > 0;) {
      at = block.lastIndexOf(mark, at - 1);
      const stop = at < 0 ? -1 : block.indexOf(NEWLINE, at + 1);
      if (stop >= 0) yield { text: block.toString('utf8', at + 1, stop), start: low + at, end: low + stop };
    }
  }
}

export async function lastLine(stretch: Stretch, prefix: string, wanted: (text: string) => boolean = () => true) {
  for await (const line of linesBackwards(stretch, prefix)) if (wanted(line.text)) return line;
  return undefined;
}

/** Whether a collector wrote the file in this format, even if it got no further than a few octets. */
export async function isOwnFile({ file, end }: Stretch, { opening }: Landmarks): Promise<boolean> {
  const head = (await readAt(file, 0, Math.min(end, 64))).toString('latin1');
  // `meterkit count` opens its files alike, but ends no data set, so its last would seem torn.
  return opening.startsWith(head) || (head.startsWith(opening) && !/^\S+ \S+ +count /.test(head));
}

/** Where the last whole record ends, and whether it leaves a data set open. */
export async function soundEnd(stretch: Stretch, { unfinishedStart, closed }: Landmarks) {
  const last = await lastLine(stretch, '', (text) => !unfinishedStart?.test(text));
  return { size: last?.end ?? 0, torn: last !== undefined && !closed.test(last.text) };
}

export interface LastDataSet {
  readonly time: Date;
  readonly to: number;
  /** The last alert crossing noted since the meter started, if that was not long before. */
  readonly crossing?: number;
}

/** A meter's last whole data set, unless the file already says that the meter restarted after it. */
export async function lastDataSet(stretch: Stretch, marks: Landmarks, meter: string): Promise<LastDataSet | undefined> {
  const matches = (pattern: RegExp) => (text: string) => pattern.exec(text)?.groups?.meter === meter;
  const line = await lastLine(stretch, marks.endPrefix, matches(marks.end));
  if (!line || (await lastLine({ ...stretch, start: line.end }, marks.eventPrefix, matches(marks.restart)))) {
    return undefined;
  }
  const { time, to } = marks.end.exec(line.text)?.groups ?? {};
  const recent = { ...stretch, start: Math.max(0, line.start - ALERT_REACH) };
  const event = await lastLine(
    recent,
    marks.eventPrefix,
    (text) => matches(marks.alert)(text) || matches(marks.restart)(text),
  );
  const crossing = event && marks.alert.exec(event.text)?.groups?.crossing;
  return { time: new Date(time), to: Number(to), ...(crossing && { crossing: Number(crossing) }) };
}
