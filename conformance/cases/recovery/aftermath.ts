import type { IndexedFlow } from '../../../manager/flows';
import { displayValue } from '../../../mib/address';
import { meterMib as mib } from '../../../mib/meter-mib';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { PATIENCE } from '../../fixture/clock';
import { expectBetween, expectEqual } from '../../fixture/expect';
import { compareFlows, expectFlows } from '../../fixture/expect-flows';
import { sourceOf } from '../../fixture/flow-table';
import { hostPairs } from '../../fixture/rule-sets';
import { NotApplicable } from '../../outcomes';

function sourceIn(flow: IndexedFlow): string {
  return String(displayValue(flow, 'sourcePeerAddress'));
}

export const aftermathCases = [
  defineCase({
    id: 'recovery/packet-for-idle-flow',
    title: 'A packet for an idle flow is counted once, in the old record or in a new one',
    level: 'must',
    disturbs: 'others',
    requirements: ['flow-state.idle'],
    async run({ meter, wire, note }) {
      const task = await meter.run(hostPairs);
      await meter.register(task); // never collects
      await meter.setInactivityTimeout(1);
      await wire.send(times(2, udp(alice, bob)));
      await meter.waitUntilIdle();

      await wire.send(udp(alice, bob));

      const flows = await task.ruleSet.flows(['toPDUs']);
      const isNew = flows.length > 1;
      compareFlows(flows, isNew ? [{ toPDUs: 2 }, { toPDUs: 1 }] : [{ toPDUs: 3 }], 'A packet was lost or doubled.');
      note(isNew ? 'It starts a new record.' : 'It counts in the old record.');
    },
  }),

  defineCase({
    id: 'recovery/returning-flow-starts-afresh',
    title: 'A flow that returns after recovery has new counters, a new FirstTime and a new direction',
    level: 'must',
    disturbs: 'others',
    requirements: ['counters.new-record'],
    async run({ meter, wire, clock, recovery }) {
      const task = await meter.run(hostPairs);
      await wire.send(times(5, udp(alice, bob)), times(4, udp(bob, alice)));
      const old = await task.ruleSet.onlyFlow(['firstTime']);
      await meter.setInactivityTimeout(1);
      await meter.waitUntilIdle();
      if (!(await recovery.offer(task, [old]))) throw new NotApplicable('the meter recovers only when it needs room');
      await meter.register(task); // holds the new record
      const since = await clock.mark();

      await wire.send(udp(bob, alice));

      const otherwise = 'The new record has something of the old one.';
      await expectFlows(task, [{ source: bob, dest: alice, toPDUs: 1, fromPDUs: 0 }], { otherwise });
      const { firstTime = 0 } = await task.ruleSet.onlyFlow(['firstTime']);
      expectBetween('FirstTime of the new record', firstTime, since, await clock.now());
    },
  }),

  defineCase({
    id: 'recovery/reused-record-is-clean',
    title: "A new flow in a recovered record has nothing of the old flow's counts",
    level: 'must',
    disturbs: 'others',
    requirements: ['counters.new-record'],
    async run({ meter, wire, table, clock, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await meter.setInactivityTimeout(1);
      await wire.send(times(5, udp(alice, carol)), times(4, udp(carol, alice)));
      const old = await task.ruleSet.flows(['firstTime']);
      await reader.collect(2);
      await meter.waitUntilIdle();
      await recovery.offer(task, old);
      const since = await clock.mark();

      await table.overflow();

      const flows = await task.ruleSet.flows(['toPDUs', 'fromPDUs'], { since });
      const onePacketEach = flows.map(() => ({ toPDUs: 1, fromPDUs: 0 }));
      compareFlows(flows, onePacketEach, 'A new flow of one packet has other counts.');
    },
  }),

  defineCase({
    id: 'recovery/spares-the-rest',
    title: 'When half of the flows are recovered, the others keep their counts, and the totals follow',
    level: 'must',
    disturbs: 'others',
    requirements: ['recovery.only-idle', 'flowRuleInfoFlowRecords.count'],
    async run({ meter, wire, table, clock, recovery, random, warn }) {
      const { ruleSet } = await meter.run(hostPairs);
      const reader = await meter.register(ruleSet);
      const packets = table.newFlows(200);
      const lasting = random.shuffled(packets).slice(0, 100);
      const isLasting = (flow: IndexedFlow) => lasting.some((packet) => sourceOf(packet) === sourceIn(flow));
      await wire.send(packets);
      const ending = (await ruleSet.flows(['sourcePeerAddress', 'firstTime'])).filter((flow) => !isLasting(flow));
      await reader.collect(2);
      await wire.send(lasting);

      await meter.setInactivityTimeout(1);
      await meter.waitUntilIdle();
      await recovery.offer(ruleSet, ending);
      await wire.send(lasting);

      const records = (await ruleSet.flows(['sourcePeerAddress', 'toPDUs'])).filter(isLasting);
      const total = records.reduce((sum, { toPDUs = 0n }) => sum + Number(toPDUs), 0);
      expectEqual('The sum over 100 uncollected flows of 3 packets each', total, 300);
      // A meter may start a new record for each of these idle flows. To do so for some is to have lost sight of them.
      if (records.length % 100 !== 0) warn(`${records.length - 100} of the 100 flows were not found again.`);
      await clock.within(PATIENCE, async () => {
        expectEqual('flowRuleInfoFlowRecords', await ruleSet.flowRecords(), (await ruleSet.flows()).length);
      });
    },
  }),

  defineCase({
    id: 'recovery/frees-the-record',
    title: 'ActiveFlows falls when flows are recovered',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowActiveFlows.in-use'],
    async run({ meter, wire, table, clock, recovery }) {
      const task = await meter.run(hostPairs);
      await wire.send(table.newFlows(50));
      const flows = await task.ruleSet.flows(['firstTime']);
      const before = await table.inUse();

      await meter.setInactivityTimeout(1);
      await meter.waitUntilIdle();
      if (!(await recovery.offer(task, flows))) throw new NotApplicable('the meter recovers only when it needs room');

      await clock.within(PATIENCE, async () => {
        expectBetween('flowActiveFlows, after 50 flows were recovered,', await table.inUse(), 0, before - 50);
      });
    },
  }),

  defineCase({
    id: 'recovery/table-never-overflows',
    title: 'The flow table holds no more than MaxFlows',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowMaxFlows.limit', 'flowActiveFlows.in-use'],
    async run({ meter, table }) {
      const { ruleSet } = await meter.run(hostPairs);

      await table.overflow();

      const listed = (await ruleSet.flows()).length;
      expectBetween('The number of flows in the table', listed, 1, table.size);
      expectBetween('flowActiveFlows', await table.inUse(), listed, table.size);
    },
  }),

  defineCase({
    id: 'recovery/no-room',
    title: 'A meter with no room may drop new flows or old ones, and may count packets as lost',
    level: 'info',
    disturbs: 'others',
    requirements: ['termination.purge', 'flowInterfaceLostPackets.no-room'],
    async run({ meter, wire, table, snmp, profile, note, warn }) {
      const task = await meter.run(hostPairs);
      await meter.register(task); // never collects
      await wire.send(udp(alice, bob));
      await table.overflow();
      const lostPackets = () => snmp.get(mib.flowInterfaceLostPackets, profile.interface);
      const before = await lostPackets();

      await wire.send(table.newFlows(10));

      const kept = (await task.ruleSet.flows(['sourcePeerAddress'])).some((flow) => sourceIn(flow) === alice.address);
      const lost = ((await lostPackets()) - before) >>> 0;
      if (lost >= 2 ** 31) warn('flowInterfaceLostPackets went back, which a counter does not.');
      note(
        `The oldest flow is ${kept ? 'kept' : 'dropped uncollected'}; of 10 packets with no room, ${lost} count as lost.`,
      );
    },
  }),
];
