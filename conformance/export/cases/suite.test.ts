// The cases pass a right exporter, and each fails an exporter that has its fault.
import { frameOf } from '../../../traffic-gen/frame';
import { alice } from '../../../traffic-gen/hosts';
import { runSuite } from '../../runner/run';
import { fakeExporter } from '../exporter.fixture';
import { exportLedger } from '../ledger';
import { exportSuite } from './suite';

const when = (test, change) => ({
  record: (record, packet) => (test(packet, packet.network) ? change(record, packet) : record),
});
const dropped = () => undefined;
const wrongPorts = (record) => ({ ...record, sourcePort: 0x5555, destPort: 0x5555 });
const isLater = (_, { fragment }) => fragment?.offset > 0;
const plus = (more) => (record) => ({ ...record, octets: record.octets + more });
const isV6 = (_, { kind }) => kind === 'ipv6';
const lowerFirst = (record) =>
  record.source < record.dest || record.source.startsWith('198.19.255')
    ? record
    : { ...record, source: record.dest, dest: record.source, sourcePort: record.destPort, destPort: record.sourcePort };
const TEST_TRAFFIC = (flow) => flow.source === alice.address;
let total = 0;

const faults = {
  times: { flow: (flow) => ({ ...flow, start: flow.seen - 60_000, end: flow.seen - 60_000 }) },
  'last-packet-time': { flow: (flow) => ({ ...flow, end: flow.start }), expires: () => ({}) },
  'idle-time-out': { expires: (due, flow) => (flow.protocol === 6 ? {} : due) },
  'active-time-out': { expires: () => ({}) },
  packets: { flow: (flow) => ({ ...flow, packets: Math.min(flow.packets, 9) }) },
  octets: { record: plus(14) },
  padding: { record: (record, packet) => ({ ...record, octets: frameOf(packet).length - 14 }) },
  direction: { record: lowerFirst },
  'direction-of-octets': { record: lowerFirst },
  ports: { record: (record) => ({ ...record, destPort: record.destPort & 0xfffe }) },
  'ports-behind-options': when((_, { options }) => options, wrongPorts),
  protocols: { record: (record) => (record.protocol > 127 ? undefined : record) },
  'tcp-flags': { flow: (flow, last) => ({ ...flow, tcpFlags: last.tcpFlags }) },
  'many-flows': when((_, { source }) => source === '198.18.7.249', dropped),
  'split-records': { flow: (flow) => (TEST_TRAFFIC(flow) ? { ...flow, packets: ++total } : flow) },
  ipv6: when(isV6, wrongPorts),
  'ipv6-octets': when(isV6, plus(-40)),
  vlan: when(({ vlans }) => vlans, dropped),
  'vlan-octets': when(({ vlans }) => vlans, plus(4)),
  qinq: when(({ vlans }) => vlans?.length === 2, dropped),
  'two-vlan-tags': when((_, { kind }) => kind === 'other', dropped),
  fragments: when(isLater, dropped),
  'fragment-ports': when(isLater, wrongPorts),
  'ipv6-extension-headers': when(
    (_, { extensions }) => extensions?.includes('routing'),
    (record) => ({ ...record, protocol: 43 }),
  ),
  'ipv6-fragments': when(isLater, (record) => ({ ...record, protocol: 44 })),
  'ipv6-fragment-ports': when(isLater, wrongPorts),
  'message-format': { sets: (sets) => [...sets, Uint8Array.of(1, 0, 0, 9)] },
  'templates-first': { sets: (sets) => sets.toReversed() },
  'ipfix-sequence-numbers': { header: (header) => ({ ...header, sequence: 2 * header.sequence }) },
  'netflow-sequence-numbers': { version: 9, header: (header) => ({ ...header, sequence: 0 }) },
  'record-count': { version: 9, header: (header) => ({ ...header, count: 1 }) },
  'export-time': { header: (header) => ({ ...header, seconds: header.seconds - 3600 }) },
};

test.concurrent.each([10, 9])('a right exporter of version %i passes', async (version) => {
  const report = await runSuite({ target: fakeExporter({ version }), cases: exportSuite });
  expect(report.cases.filter(({ verdict, notApplicable }) => verdict !== 'pass' && !notApplicable)).toEqual([]);
  expect([report.exportConclusion.status, report.conclusion.status]).toEqual(['conformant', 'notEstablished']);
});

test.concurrent.each(exportSuite.map((one) => [one.id, one]))('%s catches its fault', async (id, one) => {
  const { cases } = await runSuite({ target: fakeExporter(faults[id.split('/')[1]]), cases: [one] });
  expect(cases).toMatchObject([{ verdict: one.level === 'must' ? 'fail' : 'warn' }]);
});

test('NetFlow does not define its octets, so a difference there only warns', async () => {
  const cases = exportSuite.filter(({ id }) => id === 'export/padding');
  const report = await runSuite({ target: fakeExporter({ ...faults.padding, version: 9 }), cases });
  expect(report.cases).toMatchObject([{ verdict: 'warn' }]);
});

test('the cases cite the whole ledger, and nothing else', () => {
  const cited = new Set(exportSuite.flatMap(({ requirements }) => requirements));
  expect([...cited].sort()).toEqual(exportLedger.map(({ id }) => id).sort());
});
