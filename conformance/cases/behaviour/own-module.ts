// What RFC 2724 describes without numbering it. These cases are for meters that serve METERKIT-MIB, and so take on the
// numbers and definitions of docs/measures.md.
import { totalOf } from '../../../manager/flow-data/distributions';
import { readPackages } from '../../../manager/flows';
import { readTable } from '../../../manager/snmp/table';
import type { MeasureName } from '../../../mib/measures';
import { AlertQuantity, meterkitMib as mib, TraceDirection } from '../../../mib/meterkit-mib';
import { tcp, times, udp } from '../../../traffic-gen/builders';
import { alice, at, bob, carol } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectBetween, expectEqual } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import type { RuleSet } from '../../fixture/handles';
import { Skip } from '../../outcomes';
import { countersOf, measure, packetOfSize } from './measuring';
import { sendApart } from './times';

const needs = ['meterkitMib'] as const;

const turnOn = (fixture: Fixture, ...names: MeasureName[]) =>
  measure(fixture, ...names.map((name) => `${name} & 0 = 0`));

async function expectMeasures(ruleSet: RuleSet, expected: Partial<Record<MeasureName, number>>): Promise<void> {
  const names = Object.keys(expected) as MeasureName[];
  const flows = await ruleSet.flows(names, { through: readPackages });
  expectEqual('The number of flows', flows.length, 1);
  for (const name of names) expectEqual(name, Number(flows[0][name]), expected[name]);
}

const largestPacket = defineCase({
  id: 'behaviour/largest-packet',
  title: 'Each direction keeps the size of its largest packet',
  level: 'should',
  requirements: ['measures.largest-packet'],
  needs,
  async run(fixture) {
    const { ruleSet } = await turnOn(fixture, 'toLargestPacket', 'fromLargestPacket');
    const { octets } = fixture.profile;
    const requests = [200, 900, 300].map((size) => packetOfSize(octets, size));
    await fixture.wire.send(
      requests,
      [500, 100].map((size) => packetOfSize(octets, size, bob, alice)),
    );
    await expectMeasures(ruleSet, { toLargestPacket: 900, fromLargestPacket: 500 });
  },
});

const streams = defineCase({
  id: 'behaviour/streams',
  title: 'A flow of two hosts counts each pair of ports once, for TCP and UDP apart',
  level: 'should',
  requirements: ['measures.streams'],
  needs,
  async run(fixture) {
    const { ruleSet } = await turnOn(fixture, 'tcpStreams', 'udpStreams');
    const exchange = (build: typeof udp, port: number) => [build(at(alice, port), bob), build(bob, at(alice, port))];
    await fixture.wire.send(
      [1, 2, 3, 1].flatMap((n) => exchange(tcp, 41000 + n)),
      [1, 2, 2].flatMap((n) => exchange(udp, 41000 + n)),
    );
    await expectMeasures(ruleSet, { tcpStreams: 3, udpStreams: 2 });
  },
});

const SEGMENT = 100;
/** The third segment runs over the end of the sequence numbers. */
const sequenceOf = (segment: number) => (2 ** 32 - 250 + SEGMENT * segment) % 2 ** 32;
const segment = (n: number) =>
  tcp(alice, bob, { flags: ['ack'], sequence: sequenceOf(n), acknowledgment: 1, payload: SEGMENT });

const retransmissions = defineCase({
  id: 'behaviour/tcp-retransmissions',
  title: 'Data that is sent again is a retransmission and no useful octets, also where sequence numbers wrap',
  level: 'should',
  requirements: ['measures.tcp-octets'],
  needs,
  async run(fixture) {
    const { ruleSet } = await turnOn(fixture, 'toRetransmittedSegments', 'toLostSegments', 'toUsefulOctets');
    await sendApart(fixture, [0, 1, 2, 3, 5].map(segment), [4, 1, 6].map(segment));
    await expectMeasures(ruleSet, { toUsefulOctets: 7 * SEGMENT, toRetransmittedSegments: 2, toLostSegments: 1 });
  },
});

const ackDelay = defineCase({
  id: 'behaviour/tcp-ack-delay',
  title: 'A segment is timed until its first acknowledgement, unless it was sent twice',
  level: 'should',
  requirements: ['measures.delay'],
  needs,
  async run(fixture) {
    const { ruleSet } = await measure(fixture, 'ToAckDelay & 1.0.20000!20000 = 1.0!0');
    const ack = (n: number) =>
      tcp(bob, alice, { flags: ['ack'], sequence: 1, acknowledgment: sequenceOf(n + 1), payload: 0 });
    await sendApart(fixture, [segment(2)], [ack(2), ack(2), segment(3), segment(3), ack(3)]);
    const [counters] = await countersOf(ruleSet, 'toAckDelay');
    expectEqual('The number of delays', totalOf(counters), 1);
    expectEqual('The number of delays above 20 ms, after a longer pause,', counters[1], 1);
  },
});

