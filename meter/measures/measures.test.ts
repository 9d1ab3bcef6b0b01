import { assign } from '../../manager/snmp/binding';
import { bucketLimits, decodeDistribution } from '../../mib/distribution';
import { meterMib } from '../../mib/meter-mib';
import { MAX_TRACE_ROWS, meterkitMib as mib } from '../../mib/meterkit-mib';
import { tcp, times, udp } from '../../traffic-gen/builders';
import { captureOf } from '../../traffic-gen/capture';
import { frameOf } from '../../traffic-gen/frame';
import { alice, alice6, bob, bob6, carol } from '../../traffic-gen/hosts';
import { bench, SECOND } from '../bench.fixture';
import { Budget } from './budget';
import { measuring, START } from './measures.fixture';
import { Trace } from './trace';

const HEADERS = 42;
const out = (length = 100) => udp(alice, bob, { payload: length - HEADERS });
const back = (length = 100) => udp(bob, alice, { payload: length - HEADERS });

/** Limits of 10, 20 … 100, in milliseconds or thousands. */
const TENS = '1.3.10!100';

describe('a distribution', () => {
  test("has RFC 2724's buckets, and comes with its parameters", async () => {
    const meter = measuring(['ToPacketSize & 1.0.25!1500 = 60.0!0']);
    await meter.send(out(75), times(2, out(76)), times(3, out(1500)), times(4, out(1501)), back(75));
    expect(meter.buckets('toPacketSize')).toEqual({ 3: 1, 4: 2, 60: 3, 61: 4 });
    const [flow] = meter.flows('toPacketSize', 'fromPacketSize', 'distributions', 'toLargestPacket');
    const { mask, value } = decodeDistribution(flow.toPacketSize);
    expect([[...mask], [...value]]).toEqual([
      [1, 0, 0, 25, 5, 220],
      [60, 0, 0, 0, 0, 0],
    ]);
    expect([flow.fromPacketSize.length, flow.distributions, flow.toLargestPacket]).toEqual([0, 1, 0n]);
  });

  test('on a logarithmic scale has exact powers as limits', () => {
    const limits = bucketLimits({ mask: Uint8Array.of(2, 3, 0, 1, 0x27, 0x10), value: Uint8Array.of(5) });
    expect(limits).toEqual([1e3, 1e4, 1e5, 1e6, 1e7]);
  });

  test.each(['3.0.1!9 = 5.0!0', '1.0.9!1 = 5.0!0', '2.0.0!9 = 5.0!0', '1.0.1!9 = 0.0!0', '1.12.1!9 = 5.0!0'])(
    'is not built from %s, and the packet counts',
    async (parameters) => {
      const [mask, value] = parameters.split(' = ').map((text) => text.split(/[.!]/).map(Number));
      const wide = ([a, b, c, d]) => Uint8Array.of(a, b, 0, c, 0, d);
      const meter = bench();
      const { flowRuleInfoStatus, flowRuleSelector, flowRuleMask, flowRuleMatchedValue, flowRuleAction } = meterMib;
      meter.set(
        assign(flowRuleInfoStatus, 3, 5),
        assign(meterMib.flowRuleInfoSize, 3, 1),
        assign(meterMib.flowRuleInfoOwner, 3, 'a'),
      );
      const rule = [
        assign(flowRuleSelector, [3, 1], 66),
        assign(flowRuleMask, [3, 1], wide(mask)),
        assign(flowRuleAction, [3, 1], 4),
      ];
      meter.set(...rule, assign(flowRuleMatchedValue, [3, 1], wide(value)), assign(flowRuleInfoStatus, 3, 1));
      meter.set(assign(meterMib.flowManagerStatus, 3, 4), assign(meterMib.flowManagerCurrentRuleSet, 3, 3));
      await meter.send(out());
      expect(meter.column(meterMib.flowDataToPDUs, 3)).toEqual([1n]);
      expect([...meter.walk([...meterMib.flowPackageData.oid, 1, 66, 3, 0])[0].value]).toEqual([0x30, 2, 4, 0]);
    },
  );

  test('of times tells the same direction from a turn', async () => {
    const names = ['toInterarrivalTime', 'fromInterarrivalTime', 'toTurnaroundTime', 'fromTurnaroundTime'];
    const meter = measuring(names.map((name) => `${name} & ${TENS} = 10.0!0`));
    await meter.play([0, out()], [10, out()], [35, back()], [75, back()], [80.001, out()]);
    expect(names.map(meter.buckets)).toEqual([{ 1: 1, 8: 1 }, { 4: 1 }, { 1: 1 }, { 3: 1 }]);
    expect(meter.numbers('distributions')).toEqual([0b111100]);
  });

  test('takes only the packets whose match pushed it, and is no part of the key', async () => {
    const rules = `SourceTransType & 255 = 6: GotoAct, done; ToLargestPacket & 0 = 0: PushPktToAct, Next; done: Null & 0 = 0: Count, 0;`;
    const meter = measuring([], { rules: [rules] });
    await meter.send(tcp(alice, bob, { payload: 900 }), out(200), tcp(alice, bob, { payload: 900 }));
    expect(meter.flows('toPDUs', 'toLargestPacket')).toEqual([{ toPDUs: 3n, toLargestPacket: 200n }]);
  });
});

