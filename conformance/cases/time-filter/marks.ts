import { meterMib as mib } from '../../../mib/meter-mib';
import { MAX_SUBIDENTIFIER } from '../../../mib/oid';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { SECOND } from '../../fixture/clock';
import { expectAbsent, expectValue } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { hostPairs } from '../../fixture/rule-sets';
import { threeAges } from '../aged-flows';

const HOUR = 3600 * SECOND;

export const markCases = [
  defineCase({
    id: 'time-filter/mark-0-shows-all',
    title: 'Time mark 0 shows every flow, once',
    level: 'must',
    requirements: ['flowDataTable.lists-all', 'flowReaderInfoTable.optional'],
    async run(fixture) {
      const { ruleSet } = await threeAges(fixture);

      await expectFlows(ruleSet, [{ source: alice }, { source: carol }, { source: dave }], { since: 0 });
    },
  }),

  defineCase({
    id: 'time-filter/later-mark-hides-older-flows',
    title: 'A walk under a time mark finds only the flows that were active since then',
    level: 'must',
    requirements: ['TimeFilter.not-after'],
    async run(fixture) {
      const { ruleSet, afterAlice, afterCarol } = await threeAges(fixture);
      const otherwise = 'A walk under a time mark does not find just the flows that were active after it.';

      await expectFlows(ruleSet, [{ source: carol }, { source: dave }], { since: afterAlice, otherwise });
      await expectFlows(ruleSet, [{ source: dave }], { since: afterCarol, otherwise });
    },
  }),

  defineCase({
    id: 'time-filter/get-includes-last-active-time',
    title: 'A flow is there for the time mark that equals its LastActiveTime',
    level: 'must',
    requirements: ['TimeFilter.up-to-last-change'],
    async run(fixture) {
      const { ruleSet, middle } = await threeAges(fixture);
      const index = [ruleSet.number, middle.lastActive, middle.index];

      await expectValue(fixture.snmp, mib.flowDataToPDUs, index, 1n, "under the flow's own LastActiveTime");
    },
  }),

  defineCase({
    id: 'time-filter/get-excludes-one-tick-later',
    title: 'A flow is not there for the time mark after its LastActiveTime',
    level: 'must',
    requirements: ['TimeFilter.not-after'],
    async run(fixture) {
      const { ruleSet, middle } = await threeAges(fixture);
      const index = [ruleSet.number, middle.lastActive + 1, middle.index];

      await expectAbsent(fixture.snmp, mib.flowDataToPDUs, index, "one tick after the flow's LastActiveTime");
    },
  }),

  defineCase({
    id: 'time-filter/walk-draws-the-same-line',
    title: 'A walk includes a flow under its LastActiveTime, and leaves it out one tick later',
    level: 'must',
    requirements: ['TimeFilter.up-to-last-change', 'TimeFilter.not-after'],
    async run(fixture) {
      const { ruleSet, middle } = await threeAges(fixture);

      await expectFlows(ruleSet, [{ source: carol }, { source: dave }], {
        since: middle.lastActive,
        otherwise: `A walk under the LastActiveTime of the flow from ${carol.address} must include it.`,
      });
      await expectFlows(ruleSet, [{ source: dave }], {
        since: middle.lastActive + 1,
        otherwise: `A walk one tick after the LastActiveTime of the flow from ${carol.address} must leave it out.`,
      });
    },
  }),

  defineCase({
    id: 'time-filter/walk-finds-the-newest-flow',
    title: "A walk under the LastActiveTime of a rule set's newest flow finds that flow",
    level: 'must',
    requirements: ['TimeFilter.up-to-last-change'],
    async run(fixture) {
      const { ruleSet, newest } = await threeAges(fixture);

      await expectFlows(ruleSet, [{ source: dave }], {
        since: newest.lastActive,
        otherwise: "A walk under the time of a rule set's last packet must find that packet's flow.",
      });
    },
  }),

  defineCase({
    id: 'time-filter/marks-before-creation',
    title: 'A flow is there for time marks from before it was made',
    level: 'must',
    requirements: ['TimeFilter.up-to-last-change'],
    async run(fixture) {
      const { ruleSet, newest, afterAlice } = await threeAges(fixture);

      for (const mark of [1, afterAlice, newest.lastActive - 1]) {
        const index = [ruleSet.number, mark, newest.index];
        await expectValue(fixture.snmp, mib.flowDataToPDUs, index, 1n, 'under an earlier time mark');
      }
    },
  }),

  defineCase({
    id: 'time-filter/packet-brings-flow-forward',
    title: 'A new packet brings an old flow under a later time mark',
    level: 'must',
    requirements: ['TimeFilter.any-change'],
    async run(fixture) {
      const { ruleSet } = await threeAges(fixture);
      const since = await fixture.clock.mark();

      await fixture.wire.send(udp(alice, bob));

      const otherwise = 'The time mark must select flows by their last packet, not by their first.';
      await expectFlows(ruleSet, [{ source: alice }], { since, otherwise });
    },
  }),

  defineCase({
    id: 'time-filter/reply-brings-flow-forward',
    title: 'A packet in the reverse direction brings a flow under a later time mark too',
    level: 'must',
    requirements: ['TimeFilter.any-change'],
    async run(fixture) {
      const { ruleSet } = await threeAges(fixture);
      const since = await fixture.clock.mark();

      await fixture.wire.send(udp(bob, carol));

      const otherwise = 'A reply is activity, and must bring its flow under the time mark.';
      await expectFlows(ruleSet, [{ source: carol, toPDUs: 1, fromPDUs: 1 }], { since, otherwise });
    },
  }),

  defineCase({
    id: 'time-filter/no-history',
    title: 'Under any time mark a flow has its present totals, not those of then or those since then',
    level: 'must',
    requirements: ['TimeFilter.no-history'],
    async run({ meter, wire, clock, snmp }) {
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(times(2, udp(alice, bob)));
      const between = await clock.mark();
      await wire.send(times(3, udp(alice, bob)));
      const { flowIndex } = await ruleSet.onlyFlow();

      await expectValue(snmp, mib.flowDataToPDUs, [ruleSet.number, between, flowIndex], 5n, 'under a past time mark');
    },
  }),

  defineCase({
    id: 'time-filter/future-marks-are-empty',
    title: 'There is no flow under a time mark in the future, however far',
    level: 'must',
    requirements: ['TimeFilter.not-after'],
    async run({ meter, wire, clock, snmp }) {
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const { flowIndex } = await ruleSet.onlyFlow();
      const now = await clock.now();

      for (const since of [now + HOUR, 2 ** 31, MAX_SUBIDENTIFIER].filter((mark) => mark > now && mark < 2 ** 32)) {
        await expectAbsent(snmp, mib.flowDataToPDUs, [ruleSet.number, since, flowIndex], 'in the future');
        await expectFlows(ruleSet, [], { since, otherwise: `A walk under time mark ${since} finds flows.` });
      }
    },
  }),

  defineCase({
    id: 'time-filter/deleted-flow-leaves-no-trace',
    title: 'A flow that is gone is not found under the time marks of its life',
    level: 'must',
    requirements: ['TimeFilter.deleted'],
    async run(fixture) {
      const { task, ruleSet, middle, afterAlice } = await threeAges(fixture);
      await task.switchTo(0);

      await ruleSet.destroy();

      for (const mark of [0, afterAlice, middle.lastActive]) {
        const index = [ruleSet.number, mark, middle.index];
        await expectAbsent(fixture.snmp, mib.flowDataToPDUs, index, 'after its rule set was destroyed');
      }
    },
  }),
];