const traceColumns = {
  time: mib.meterkitTraceTime,
  direction: mib.meterkitTraceDirection,
  sequence: mib.meterkitTraceSequence,
  flags: mib.meterkitTraceFlags,
};

const traceRows = defineCase({
  id: 'behaviour/trace-rows',
  title: "A trace gives each packet's time, direction, sequence number and flags",
  level: 'should',
  requirements: ['PacketTrace.rows'],
  needs,
  async run(fixture) {
    const { ruleSet } = await turnOn(fixture, 'packetTrace');
    const syn = tcp(alice, bob, { flags: ['syn'], sequence: 0xfffffff0, payload: 0 });
    const [least, most] = await sendApart(
      fixture,
      [syn],
      [tcp(bob, alice, { flags: ['syn', 'ack'], sequence: 7, payload: 0 })],
    );
    const rows = await readTable(fixture.snmp, traceColumns, {
      under: [ruleSet.number, (await ruleSet.onlyFlow()).flowIndex],
    });
    const found = [...rows].map(([row, { direction, sequence, flags }]) => ({ row, direction, sequence, flags }));
    expectEqual('The trace of a SYN and its answer', found, [
      { row: 1, direction: TraceDirection.forward, sequence: 0xfffffff0, flags: 0x02 },
      { row: 2, direction: TraceDirection.backward, sequence: 7, flags: 0x12 },
    ]);
    const [first, second] = [...rows.values()].map(({ time = 0n }) => time);
    expectBetween('In microseconds, the time between the two', second - first, 1000 * least, 1000 * most);
  },
});

/** A longer trace would take too long to fill. */
const MOST_TRACE_ROWS = 10_000;

const traceLimit = defineCase({
  id: 'behaviour/trace-keeps-latest',
  title: 'A full trace drops its oldest rows, and the numbers of the others show how many',
  level: 'should',
  requirements: ['PacketTrace.bounded'],
  needs,
  async run(fixture) {
    const most = await fixture.snmp.get(mib.meterkitMaxTraceRows);
    if (most > MOST_TRACE_ROWS) throw new Skip(`the meter's traces hold ${most} rows, more than the kit sends`);
    const { ruleSet } = await turnOn(fixture, 'packetTrace');
    await fixture.wire.send(times(most + 3, udp(alice, bob)));
    await expectMeasures(ruleSet, { packetTrace: most + 3 });
    const { flowIndex } = await ruleSet.onlyFlow();
    const kept = [];
    for (const row of [1, 3, 4, most + 3, most + 4]) {
      if (await fixture.snmp.find(mib.meterkitTraceDirection, [ruleSet.number, flowIndex, row])) kept.push(row);
    }
    expectEqual(`After ${most + 3} packets, the list of rows that exist among 1, 3, 4 and the last two`, kept, [
      4,
      most + 3,
    ]);
  },
});

const alertOnce = defineCase({
  id: 'behaviour/alert-once',
  title: 'The packet that takes a flow above a mark makes one crossing, and later packets none',
  level: 'should',
  requirements: ['measures.alert'],
  needs,
  // The meter's receivers get its notification.
  disturbs: 'others',
  async run(fixture) {
    const { meter, snmp, wire } = fixture;
    const task = await measure(fixture);
    const after = await snmp.get(mib.meterkitCrossings);
    const alert = await meter.setAlert(task, { quantity: AlertQuantity.packets, mark: 3, scale: 0, interval: 10 });
    await wire.send(times(3, udp(carol, bob)), times(2, udp(alice, bob)), times(4, udp(bob, alice)));
    const columns = {
      alert: mib.meterkitCrossingAlert,
      flow: mib.meterkitCrossingFlow,
      value: mib.meterkitCrossingValue,
    };
    const crossings = await readTable(snmp, columns, { rows: { after, last: Infinity } });
    const markers = await task.ruleSet.markerFlows();
    const own = [...crossings.values()].filter((row) => row.alert === alert && !markers.includes(row.flow ?? 0));
    const what = 'For a mark of 3 packets, and flows of 3 and 6, the list of values at crossings';
    expectEqual(
      what,
      own.map(({ value }) => Number(value)),
      [4],
    );
  },
});

export const ownModuleCases = [largestPacket, streams, retransmissions, ackDelay, traceRows, traceLimit, alertOnce];