test('rates count the silence between packets, and the last interval once it is over', async () => {
  const extremes = ['toLeastBitRate', 'toGreatestBitRate'];
  const meter = measuring([
    `ToBitRate & 1.3.1!10 = 10.2.0!0`,
    'FromPDURate & 1.0.0!9 = 10.1.0!0',
    ...extremes.map((name) => `${name} & 0 = 0.2.0!0`),
  ]);
  await meter.play([0, out(1000)], [500, back()], [999, back()], [1999, out(250)], [6000, out(1500)]);
  expect(meter.buckets('toBitRate')).toEqual({ 5: 1, 1: 2 });
  expect(meter.buckets('fromPDURate')).toEqual({ 3: 1, 1: 5 });
  expect(meter.numbers(...extremes)).toEqual([0, 5000]);
  meter.wait(SECOND);
  expect(meter.buckets('toBitRate')).toEqual({ 5: 1, 1: 2 });
  meter.wait(60 * SECOND);
  expect(meter.numbers(...extremes)).toEqual([0, 6000]);
  expect([meter.buckets('toBitRate'), meter.buckets('toBitRate')][1]).toEqual({ 5: 1, 1: 2, 6: 1 });
});

describe('a trace', () => {
  const column = (meter, object) => meter.walk(object.oid).map(({ value }) => value);

  test('has a row for each packet of each flow', async () => {
    const meter = measuring(['PacketTrace']);
    const syn = tcp(alice, bob, { flags: ['syn'], sequence: 2 ** 32 - 1, payload: 0 });
    await meter.play(
      [0, syn],
      [1, udp(alice, carol)],
      [2.5, tcp(bob, alice, { flags: ['syn', 'ack'], sequence: 7, payload: 0 })],
    );
    expect(meter.walk(mib.meterkitTraceFlags.oid).map(({ oid, value }) => [oid.at(-1), value])).toEqual([
      [1, 2],
      [2, 18],
      [1, 0],
    ]);
    expect(column(meter, mib.meterkitTraceTime).map((time) => Number(time) - START)).toEqual([0, 2500, 1000]);
    expect(column(meter, mib.meterkitTraceDirection)).toEqual([1, 2, 1]);
    expect(column(meter, mib.meterkitTraceSequence)).toEqual([2 ** 32 - 1, 7, 0]);
  });

  test('keeps the latest rows under their own numbers', async () => {
    const meter = measuring(['PacketTrace']);
    await meter.send(times(MAX_TRACE_ROWS + 4, out()), out(321));
    const rows = meter.walk(mib.meterkitTraceOctets.oid);
    expect([rows.length, rows[0].oid.at(-1), rows.at(-1).oid.at(-1), rows.at(-1).value]).toEqual([2000, 6, 2005, 321]);
    expect(meter.numbers('packetTrace')).toEqual([2005]);
  });

  test('goes round in what memory it was given', () => {
    const trace = new Trace(new Budget(300));
    for (let octets = 1; octets <= 10; octets++) trace.add({ octets });
    expect([7, 8, 9, 10].map((number) => trace.row(number)?.octets)).toEqual([undefined, 8, 9, 10]);
  });

  test('is hidden with its rule set', async () => {
    const meter = measuring(['PacketTrace'], { scopes: { other: { access: 'read-only', ruleSets: [3] } } });
    await meter.send(out());
    const [{ oid }] = meter.walk(mib.meterkitTraceOctets.oid);
    expect(meter.as('other').walk(mib.meterkitTraceOctets.oid)).toEqual([]);
    expect(meter.as('other').get(mib.meterkitTraceOctets, oid.slice(-3))).toBe('noSuchInstance');
  });
});

