// Where the records of `meterkit count --one-way` and `--export` go.
import { Exporter } from '../meter/export/exporter';
import { openOutlet, type Outlet } from '../meter/export/outlet';
import type { Follower } from '../meter/count';
import type { OctetLayer } from '../meter/packet-processor';
import { type FieldName, fields } from '../meter/records/fields';
import { recording } from '../meter/records/offline';
import { EndReason, type FlowRecord } from '../meter/records/record';
import type { ExportSetup, RecordSetup } from '../meter/records/setup';
import { formatPeerAddress } from '../mib/address';
import { labelOf } from '../mib/smi';
import { csvField } from '../text/escape';
import { alignColumns } from '../text/table';
import { UserError } from '../text/user-error';
import { log } from './options';
import type { Print } from './output';

export interface Sink {
  readonly follow: Follower;
  /** What became of the records, for the summary. It throws if some were lost. */
  outcome(): string;
}

const counting = (records: number) => `${records} ${records === 1 ? 'record' : 'records'}`;

export function exportSink(setup: ExportSetup): Sink {
  let outlet: Outlet;
  let exporter: Exporter;
  const follow = recording(setup, async (seen) => {
    outlet = await openOutlet({ ...setup, appends: false, warn: log });
    const interfaces = [{ number: seen.number, rate: setup.sampleRate }];
    exporter = new Exporter(setup, outlet, () => ({ interfaces, lostPackets: seen.lost }));
    exporter.announce(performance.now());
    return {
      take: (record) => exporter.take(record),
      async pause() {
        await outlet.drained();
        exporter.announce(performance.now());
      },
      close: () => exporter.close(),
    };
  });
  return {
    follow,
    outcome() {
      if (outlet.unsentRecords > 0) throw new UserError(`${counting(outlet.unsentRecords)} could not be exported`);
      return `${counting(exporter.flowRecords)} exported to ${outlet.name}`;
    },
  };
}

function shown(record: FlowRecord, name: FieldName, octets: OctetLayer): number | string {
  if (name === 'sourcePath') return record.source.path;
  if (name === 'destPath') return record.dest.path;
  if (name === 'endReason') return labelOf(EndReason, record.endReason)!;
  const value = fields[name === 'toOctets' && octets === 'frame' ? 'frameOctets' : name].value(record, record.forward);
  return typeof value === 'number' ? value : formatPeerAddress(value);
}

export function printSink(
  setup: RecordSetup,
  format: 'table' | 'csv' | 'ndjson',
  octets: OctetLayer,
  print: Print,
): Sink {
  const names = setup.fields;
  const rows: (number | string)[][] = [];
  let [records, heading] = [0, format === 'csv' ? [names.join()] : []];
  const lineOf = (row: (number | string)[]) =>
    format === 'csv'
      ? row.map((value) => (typeof value === 'number' ? value : csvField(value))).join()
      : JSON.stringify(Object.fromEntries(names.map((name, i) => [name, row[i]])));

  async function pause(): Promise<void> {
    // A table's widths are known only at its end.
    if (format === 'table') return;
    await print([...heading, ...rows.splice(0).map(lineOf)]);
    heading = [];
  }
  const table = () =>
    alignColumns(
      names,
      rows.map((row) => row.map(String)),
    );
  const follow = recording(setup, () => ({
    take(record) {
      records++;
      rows.push(names.map((name) => shown(record, name, octets)));
    },
    pause,
    close: async () => (format === 'table' ? print(table()) : pause()),
  }));
  return { follow, outcome: () => counting(records) };
}
