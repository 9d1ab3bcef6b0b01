// The files that come with a failure on an exporter. With them, tshark or nfdump can show it without the kit.
import { alignColumns } from '../../text/table';
import { udp } from '../../traffic-gen/builders';
import { captureHeader, captureOf, captureRecords } from '../../traffic-gen/capture';
import { host } from '../../traffic-gen/hosts';
import type { Files } from '../report/evidence';
import type { FlowRecord } from './collector/message';
import type { ExportFixture } from './fixture';
import { FIVE_TUPLE } from './flows';

/** On NetFlow's usual port, where tshark reads all three protocols unasked. */
const [exporter, collector] = [host('192.0.2.1'), host('192.0.2.2', { port: 2055 })];
const MOST_MESSAGES = 1000;
const COLUMNS = [...FIVE_TUPLE, 'packets', 'octets', 'tcpFlags'] as const;

function rowOf(record: FlowRecord): string[] {
  const times = [record.start, record.end].map((time) => (time === undefined ? '-' : (new Date(time).toJSON() ?? '?')));
  return [...COLUMNS.map((name) => String(record[name] ?? '-')), ...times];
}

export function evidenceOf({ sent, records, messagesWithTemplates }: ExportFixture): Files {
  const datagrams = messagesWithTemplates
    .slice(0, MOST_MESSAGES)
    .map(({ datagram, arrived }) =>
      captureRecords([udp(exporter, collector, { payload: datagram })], { start: 1000 * arrived }),
    );
  return {
    'traffic.pcap': captureOf(sent),
    'export.pcap': Buffer.concat([captureHeader(), ...datagrams]),
    'records.txt': `${alignColumns([...COLUMNS, 'start', 'end'], records.map(rowOf)).join('\n')}\n`,
  };
}