test('all of it goes with its flow', async () => {
  const meter = measuring(['PacketTrace', 'TcpStreams', 'ToLargestPacket']);
  await meter.send(tcp(alice, bob, { payload: 1000 }));
  expect(meter.get(mib.meterkitMeasureMemory)).toBeGreaterThan(0);
  meter.wait(601 * SECOND);
  expect([meter.get(mib.meterkitMeasureMemory), meter.walk(mib.meterkitTraceOctets.oid)]).toEqual([0, []]);
  await meter.send(out());
  expect(meter.numbers('packetTrace', 'tcpStreams', 'toLargestPacket')).toEqual([1, 0, 100]);
});

test('when memory is used up, packets still count, and the meter says so', async () => {
  const meter = measuring(['ToLargestPacket'], { measureMemory: 1500 });
  await meter.send(out(), times(3, udp(alice, carol)));
  expect(meter.flows('toPDUs', 'toLargestPacket').map(Object.values)).toEqual([
    [1n, 100n],
    [3n, 0n],
  ]);
  expect(meter.get(mib.meterkitUnmeasuredPackets)).toBe(3);
});

test('DSCodePoint and MeterID are tested and saved', async () => {
  const rules = `MeterID & 255 = 9: PushRuleToAct, save; Null & 0 = 0: Ignore, 0; save: DSCodePoint & 63 = 0: CountPkt, 0;`;
  const meter = measuring([], { rules: [rules], meterId: 9 });
  const marked = (packet, ...start) => {
    const capture = captureOf([packet]);
    capture.set(start, capture.length - frameOf(packet).octets.length + 14);
    return meter.feed(capture);
  };
  await marked(out(), 0x45, (46 << 2) | 3);
  await marked(udp(alice6, bob6), 0x6b, 0x80);
  await marked(out(), 0x45, 10 << 2);
  expect(meter.flows('meterID', 'dsCodePoint', 'toPDUs').map(Object.values)).toEqual([
    [9, 46, 2n],
    [9, 10, 1n],
  ]);
});

test('flows keep their masks apart, however many masks there are', async () => {
  const ports = Array.from({ length: 200 }, (_, i) => i + 1);
  const tests = ports.map((port) => `SourceTransAddress & 255.255 = ${port}: GotoAct, save${port};`);
  const saves = ports.map((port) => `save${port}: SourcePeerAddress & 255.255.${port}.0 = 0: CountPkt, 0;`);
  const meter = measuring([], { rules: [[...tests, 'Null & 0 = 0: Ignore, 0;', ...saves].join('\n')], maxFlows: 500 });
  await meter.send(...[1, 2].map(() => ports.map((port) => udp({ ...alice, port }, bob))));
  const found = meter
    .flows('sourcePeerMask', 'toPDUs')
    .map(({ sourcePeerMask, toPDUs }) => [sourcePeerMask[2], toPDUs]);
  expect(found).toEqual(ports.map((port) => [port, 2n]));
});
