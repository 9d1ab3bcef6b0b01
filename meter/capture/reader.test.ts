import { gzipSync } from 'node:zlib';
import { ETHERNET, filesIn, framesIn } from './files.fixture';

const [A, B] = [Buffer.from('first frame'), Buffer.from('the second one')];
const [RAW_IP, WIFI] = [101, 105];
const { pcap, section, describe: described, packet, u32 } = filesIn('LE');
const join = (...parts) => Buffer.concat(parts);
const octetsIn = async (capture, chunk?) => (await framesIn(capture, chunk)).frames.map(({ octets }) => octets);

describe.each(['LE', 'BE'])('in byte order %s', (order) => {
  const file = filesIn(order);

  test.each([
    ['microseconds', 0xa1b2c3d4, 2_005_000],
    ['nanoseconds', 0xa1b23c4d, 2_000_005],
  ])('pcap in %s', async (_, magic, time) => {
    expect(await framesIn(file.pcap([A, B], { magic }))).toEqual({
      frames: [A, B].map((octets) => ({ octets, original: octets.length, linkType: ETHERNET, time })),
      warnings: [],
    });
  });

  test('pcapng with a link type, resolution and offset for each interface', async () => {
    const resolution = (octet) => file.option(9, Buffer.of(octet));
    const offset = file.option(14, order === 'LE' ? file.u32(10, 0) : file.u32(0, 10));
    const { frames } = await framesIn(
      join(
        file.section(),
        file.describe(),
        file.describe(RAW_IP, 0, file.option(2, Buffer.from('eth')), resolution(9)),
        file.describe(ETHERNET, 0, resolution(0x80 | 10), offset),
        ...[0, 1, 2].map((id) => file.packet(A, id, 512_000)),
      ),
    );
    expect(frames).toMatchObject([{ time: 512_000 }, { time: 512, linkType: RAW_IP }, { time: 510e6 }]);
  });

  test('pcapng with simple, obsolete and unknown blocks', async () => {
    const blocks = [file.simplePacket(A, 1500), file.block(0xbad, B), file.obsoletePacket(B)];
    expect(await framesIn(join(file.section(), file.describe(ETHERNET, A.length), ...blocks))).toMatchObject({
      frames: [{ octets: A, original: 1500, time: NaN }, { octets: B }],
      warnings: [],
    });
  });
});

test('each section has its own byte order and interfaces', async () => {
  const other = filesIn('BE');
  const capture = join(section(), described(), packet(A), other.section(), other.describe(RAW_IP), other.packet(B));
  expect((await framesIn(capture)).frames).toMatchObject([{ linkType: ETHERNET }, { linkType: RAW_IP, octets: B }]);
});

describe.each([
  ['pcap', pcap([A]), pcap([A, B])],
  ['pcapng', join(section(), described(), packet(A)), join(section(), described(), packet(A), packet(B))],
])('%s', (_, start, whole) => {
  test('gives the same frames an octet at a time, compressed, in two gzip members, and with padding after', async () => {
    const members = join(gzipSync(whole.subarray(0, 50)), gzipSync(whole.subarray(50)));
    for (const capture of [whole, gzipSync(whole), members, join(members, Buffer.alloc(9))]) {
      for (const chunk of [1, undefined]) expect(await octetsIn(capture, chunk)).toEqual([A, B]);
    }
  });

  test('cut anywhere in a record keeps all before it, and gives the offset', async () => {
    for (let length = start.length + 1; length < whole.length; length++) {
      expect(await framesIn(whole.subarray(0, length), 7)).toMatchObject({
        frames: [{ octets: A }],
        warnings: [`day.pcap is cut off in the record at offset ${start.length}; the packet before it counted`],
      });
    }
  });

  test('in gzip that is cut off keeps what could be inflated', async () => {
    const { frames, warnings } = await framesIn(gzipSync(whole, { level: 0 }).subarray(0, -12));
    expect([frames.length, warnings]).toEqual([1, [expect.stringContaining('gzip data is damaged')]]);
  });
});

test('a capture with no packets is no fault, and one with more than a batch loses none', async () => {
  expect(await framesIn(pcap([]))).toEqual({ frames: [], warnings: [] });
  expect(await octetsIn(pcap(new Array(4097).fill(A)))).toHaveLength(4097);
});

test('a frame of 1 MiB is read', async () => {
  expect((await framesIn(pcap([Buffer.alloc(2 ** 20)]), 65536)).frames[0].original).toBe(2 ** 20);
});

describe('damage ends a capture at once, keeping what came before', () => {
  const start = join(section(), described(), packet(A));
  test.each([
    [join(pcap([A]), u32(0, 0, 2 ** 20 + 1, 0)), /offset 51: a record claims 1048577 octets, and the limit is 1048576/],
    [join(start, u32(6, 2 ** 24 + 4, 0)), /a block claims 16777220 octets/],
    [join(start, u32(6, 0, 0)), /a block claims 0 octets/],
    [join(start, u32(9, 12, 16)), /lengths at the two ends/],
    [join(start, packet(B, 1)), /names interface 1/],
    [join(start, u32(6, 32, 0, 0, 0, 4, 4, 32)), /longer than its block/],
    [join(start, u32(0x0a0d0d0a, 12, 12)), /no byte-order mark/],
    [join(start, Buffer.concat(new Array(65536).fill(described()))), /over 65536 interfaces/],
  ])('%#', async (capture, cause) => {
    expect(await framesIn(capture)).toMatchObject({
      frames: [{ octets: A }],
      warnings: [expect.stringMatching(cause)],
    });
  });
});

test.each([
  [Buffer.alloc(0), /is not a capture: it is empty/],
  [Buffer.from('time,source,dest\n'), /it holds text/],
  [gzipSync('time,source,dest\n'), /it holds text/],
  [gzipSync(gzipSync(pcap([A]))), /gzip twice/],
  [Buffer.from('28b52ffd00', 'hex'), /zstd/],
  [Buffer.from('00010203', 'hex'), /starts with 0x00010203/],
  [Buffer.from('1f8b0000', 'hex'), /gzip data is damaged/],
  [pcap([]).subarray(0, 20), /no whole header/],
  [pcap([A], { linkType: WIFI }), /link type IEEE802_11 \(105\)/],
  [join(section(), described(WIFI), packet(A)), /link type IEEE802_11 \(105\)/],
])('what is no capture is refused with the cause: %#', async (capture, cause) => {
  await expect(framesIn(capture)).rejects.toMatchObject({ name: 'UserError', message: expect.stringMatching(cause) });
});

test('an unknown link type among known ones gets one warning', async () => {
  const capture = join(section(), described(WIFI), packet(A), described(), packet(A), packet(B, 1));
  const { frames, warnings } = await framesIn(capture, 16);
  expect([frames.length, warnings]).toEqual([3, [expect.stringContaining('count with peer type 0')]]);
});
