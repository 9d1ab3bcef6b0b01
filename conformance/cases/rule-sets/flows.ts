import { meterMib as mib } from '../../../mib/meter-mib';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { PATIENCE } from '../../fixture/clock';
import { expectAbsent, expectEqual } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { hostPairs } from '../../fixture/rule-sets';

export const flowCases = [
  defineCase({
    id: 'rule-sets/active-is-not-running',
    title: 'An active rule set makes no flows until a task runs it',
    level: 'must',
    requirements: ['flowRuleSetInfoTable.available-not-running'],
    async run({ meter, wire }) {
      const ruleSet = await meter.download(hostPairs);

      await wire.send(udp(alice, bob));

      await expectFlows(ruleSet, [], { otherwise: 'A rule set that no task runs has made a flow.' });
    },
  }),

  defineCase({
    id: 'rule-sets/flow-records',
    title: "FlowRecords counts a rule set's own flows, not its packets or the flows of others",
    level: 'must',
    requirements: ['flowRuleInfoFlowRecords.count'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      const second = await meter.download(hostPairs);
      expectEqual('flowRuleInfoFlowRecords of a new rule set', await second.flowRecords(), 0);

      await wire.send(times(2, udp(alice, bob)), udp(bob, alice), udp(carol, bob), udp(dave, bob));
      await task.switchTo(second);
      await wire.send(udp(alice, bob));

      expectEqual('flowRuleInfoFlowRecords of a rule set with 3 flows', await task.ruleSet.flowRecords(), 3);
      expectEqual('flowRuleInfoFlowRecords of a rule set with 1 flow', await second.flowRecords(), 1);
    },
  }),

  defineCase({
    id: 'rule-sets/destroy-removes-rules',
    title: 'A destroyed rule set has no rules, whether it was active or not',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoStatus.destroy', 'RowStatus.destroy'],
    async run({ meter, snmp }) {
      for (const ruleSet of [await meter.download(hostPairs), await meter.draft(hostPairs)]) {
        await ruleSet.destroy();

        await expectAbsent(snmp, mib.flowRuleInfoStatus, ruleSet.number, 'after destroy');
        await expectAbsent(snmp, mib.flowRuleAction, [ruleSet.number, 1], 'after its rule set was destroyed');
      }
    },
  }),

  defineCase({
    id: 'rule-sets/destroy-removes-flows',
    title: 'Destroying a rule set destroys its flows, even those that a reader has yet to collect',
    level: 'must',
    requirements: ['flowRuleInfoStatus.destroy'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      await meter.register(task);
      await wire.send(udp(alice, bob), udp(carol, bob));
      await task.switchTo(0);

      await task.ruleSet.destroy();

      await expectFlows(task, [], { otherwise: 'Flows have outlived their rule set.' });
    },
  }),

  defineCase({
    id: 'rule-sets/destroy-spares-other-flows',
    title: "Destroying a rule set leaves another's flows, and they count on",
    level: 'must',
    requirements: ['flowRuleInfoStatus.destroy'],
    async run({ meter, wire, table }) {
      const packets = table.newFlows(100, 2);
      const task = await meter.run(hostPairs);
      const spared = await meter.download(hostPairs);
      await wire.send(packets);
      await task.switchTo(spared);
      await wire.send(packets);

      await task.ruleSet.destroy();
      await wire.send(packets);

      const twoEach = packets.map(() => ({ toPDUs: 2 }));
      await expectFlows(spared, twoEach, { otherwise: 'Destroying one rule set has harmed the flows of another.' });
    },
  }),

  defineCase({
    id: 'rule-sets/destroy-frees-records',
    title: "ActiveFlows rises with each new flow, and falls when the flows' rule set is destroyed",
    level: 'must',
    disturbs: 'others', // no other task may make flows meanwhile
    requirements: ['flowActiveFlows.in-use', 'flowRuleInfoStatus.destroy'],
    async run({ meter, wire, table, clock }) {
      await meter.removeOtherTasks();
      const task = await meter.run(hostPairs);
      await wire.send();
      const before = await table.inUse();

      await wire.send(table.newFlows(7), udp(alice, bob), udp(bob, alice));
      expectEqual('The rise in flowActiveFlows for 8 new flows', (await table.inUse()) - before, 8);

      const withoutRuleSet = before - (await task.ruleSet.markerFlows()).length;
      await task.destroy();
      await task.ruleSet.destroy();
      await clock.within(PATIENCE, async () => {
        expectEqual('flowActiveFlows after the rule set was destroyed', await table.inUse(), withoutRuleSet);
      });
    },
  }),

  defineCase({
    id: 'rule-sets/number-starts-afresh',
    title: 'A rule set under the number of a destroyed one has neither its rules nor its counts',
    level: 'must',
    requirements: ['flowRuleInfoStatus.destroy'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      const { number } = task.ruleSet;
      await wire.send(times(3, udp(alice, bob)));
      await task.switchTo(0);
      await task.ruleSet.destroy();

      const notToCarol = `DestPeerAddress & 255.255.255.255 = ${carol.address}: Ignore, 0; ${hostPairs}`;
      const successor = await meter.download(notToCarol, { lowest: number });
      await task.switchTo(successor);
      await wire.send(udp(alice, bob), udp(alice, carol));

      await expectFlows(successor, [{ source: alice, dest: bob, toPDUs: 1 }]);
      expectEqual('flowRuleInfoFlowRecords', await successor.flowRecords(), 1);
    },
  }),
];
