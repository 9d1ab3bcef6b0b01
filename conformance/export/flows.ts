// Joining an exporter's records into flows, and comparing them with the packets that were sent.
import { alignColumns } from '../../text/table';
import { frameOf } from '../../traffic-gen/frame';
import { isIp, type Packet, protocolOf } from '../../traffic-gen/packet';
import { Mismatch, NotApplicable } from '../outcomes';
import type { FlowRecord } from './collector/message';

type Key = 'source' | 'dest' | 'protocol' | 'sourcePort' | 'destPort';
type Count = 'packets' | 'octets';

/** What a case compares: records that agree in the keys are one flow, and their counts are added. */
export interface Columns {
  readonly keys: readonly Key[];
  readonly counts: readonly Count[];
}

export const HOSTS = ['source', 'dest'] as const;
export const PROTOCOL = [...HOSTS, 'protocol'] as const;
export const FIVE_TUPLE = [...PROTOCOL, 'sourcePort', 'destPort'] as const;

const MOST_ROWS_SHOWN = 12;

/** Each IP packet as the record that it would make by itself. */
export function recordsOf(packets: readonly Packet[]): FlowRecord[] {
  return packets.flatMap((packet) => {
    const { network } = packet;
    if (!isIp(network)) return [];
    const { source, dest, transport } = network;
    const { sourcePort = 0, destPort = 0 } = 'sourcePort' in transport ? transport : {};
    const octets = frameOf(packet).networkLength;
    return [{ source, dest, protocol: protocolOf(network), sourcePort, destPort, packets: 1, octets }];
  });
}

/** Of the records that give a flow's totals so far, only the last counts. */
function withoutSuperseded(records: readonly FlowRecord[]): FlowRecord[] {
  const lifeOf = (record: FlowRecord) => [...FIVE_TUPLE.map((key) => record[key]), record.start].join();
  const latest = new Map(records.map((record) => [lifeOf(record), record]));
  return records.filter((record) => !record.isTotal || latest.get(lifeOf(record)) === record);
}

/** A row for each flow: its keys, then its counts. */
export function joined(records: readonly FlowRecord[], { keys, counts }: Columns): string[][] {
  const flows = new Map<string, number[]>();
  for (const record of withoutSuperseded(records)) {
    const lacking = [...keys, ...counts].find((name) => record[name] === undefined);
    // A record of another protocol may have no place for ports.
    const isPortless = lacking?.endsWith('Port') && record.protocol !== 6 && record.protocol !== 17;
    if (lacking && !isPortless) throw new NotApplicable(`the exporter's records give no ${lacking}`);
    const key = keys.map((name) => record[name] ?? 0).join(' ');
    const sums = counts.map((name, i) => (flows.get(key)?.[i] ?? 0) + record[name]!);
    flows.set(key, sums);
  }
  return [...flows].map(([key, sums]) => [...key.split(' '), ...sums.map(String)]);
}

/** @returns The difference, if there is one. */
export function compare(found: readonly FlowRecord[], expected: readonly FlowRecord[], columns: Columns) {
  const [foundRows, expectedRows] = [joined(found, columns), joined(expected, columns)];
  const notIn = (others: string[][]) => {
    const known = new Set(others.map(String));
    return (row: string[]) => !known.has(String(row));
  };
  const missing = expectedRows.filter(notIn(foundRows));
  const surplus = foundRows.filter(notIn(expectedRows));
  if (missing.length === 0 && surplus.length === 0) return undefined;
  const shown = (rows: string[][], sign: string, label: string) =>
    rows.slice(0, MOST_ROWS_SHOWN).map((row) => [sign, ...row, label]);
  const rows = [
    ...shown(expectedRows.filter(notIn(missing)), ' ', ''),
    ...shown(missing, '-', 'expected'),
    ...shown(surplus, '+', 'found'),
  ];
  const message = `The flows differ: ${expectedRows.length} expected, ${foundRows.length} found.`;
  return new Mismatch(message, alignColumns(['', ...columns.keys, ...columns.counts, ''], rows));
}
