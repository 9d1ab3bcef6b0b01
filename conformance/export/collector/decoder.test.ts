import { run } from '../../../testing/cli';
import { describeWith, shared } from '../../../testing/needs';
import { bytes, ipfix, set, words } from '../exporter.fixture';
import { HOSTS, joined } from '../flows';
import { Decoder } from './decoder';

const ADDRESSES = Uint8Array.of(192, 0, 2, 1, 192, 0, 2, 2);
const ENDS = [8, 4, 12, 4];
const decode = (...sets: Uint8Array[]) => new Decoder().decode(ipfix(sets, { seconds: 1000 }));

test('a two-way record gives a flow record for each direction', () => {
  const template = Buffer.concat([words(256, 4, ...ENDS, 2, 1, 0x8002, 2), bytes([4, 29305])]);
  expect(decode(set(2, template), set(256, ADDRESSES, bytes([1, 3], [2, 500]))).flows).toMatchObject([
    { source: '192.0.2.1', dest: '192.0.2.2', packets: 3 },
    { source: '192.0.2.2', dest: '192.0.2.1', packets: 500, isReverse: true },
  ]);
});

test("fields of variable length, other enterprises' fields and padding are passed over", () => {
  const template = Buffer.concat([words(256, 5, 82, 0xffff, 0x8002, 1), bytes([4, 9]), words(...ENDS, 2, 1)]);
  const record = (name: Uint8Array, packets) => Buffer.concat([name, bytes([1, 99]), ADDRESSES, bytes([1, packets])]);
  const long = Buffer.concat([bytes([1, 255], [2, 300]), Buffer.alloc(300)]);
  const { flows, faults } = decode(
    set(2, template),
    set(256, record(bytes([1, 1], [1, 65]), 1), record(long, 2), words(0)),
  );
  expect([flows.map(({ packets }) => packets), faults]).toEqual([[1, 2], []]);
});

test('data that comes before its template is read once that has come', () => {
  const decoder = new Decoder();
  const early = decoder.decode(ipfix([set(256, ADDRESSES)]), 'one');
  decoder.decode(ipfix([set(2, words(256, 2, ...ENDS))]), 'another');
  expect(early).toMatchObject({ unreadSets: 1, flows: [] });
  decoder.decode(ipfix([set(2, words(256, 2, ...ENDS))]), 'one');
  expect(early).toMatchObject({ unreadSets: 0, earlySets: 1, flows: [{ source: '192.0.2.1' }] });
});

test.each([
  ['seconds', 150, bytes([4, 999]), 999_000],
  ['milliseconds', 152, bytes([8, 999_250]), 999_250],
  ['NTP time', 154, bytes([4, 2_208_988_800 + 999], [4, 2 ** 30]), 999_250],
  ['microseconds before the export', 158, bytes([4, 750_000]), 999_250],
  ['uptime', 22, bytes([4, 250]), 900_250],
])('a start in %s is placed', (_, element, value, start) => {
  const booted = [set(3, words(257, 2, 1, 149, 4, 160, 8)), set(257, bytes([4, 1], [8, 900_000]))];
  const message = decode(...booted, set(2, words(256, 1, element, value.length)), set(256, value));
  expect(message).toMatchObject({ dataRecords: 2, flows: [{ start }] });
});

test('of records with totals, the last of each flow counts', () => {
  const record = (start, packets) => Buffer.concat([ADDRESSES, bytes([4, start], [1, packets])]);
  const { flows } = decode(
    set(2, words(256, 4, ...ENDS, 150, 4, 86, 1)),
    set(256, record(1, 3), record(1, 7), record(9, 2)),
  );
  expect(joined(flows, { keys: HOSTS, counts: ['packets'] })).toEqual([['192.0.2.1', '192.0.2.2', '9']]);
});

test.each([
  [words(7, 0), 'its version is 7'],
  [words(5, 1, 0), 'cut short'],
  [Buffer.concat([ipfix([]), words(0)]), 'its header gives 16 octets, and it has 18'],
  [ipfix([words(256, 0)]), 'gives its length as 0'],
  [ipfix([set(4)]), 'reserved id 4'],
  [ipfix([set(2, words(256, 1, 8, 0))]), 'fields with no octets'],
  [ipfix([set(2, words(256, 2, 8, 4))]), 'a template set is cut short'],
])('a malformed datagram has a fault (%#)', (datagram, fault) => {
  expect(new Decoder().decode(datagram).faults[0]).toContain(fault);
});

describeWith(['tshark', 'shared'], "routers' real exports read as in tshark", () => {
  const FIELDS = {
    source: ['srcaddr', 'srcaddrv6'],
    dest: ['dstaddr', 'dstaddrv6'],
    protocol: ['protocol'],
    sourcePort: ['srcport'],
    destPort: ['dstport'],
    packets: ['packets'],
    octets: ['octets'],
  };

  test.each([
    ['akvorado-nfv5.pcap', 'netflow5'],
    ['pmacct-101-NFv9-CISCO-cust_primitives.pcap', 'netflow9'],
    ['pmacct-100-IPFIXv10-CISCO.pcap', 'ipfix'],
  ])('%s', async (name, protocol) => {
    const fields = ['sequence', 'timedelta', ...Object.values(FIELDS).flat()].flatMap((field) => [
      '-e',
      `cflow.${field}`,
    ]);
    const decodeAs = ['-2', '-d', 'udp.port==9990-9991,cflow', '-T', 'json', '-e', 'udp.payload'];
    const { stdout } = await run('tshark', ['-n', '-r', shared('captures', name), ...decodeAs, ...fields]);
    const frames = JSON.parse(stdout).map((frame) => frame._source.layers);
    const decoder = new Decoder();
    const messages = frames.map((frame) => decoder.decode(Buffer.from(frame['udp.payload'][0], 'hex')));

    messages.forEach(({ header, flows, faults, unreadSets }, i) => {
      const seen = (field) => frames[i][`cflow.${field}`] ?? [];
      expect([header.protocol, String(header.sequence), faults, unreadSets]).toEqual([
        protocol,
        seen('sequence')[0],
        [],
        0,
      ]);
      for (const [key, names] of Object.entries(FIELDS)) {
        // One template has both versions of IP, and fills the one that a flow lacks with zeros.
        const theirs = names.flatMap(seen).filter((value) => value !== '::' && value !== '0.0.0.0');
        expect(flows.map((flow) => String(flow[key])).sort()).toEqual(theirs.sort());
      }
      expect(flows.map(({ start, end }) => end - start)).toEqual(
        seen('timedelta').map((seconds) => Math.round(1000 * seconds)),
      );
    });
    expect(messages.flatMap(({ flows }) => flows).length).toBeGreaterThan(5);
  });
});
