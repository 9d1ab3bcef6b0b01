// What the meter does as time passes and its table fills, seen through its agent.
import { assign } from '../manager/snmp/binding';
import { hostMib } from '../mib/host-mib';
import { meterMib as mib } from '../mib/meter-mib';
import { RowStatus, TruthValue } from '../mib/smi';
import { fragments, times, udp } from '../traffic-gen/builders';
import { captureOf } from '../traffic-gen/capture';
import { alice, alice6, at, bob, bob6, carol } from '../traffic-gen/hosts';
import { bench, SECOND } from './bench.fixture';

const conversations = (count, from = 1) => Array.from({ length: count }, (_, i) => udp(at(alice, from + i), bob));
const sum = (counters) => Number(counters.reduce((total, counter) => total + counter, 0n));
const IDLE = 601 * SECOND;

describe('recovery', () => {
  test('with no reader, a flow goes within a second of its time-out, and not before', async () => {
    const meter = bench();
    await meter.send(udp(alice, bob));
    meter.wait(600 * SECOND);
    expect(meter.get(mib.flowRuleInfoFlowRecords, 2)).toBe(1);
    meter.wait(SECOND);
    expect(meter.get(mib.flowActiveFlows)).toBe(0);
  });

  test('a flow waits until each reader has begun a second collection after it', async () => {
    const meter = bench();
    for (const reader of [1, 2]) meter.register(reader, 2);
    await meter.send(udp(alice, bob));
    meter.wait(IDLE);
    const left = [1, 1, 2, 2].map((reader) => {
      meter.collect(reader);
      meter.wait(SECOND);
      return meter.get(mib.flowRuleInfoFlowRecords, 2);
    });
    expect(left).toEqual([1, 1, 1, 0]);
  });

  test('a packet for an idle flow counts in the same record', async () => {
    const meter = bench();
    meter.register(1, 2);
    await meter.send(udp(alice, bob));
    meter.wait(IDLE);
    await meter.send(udp(alice, bob));
    expect(meter.column(mib.flowDataToPDUs)).toEqual([2n]);
  });

  test('a reader that never collects times out from its activation, and frees its flows', async () => {
    const meter = bench();
    meter.wait(IDLE);
    meter.register(1, 2, 700);
    await meter.send(udp(alice, bob));
    meter.wait(700 * SECOND);
    expect([meter.events, meter.get(mib.flowActiveFlows)]).toEqual([[], 1]);
    meter.wait(SECOND);
    expect(meter.events).toMatchObject([{ kind: 'readerTimedOut', reader: 1 }]);
    expect(meter.get(mib.flowActiveFlows)).toBe(0);
  });

  test('rows left out of service go after five minutes, but not a rule set that has flows', async () => {
    const meter = bench();
    await meter.send(udp(alice, bob));
    const statuses = [mib.flowRuleInfoStatus, mib.flowManagerStatus, mib.flowReaderStatus];
    meter.set(...statuses.map((status) => assign(status, 9, RowStatus.createAndWait)));
    meter.set(assign(mib.flowManagerStatus, 2, RowStatus.destroy), assign(statuses[0], 2, RowStatus.notInService));
    meter.wait(300 * SECOND);
    for (const status of statuses) expect(meter.get(status, 9)).not.toBe('noSuchInstance');
    meter.wait(SECOND);
    for (const status of statuses) expect(meter.get(status, 9)).toBe('noSuchInstance');
    expect(meter.column(mib.flowDataToPDUs)).toEqual([1n]);
  });
});

describe('a table that fills', () => {
  test('a task changes to its standby at the flow that passes its mark, and no packet is missed', async () => {
    const meter = bench({ rules: ['five-tuple', 'protocol'] });
    meter.set(
      assign(mib.flowManagerStatus, 3, RowStatus.destroy),
      assign(mib.flowManagerStandbyRuleSet, 2, 3),
      assign(mib.flowManagerHighWaterMark, 2, 20),
    );
    await meter.send(conversations(50));
    // Rule set 1 has a flow too, so the twentieth is the table's twenty-first.
    expect(meter.column(mib.flowDataToPDUs)).toHaveLength(20);
    expect(meter.column(mib.flowDataToPDUs, 3)).toEqual([30n]);
    expect(meter.get(mib.flowManagerRunningStandby, 2)).toBe(TruthValue.true);
    expect(meter.events).toEqual([{ kind: 'standby', task: 2, standby: 3 }]);
  });

  test('in a flood, present flows and rule set 1 count on, until a manager ends it', async () => {
    const meter = bench();
    meter.set(assign(mib.flowFloodMark, 0, 10), assign(mib.flowManagerStatus, 1, RowStatus.destroy));
    await meter.send(conversations(30), conversations(1));
    expect(meter.events).toEqual([{ kind: 'flood' }]);
    expect(meter.column(mib.flowDataToPDUs)).toEqual([2n, ...new Array(10).fill(1n)]);
    expect(meter.column(mib.flowDataToPDUs, 1)).toEqual([20n]);
    expect(meter.get(mib.flowInterfaceLostPackets, 1)).toBe(0);

    meter.wait(IDLE);
    expect(meter.get(mib.flowFloodMode)).toBe(TruthValue.true);
    meter.set(assign(mib.flowFloodMode, 0, TruthValue.false));
    await meter.send(conversations(2));
    expect(meter.column(mib.flowDataToPDUs)).toEqual([1n, 1n]);
  });

  test('with no room, no flow is dropped, and a packet that two rule sets lose is lost once', async () => {
    const meter = bench({ rules: ['five-tuple', 'transport'], maxFlows: 11 });
    meter.set(assign(mib.flowFloodMark, 0, 0));
    await meter.send(conversations(12));
    expect(meter.column(mib.flowDataToPDUs)).toHaveLength(5);
    expect(meter.get(mib.flowInterfaceLostPackets, 1)).toBe(7);
  });
});

