// Reads a flow data file in any of its formats, in one pass, holding at most one data set.
import { UserError } from '../../text/user-error';
import { csvDialect, isCsv } from './read-csv';
import { flowFileDialect, isFlowFile } from './read-flow-file';
import type { Layout } from './read-layout';
import { LINE_FEED, LONGEST_LINE, readPieces } from '../../text/read-lines';
import { isNdjson, ndjsonDialect } from './read-ndjson';
import type { FlowRecord } from './read-record';

export interface FlowFile {
  /** `-` is standard input. */
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  /** Its contents, if they are at hand. */
  readonly octets?: Buffer;
}

/** One collection from one meter. */
export interface DataSet {
  readonly meter: string;
  /** The time of day, in milliseconds since 1970. */
  readonly time: number;
  /** The meter's uptimes that it covers. */
  readonly from: number;
  readonly to: number;
  /** Whether its counters have 32 bits, as NeMaC's had. */
  readonly narrow: boolean;
}

/** Something that the collector noted: see docs/flow-data.md. */
export interface MeterEvent {
  readonly time: number;
  readonly meter: string;
  readonly kind: string;
  readonly text: string;
}

export interface FlowFileVisitor {
  layout?(layout: Layout, line: number): void;
  dataSet?(dataSet: DataSet, line: number): void;
  /** A record of the last data set. */
  record?(record: FlowRecord, line: number): void;
  event?(event: MeterEvent, line: number): void;
  /** A damaged line. Reading goes on. */
  problem?(message: string, line: number): void;
}

/** Where a dialect sends what it finds. */
export interface Reading extends FlowFileVisitor {
  /** Gives the whole file up. */
  refuse(message: string, line: number): never;
}

export interface Dialect {
  /** Reads one line that is not blank. */
  line(piece: Buffer, start: number, end: number, line: number): void;
  end(): void;
}

const DIALECTS = [
  { begins: isFlowFile, create: flowFileDialect },
  { begins: isCsv, create: csvDialect },
  { begins: isNdjson, create: ndjsonDialect },
];

/** Titles and comments may stand before the first line that shows the format. */
const MOST_LEADING_LINES = 100;
const SPACE = 0x20;
const TAB = 0x09;
const RETURN = 0x0d;
/** DOS ended its text files with it. */
const CONTROL_Z = 0x1a;

/** Passes blanks, and the byte order marks that are left where files were joined. */
function firstOctet(piece: Buffer, at: number, end: number): number {
  for (; at < end; at++) {
    const octet = piece[at];
    if (octet === 0xef && piece[at + 1] === 0xbb && piece[at + 2] === 0xbf) at += 2;
    else if (octet !== SPACE && octet !== TAB && octet !== RETURN && octet !== CONTROL_Z) break;
  }
  return at;
}

function notFlowData({ name }: FlowFile): UserError {
  return new UserError(
    `${name} is not a flow data file: give one that meterkit collect or NeMaC wrote; meterkit count reads captures`,
  );
}

/** Yields after each piece of the file, so that the caller can catch up, or stop. */
export async function* readFlowData(file: FlowFile, visitor: FlowFileVisitor): AsyncGenerator<void, void> {
  let line = 0;
  let leading = 0;
  let dialect: Dialect | undefined;
  const reading: Reading = {
    ...visitor,
    refuse(message, at) {
      throw new UserError(`${file.name}:${at}: error: ${message}`);
    },
  };

  function recognise(text: string): Dialect | undefined {
    if (++leading > MOST_LEADING_LINES) throw notFlowData(file);
    if (/^\[\s*(\{|$)/.test(text)) reading.refuse("this is a JSON array: make it NDJSON with jq -c '.[]'", line);
    const found = DIALECTS.find(({ begins }) => begins(text));
    if (found || !/(^|[,"])toPDUs[,"]/.test(text)) return found?.create(reading);
    return reading.refuse('these flows have no times of collection: use meterkit count --format flows', line);
  }

  function readLines(piece: Buffer): void {
    for (let next = 0; next < piece.length;) {
      const feed = piece.indexOf(LINE_FEED, next);
      const end = feed < 0 ? piece.length : feed;
      const start = firstOctet(piece, next, end);
      next = end + 1;
      line++;
      if (start >= end) continue;
      if (end - start > LONGEST_LINE) {
        if (!dialect) throw notFlowData(file);
        visitor.problem?.(`this line is longer than the limit of ${LONGEST_LINE} octets; left out`, line);
        continue;
      }
      dialect ??= recognise(piece.toString('utf8', start, end));
      dialect?.line(piece, start, end, line);
    }
  }

  for await (const piece of readPieces(file.octets ?? file.path, file.name, (cause) =>
    visitor.problem?.(cause, line + 1),
  )) {
    readLines(piece);
    yield;
  }
  dialect?.end();
  if (!dialect && leading > 0) throw notFlowData(file);
}
