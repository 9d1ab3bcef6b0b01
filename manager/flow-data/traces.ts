// Trace files: a line for each packet that a flow's trace kept, in CSV or NDJSON.
import { extname } from 'node:path';
import type { Rule } from '../../mib/rule';
import { UserError } from '../../text/user-error';
import { usualColumns } from './columns';

export interface TracedFlow {
  readonly meter: string;
  readonly ruleSet: number;
  readonly flowIndex: number;
  readonly firstTime: number;
}

export interface TracedPacket {
  /** Its place among the flow's packets, from 1. */
  readonly row: number;
  /** Microseconds since 1970. */
  readonly time: number;
  readonly isForward: boolean;
  readonly octets: number;
  readonly sequence: number;
  readonly flags: number;
}

// prettier-ignore
const COLUMNS = [
  'meter', 'ruleSet', 'flowIndex', 'firstTime', 'row', 'missed', 'microseconds', 'direction', 'octets', 'sequence', 'flags',
] as const;

export interface TraceFormat {
  readonly header: string[];
  /** How a file of this format opens. */
  readonly opening: string;
  /** With the first five columns as its groups. */
  readonly pattern: RegExp;
  line(values: readonly (string | number)[]): string;
}

const csv: TraceFormat = {
  header: [COLUMNS.join()],
  opening: COLUMNS.join(),
  pattern: /^([^,]+),(\d+),(\d+),(\d+),(\d+),/,
  line: (values) => values.join(),
};

const ndjson: TraceFormat = {
  header: [],
  opening: '{"meter":',
  pattern: /^\{"meter":"([^"]+)","ruleSet":(\d+),"flowIndex":(\d+),"firstTime":(\d+),"row":(\d+),/,
  line: (values) => JSON.stringify(Object.fromEntries(COLUMNS.map((name, i) => [name, values[i]]))),
};

export function traceFormatOf(path: string): TraceFormat {
  return ['.ndjson', '.jsonl'].includes(extname(path).toLowerCase()) ? ndjson : csv;
}

/** @param after The last of the flow's rows that is already written. Any between it and the next were missed. */
export function traceLines(format: TraceFormat, flow: TracedFlow, packets: readonly TracedPacket[], after = 0) {
  const { meter, ruleSet, flowIndex, firstTime } = flow;
  return packets.map(({ row, time, isForward, octets, sequence, flags }, i) => {
    const missed = row - (packets[i - 1]?.row ?? after) - 1;
    const direction = isForward ? 'to' : 'from';
    return format.line([meter, ruleSet, flowIndex, firstTime, row, missed, time, direction, octets, sequence, flags]);
  });
}

export function refuseUntraced(rules: readonly Rule[], setting: string): void {
  if (usualColumns(rules).includes('packetTrace')) return;
  const ways = '"PacketTrace & 0 = 0: PushPktToAct, Next;", or in SRL "save PacketTrace;"';
  throw new UserError(`${setting} needs rules that turn traces on: add ${ways}`);
}