describe('sampling', () => {
  test.each([
    [0, 0],
    [1, 1000],
    [10, 100],
  ])('rate %i counts %i packets of 1000', async (rate, counted) => {
    const meter = bench();
    meter.set(assign(mib.flowInterfaceSampleRate, 1, rate));
    await meter.send(times(1000, udp(alice, bob)));
    expect(sum(meter.column(mib.flowDataToPDUs))).toBe(counted);
  });

  test('traffic whose period is the rate cannot hide', async () => {
    const meter = bench();
    meter.set(assign(mib.flowInterfaceSampleRate, 1, 4));
    await meter.send(new Array(200).fill(conversations(4)).flat());
    expect(meter.column(mib.flowDataToPDUs).filter((count) => count > 25n && count < 75n)).toHaveLength(4);
  });
});

describe("sysUpTime's wrap", () => {
  const beforeWrap = () => bench({ start: 2 ** 32 - 10 * SECOND });

  test('a flow from before it is there for time mark 0 only, and keeps its times', async () => {
    const meter = beforeWrap();
    await meter.send(udp(alice, bob));
    meter.wait(20 * SECOND);
    await meter.send(udp(alice, carol));
    expect(meter.get(hostMib.sysUpTime)).toBe(10 * SECOND);
    expect(meter.column(mib.flowDataLastActiveTime)).toEqual([2 ** 32 - 10 * SECOND, 10 * SECOND]);
    expect(meter.column(mib.flowDataLastActiveTime, 2, 1)).toEqual([10 * SECOND]);
  });

  test('it neither times a reader out, nor frees a flow early, nor keeps one for ever', async () => {
    const meter = beforeWrap();
    meter.register(1, 2, 1000);
    meter.collect(1);
    meter.collect(1);
    await meter.send(udp(alice, bob));
    meter.wait(IDLE);
    meter.collect(1);
    meter.wait(SECOND);
    expect(meter.get(mib.flowReaderLastTime, 1)).toBe(IDLE - 10 * SECOND);
    expect(meter.column(mib.flowDataToPDUs)).toEqual([1n]);
    meter.collect(1);
    meter.wait(SECOND);
    expect([meter.column(mib.flowDataToPDUs), meter.events]).toEqual([[], []]);
  });
});

describe('faults that other meters have shipped', () => {
  test('padding is not counted as IP octets', async () => {
    const [frames, datagrams] = [bench(), bench({ octets: 'ip' })];
    for (const meter of [frames, datagrams]) await meter.send(udp(alice, bob, { payload: 1 }));
    expect([frames.column(mib.flowDataToOctets), datagrams.column(mib.flowDataToOctets)]).toEqual([[60n], [29n]]);
  });

  test.each([
    ['IPv4', alice, bob],
    ['IPv6', alice6, bob6],
  ])("a later %s fragment's payload is not read as ports", async (_, from, to) => {
    const meter = bench();
    await meter.send(fragments(udp(from, to, { payload: Buffer.alloc(40, 0x55) }), 16));
    expect(meter.column(mib.flowDataDestTransAddress).map((port) => port.readUInt16BE())).toEqual([to.port, 0]);
    expect(meter.column(mib.flowDataToPDUs)).toEqual([1n, 2n]);
  });

  test.each([
    [alice, bob],
    [bob, alice],
  ])('the first packet gives the direction, not the order of the addresses (%#)', async (first, second) => {
    const meter = bench();
    await meter.send(udp(first, second), times(2, udp(second, first)));
    expect(meter.column(mib.flowDataSourcePeerAddress)[0].join('.')).toBe(first.address);
    expect([meter.column(mib.flowDataToPDUs), meter.column(mib.flowDataFromPDUs)]).toEqual([[1n], [2n]]);
  });

  test('a counter with its top bit set is not negative, and a flow counts past 32 bits', async () => {
    const meter = bench();
    const huge = captureOf([udp(alice, bob)]);
    const ORIGINAL_LENGTH_AT = 36;
    huge.writeUInt32LE(2 ** 31, ORIGINAL_LENGTH_AT);
    await meter.feed(huge);
    expect([meter.column(mib.flowDataToOctets), meter.get(hostMib.ifInOctets, 1)]).toEqual([[2n ** 31n], 2 ** 31]);
    for (let i = 1; i < 256; i++) await meter.feed(huge);
    expect([meter.column(mib.flowDataToOctets), meter.get(hostMib.ifInOctets, 1)]).toEqual([[2n ** 39n], 0]);
  });

  test('an old capture is not aged by the wall clock', async () => {
    const meter = bench({ start: 500 });
    await meter.feed(captureOf(times(2, udp(alice, bob)), { start: 1e6, gap: 86_400e6 }));
    meter.wait(5 * SECOND);
    expect([meter.column(mib.flowDataFirstTime), meter.column(mib.flowDataToPDUs)]).toEqual([[500], [2n]]);
  });
});
