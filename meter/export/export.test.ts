// A running meter's export, on a clock that the test moves.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { assign } from '../../manager/snmp/binding';
import { meterMib as mib } from '../../mib/meter-mib';
import { RowStatus } from '../../mib/smi';
import { times, udp } from '../../traffic-gen/builders';
import { captureOf } from '../../traffic-gen/capture';
import { alice, at, bob } from '../../traffic-gen/hosts';
import { bench, SECOND } from '../bench.fixture';
import { LiveClock } from '../records/clocks';
import { EndReason } from '../records/record';
import { Export } from './export';
import { Outlet } from './outlet';

const NOON = Date.UTC(2030, 0, 1, 12);
/** By template: the lengths of its fields. */
const LENGTHS = { 256: [2, 8, 8, 8, 1], 258: [2, 8, 8, 8, 1, 8, 1], 260: [4, 8, 8, 8, 8, 8], 261: [4, 4, 1, 2, 4, 4] };
const { idle, active, forced } = EndReason;

function recordsIn(message) {
  const records = [];
  for (let at = 16; at < message.length;) {
    const [id, end] = [message.readUInt16BE(at), at + message.readUInt16BE(at + 2)];
    const number = (length) => parseInt(message.toString('hex', at, (at += length)), 16);
    for (at += 4; id in LENGTHS && at < end;) records.push({ id, values: LENGTHS[id].map(number) });
    at = end;
  }
  return records;
}

function exporting(changes = {}, meterSetup = {}) {
  const meter = bench({ start: 0, settings: { inactivityTimeout: 64, floodMark: 0 }, ...meterSetup });
  const setup = {
    fields: ['sourceTransAddress', 'toPDUs', 'startTime', 'endTime', 'endReason'],
    ...{ oneWay: false, idleTimeout: 64, activeTimeout: 3600, sampling: { method: 'random' } },
    ...{ observationDomain: 7, templateRefresh: 60, warn: (warning) => world.warnings.push(warning), ...changes },
  };
  const world = { messages: [], warnings: [], step: 0, isDown: false };
  const write = (message) => (world.isDown ? Promise.reject(new Error('no route')) : void world.messages.push(message));
  const steady = () => 10 * meter.meter.uptime();
  const clock = new LiveClock(steady, () => NOON + world.step + steady());
  const exported = new Export(meter.meter, setup, new Outlet({ name: 'test', write, close() {} }, setup), clock);
  const of = (...ids) =>
    world.messages.flatMap(recordsIn).flatMap(({ id, values }) => (ids.includes(id) ? [values] : []));
  return Object.assign(world, meter, {
    of,
    close: () => exported.close(),
    /** With times in seconds after noon. */
    flows: () => of(256, 258).map((values) => values.map((value) => (value >= NOON ? (value - NOON) / 1000 : value))),
    async pass(seconds) {
      for (let turn = 0; turn < 2 * seconds; turn++) {
        meter.wait(SECOND / 2);
        while (exported.turn());
      }
      await nextTurn();
    },
  });
}

test('a record leaves within a second of its idle time-out, with both directions, and then its flow goes', async () => {
  const meter = exporting();
  await meter.send(udp(alice, bob));
  await meter.pass(10);
  await meter.send(times(2, udp(bob, alice)));
  await meter.pass(64);
  expect(meter.flows()).toEqual([]);
  await meter.pass(1);
  expect(meter.flows()).toEqual([[alice.port, 1, 0, 10, idle, 2, 1]]);
  expect(meter.get(mib.flowActiveFlows)).toBe(0);
});

test('one-way records time out each by itself', async () => {
  const meter = exporting({ oneWay: true, activeTimeout: 100 });
  await meter.send(udp(alice, bob));
  for (let i = 0; i < 4; i++) {
    await meter.send(udp(bob, alice));
    await meter.pass(30);
  }
  await meter.send(udp(bob, alice));
  await meter.close();
  expect(meter.flows()).toEqual([
    [alice.port, 1, 0, 0, idle],
    [bob.port, 4, 0, 90, active],
    [bob.port, 1, 120, 120, forced],
  ]);
});

test('an exported flow stays for a reader that has not collected it, whole, and is exported once', async () => {
  const meter = exporting({ activeTimeout: 5 });
  meter.register(1, 2);
  for (let i = 0; i < 2; i++) {
    await meter.send(times(3, udp(alice, bob)));
    await meter.pass(700);
  }
  expect([meter.flows().map(([, packets]) => packets), meter.column(mib.flowDataToPDUs)]).toEqual([[3, 3], [6n]]);
  for (let i = 0; i < 2; i++) meter.collect(1);
  await meter.pass(1);
  expect([meter.flows().length, meter.column(mib.flowDataToPDUs)]).toEqual([2, []]);
});

test('a flow that a manager destroys is exported first, and leaves nothing to the next in its place', async () => {
  const meter = exporting({}, { rules: ['five-tuple', 'transport'] });
  await meter.send(times(3, udp(alice, bob)));
  meter.set(assign(mib.flowManagerStatus, 2, RowStatus.destroy), assign(mib.flowRuleInfoStatus, 2, RowStatus.destroy));
  await meter.send(udp(at(alice, 9), bob));
  await meter.close();
  expect(meter.flows()).toEqual([[alice.port, 3, 0, 0, forced]]);
});

test("times are a fresh stamp's, or else the arrival's; a step of the time of day ends nothing", async () => {
  const meter = exporting();
  await meter.pass(10);
  await meter.feed(captureOf([udp(alice, bob)], { start: 1000 * (NOON + 9_750) }));
  await meter.feed(captureOf([udp(alice, bob)], { start: 1e6 }));
  meter.step = 86_400_000;
  await meter.pass(1);
  await meter.close();
  expect(meter.flows()).toEqual([[alice.port, 2, 86_409.75, 86_410, forced]]);
});

test('no record spans a change of sample rate, and the new rate comes after the old records', async () => {
  const meter = exporting({ templateRefresh: 999 });
  await meter.send(times(3, udp(alice, bob)));
  meter.set(assign(mib.flowInterfaceSampleRate, 1, 10));
  await meter.send(times(20, udp(alice, bob)));
  await meter.close();
  expect(meter.of(256, 261).map(([, rateOrPackets]) => rateOrPackets)).toEqual([1, 3, 10, 2]);
});

test('lost packets and unsent records are reported, and the latter show in the sequence numbers', async () => {
  const meter = exporting({ idleTimeout: 1, templateRefresh: 999 }, { maxFlows: 4 });
  await meter.pass(1);
  meter.isDown = true;
  await meter.send([1, 2, 3, 4, 5].map((port) => udp(at(alice, port), bob)));
  await meter.pass(3);
  meter.isDown = false;
  const before = meter.messages.flatMap(recordsIn).length;
  const next = meter.messages.length;
  await meter.pass(2);
  const [domain, , , , lostPackets, unsentRecords] = meter.of(260).at(-1);
  expect({ domain, lostPackets, unsentRecords }).toEqual({ domain: 7, lostPackets: 2, unsentRecords: 3 });
  // Three flow records, and one of statistics.
  expect(meter.messages[next].readUInt32BE(8)).toBe(before + 4);
  expect(meter.warnings).toEqual(['cannot export to test: no route']);
});

test('templates come first, and again at each refresh', async () => {
  const meter = exporting();
  await meter.pass(125);
  const startsWithTemplates = meter.messages.map((message) => message.readUInt16BE(16) === 2);
  expect([startsWithTemplates[0], startsWithTemplates.filter(Boolean).length]).toEqual([true, 3]);
});
