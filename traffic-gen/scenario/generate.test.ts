import { describeWith } from '../../testing/needs';
import { Random } from '../random';
import { dissect } from '../tshark.fixture';
import { generate, generatePaced } from './generate';
import { WeightedChoice } from './weighted-choice';

const captureOf = (scenario, format?) => Buffer.concat([...generate(scenario, format)]);

function framesOf(capture: Buffer) {
  const frames: { frame: Buffer; length: number; time: number }[] = [];
  for (let at = 24; at < capture.length; at += 16 + capture.readUInt32LE(at + 8)) {
    const frame = capture.subarray(at + 16, at + 16 + capture.readUInt32LE(at + 8));
    const time = capture.readUInt32LE(at) + capture.readUInt32LE(at + 4) / 1e6;
    frames.push({ frame, length: capture.readUInt32LE(at + 12), time });
  }
  return frames;
}

/** Packets in each conversation of untagged IPv4, the busiest first. */
function conversationsIn(capture: Buffer) {
  const counts = new Map();
  for (const { frame } of framesOf(capture)) {
    const ends = [0, 1].map((i) => `${frame.readUInt32BE(26 + 4 * i)}:${frame.readUInt16BE(34 + 2 * i)}`);
    const key = ends.sort().join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts.values()].sort((a, b) => b - a);
}

const mixed = { conversations: 30, packetsPerConversation: 8, ipv6Share: 0.5, vlanShare: 0.3, ports: [40000] };
const mix = { packets: 3000, traffic: ['tcp', 'udp', 'icmp'].map((protocol) => ({ ...mixed, protocol })) };

describeWith(['tshark'], 'tshark', () => {
  test.each(['pcap', 'pcapng'])('has no complaint of a mix in %s', async (format) => {
    const checksums = ['tcp', 'udp', 'icmp', 'icmpv6'].map((protocol) => `${protocol}.checksum.status`);
    const frames = await dissect(captureOf(mix, format), [...checksums, 'vlan.id', 'ipv6.src']);
    // An echo's sequence number is not modelled, so tshark cannot pair every request with a reply.
    expect(frames.flatMap(({ complaints }) => complaints).filter((text) => !/No response seen/.test(text))).toEqual([]);
    expect(frames.filter((frame) => checksums.some((field) => frame[field] === '1'))).toHaveLength(3000);
    const share = (field) => frames.filter((frame) => frame[field]).length / frames.length;
    expect(Math.abs(share('ipv6.src') - 0.5)).toBeLessThan(0.12);
    expect(Math.abs(share('vlan.id') - 0.3)).toBeLessThan(0.12);
  });

  test('sees TCP connections open, carry data and close', async () => {
    const traffic = [{ conversations: 1, packetsPerConversation: 1, ports: [40000], sizes: [{ length: 154 }] }];
    const frames = await dissect(captureOf({ packets: 8, traffic }), ['tcp.flags', 'tcp.seq', 'tcp.ack', 'tcp.stream']);
    expect(frames.map((f) => `${f['tcp.stream']} ${f['tcp.flags']} ${f['tcp.seq']} ${f['tcp.ack']}`)).toEqual([
      '0 0x0002 0 0',
      '0 0x0012 0 1',
      '0 0x0010 1 1',
      '0 0x0010 1 1',
      '0 0x0011 101 1',
      '0 0x0011 1 102',
      '0 0x0010 102 2',
      '1 0x0002 0 0',
    ]);
  });
});

test('the seed fixes the capture', () => {
  expect(captureOf({ ...mix, seed: 5 }).equals(captureOf({ ...mix, seed: 5 }))).toBe(true);
  expect(captureOf({ ...mix, seed: 5 }).equals(captureOf({ ...mix, seed: 6 }))).toBe(false);
});

test.each([5000, 20_000])('%d packets hold every one of 5,000 conversations, even from one client', (packets) => {
  const group = { protocol: 'udp', conversations: 5000, clients: ['198.18.0.1'], servers: ['198.19.0.1'] };
  expect(conversationsIn(captureOf({ packets, snapLength: 80, traffic: [group] }))).toHaveLength(5000);
});

test('popularity follows the skew', () => {
  const [first, second] = conversationsIn(
    captureOf({ packets: 30_000, snapLength: 80, traffic: [{ conversations: 50, skew: 2 }] }),
  );
  expect(first / second).toBeCloseTo(4, 0);
});

test('conversations come and go at the given mean length', () => {
  const traffic = [{ protocol: 'udp', conversations: 10, packetsPerConversation: 20 }];
  const { length } = conversationsIn(captureOf({ packets: 40_000, snapLength: 80, traffic }));
  expect(40_000 / length).toBeGreaterThan(18);
  expect(40_000 / length).toBeLessThan(22);
});

test('records keep the rate, their order and the original length', () => {
  const traffic = [{ protocol: 'udp', conversations: 3, sizes: [{ length: 65535 }] }];
  const frames = framesOf(captureOf({ seconds: 2, packetsPerSecond: 50, snapLength: 80, traffic }));
  expect(frames.map(({ frame, length }) => [frame.length, length])).toEqual(new Array(100).fill([80, 65535]));
  const slots = frames.map(({ time }) => Math.floor((time - Date.UTC(2020, 0, 1) / 1000) * 50));
  expect(slots).toEqual([...slots.keys()]);
});

test('pacing gives the same frames, and none early', async () => {
  const scenario = { ...mix, packets: 101, packetsPerSecond: 500 };
  const began = performance.now();
  const chunks: Uint8Array[] = [];
  for await (const chunk of generatePaced(scenario)) chunks.push(chunk);
  expect(performance.now() - began).toBeGreaterThanOrEqual(200);
  const octets = (capture) => framesOf(capture).map(({ frame }) => frame.toString('hex'));
  expect(octets(Buffer.concat(chunks))).toEqual(octets(captureOf(scenario)));
});

test('a weighted choice keeps its proportions', () => {
  const [choice, random, counts] = [new WeightedChoice([1, 6, 0, 3]), new Random(1), [0, 0, 0, 0]];
  for (let i = 0; i < 100_000; i++) counts[choice.draw(random)]++;
  expect(counts.map((count) => Math.round(count / 1000))).toEqual([10, 60, 0, 30]);
});
