import { assign } from '../../../manager/snmp/binding';
import { taskAssignments } from '../../../manager/tasks';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { tcp, times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectValue, trySet } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { hostPairs, transportTypes } from '../../fixture/rule-sets';
import { suspend } from '../row-status';

const once = [{ source: alice, dest: bob, toPDUs: 1 }];

export const runningCases = [
  defineCase({
    id: 'tasks/runs-its-current-rule-set',
    title: 'An active task runs its current rule set',
    level: 'must',
    requirements: ['flowManagerCurrentRuleSet.runs'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);

      await wire.send(udp(alice, bob));

      await expectFlows(task, once);
    },
  }),

  defineCase({
    id: 'tasks/runs-only-once-active',
    title: 'A task runs nothing until it is active',
    level: 'must',
    requirements: ['flowManagerStatus.runs-when-active'],
    async run({ meter, wire, snmp }) {
      const ruleSet = await meter.download(hostPairs);
      const task = await meter.waitingRow('task');
      await snmp.set(...taskAssignments(task, { current: ruleSet.number }));

      await wire.send(udp(carol, bob));
      await expectFlows(ruleSet, [], { otherwise: 'A task that is not active has run its rule set.' });

      await snmp.set(assign(mib.flowManagerStatus, task, RowStatus.active));
      await wire.send(udp(alice, bob));
      await expectFlows(ruleSet, once);
    },
  }),

  defineCase({
    id: 'tasks/rule-set-0-stops',
    title: 'Rule set 0 stops a task, and leaves its flows to be read',
    level: 'must',
    requirements: ['flowManagerCurrentRuleSet.zero-stops'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));

      await task.switchTo(0);
      await wire.send(udp(alice, bob), udp(carol, bob));

      await expectFlows(task, once, { otherwise: 'The flows have changed since the task was set to rule set 0.' });
    },
  }),

  defineCase({
    id: 'tasks/resumes-in-the-same-flows',
    title: 'A rule set that runs again counts on in the flows that it had',
    level: 'must',
    requirements: ['flowManagerCurrentRuleSet.switches'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      await task.switchTo(0);

      await task.switchTo(task.ruleSet);
      await wire.send(udp(alice, bob), udp(bob, alice));

      await expectFlows(task, [{ source: alice, dest: bob, toPDUs: 2, fromPDUs: 1 }]);
    },
  }),

  defineCase({
    id: 'tasks/switches-rule-sets',
    title: 'Setting another current rule set stops the old one and starts the new one',
    level: 'must',
    requirements: ['flowManagerCurrentRuleSet.switches'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      const next = await meter.download(hostPairs);
      await wire.send(udp(alice, bob));

      await task.switchTo(next);
      await wire.send(times(2, udp(alice, bob)));

      await expectFlows(task, once, { otherwise: 'The old rule set has not kept just what it counted before.' });
      await expectFlows(next, [{ source: alice, dest: bob, toPDUs: 2 }], {
        otherwise: 'The new rule set has not counted just what came after the switch.',
      });
    },
  }),

  defineCase({
    id: 'tasks/destroy-stops',
    title: 'Destroying a task stops its rule set, and leaves the rule set and its flows',
    level: 'must',
    requirements: ['flowManagerStatus.runs-when-active'],
    async run({ meter, wire, snmp }) {
      const task = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));

      await task.destroy();
      await wire.send(udp(alice, bob), udp(carol, bob));

      await expectFlows(task, once, { otherwise: 'The flows have changed since their task was destroyed.' });
      await expectValue(snmp, mib.flowRuleInfoStatus, task.ruleSet.number, RowStatus.active);
    },
  }),

  defineCase({
    id: 'tasks/suspend-stops',
    title: 'A task that is taken out of service stops',
    level: 'must',
    requirements: ['flowManagerStatus.runs-when-active', 'RowStatus.suspend'],
    async run({ meter, wire, snmp }) {
      const task = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));

      await suspend({ snmp }, mib.flowManagerStatus, task.number);
      await wire.send(udp(alice, bob));

      await expectFlows(task, once, { otherwise: 'The flows have changed since their task became notInService.' });
    },
  }),

  defineCase({
    id: 'tasks/standby-does-not-run-yet',
    title: 'A standby rule set does not run beside the current one',
    level: 'must',
    requirements: ['flowManagerStandbyRuleSet.runs'],
    async run({ meter, wire }) {
      const standby = await meter.download(hostPairs);
      const task = await meter.run(hostPairs, { standby });

      await wire.send(udp(alice, bob));

      await expectFlows(standby, [], { otherwise: 'The standby rule set runs, though RunningStandby is false.' });
      await expectFlows(task, once);
    },
  }),

  defineCase({
    id: 'tasks/inactive-rule-set-is-not-run',
    title: 'A task cannot run a rule set that is not active',
    level: 'must',
    requirements: ['flowRuleInfoStatus.inactive-not-used'],
    async run({ meter, wire, snmp, note }) {
      const task = await meter.run(hostPairs);
      const draft = await meter.draft(hostPairs);

      const { status } = await trySet(snmp, assign(mib.flowManagerCurrentRuleSet, task.number, draft.number));
      await wire.send(udp(alice, bob));

      await expectFlows(draft, [], { otherwise: 'A rule set that is not active has been run.' });
      note(status === 'noError' ? 'A task may name it, and runs nothing.' : `Naming it is ${status}.`);
    },
  }),

  defineCase({
    id: 'tasks/missing-rule-set',
    title: 'A task that is pointed at no rule set runs nothing, or is refused and runs on',
    level: 'must',
    requirements: ['flowManagerCurrentRuleSet.switches'],
    async run({ meter, wire, snmp, note }) {
      const task = await meter.run(hostPairs);
      const missing = await meter.freeNumber('ruleSet');

      const { status } = await trySet(snmp, assign(mib.flowManagerCurrentRuleSet, task.number, missing));
      await wire.send(udp(alice, bob));

      const accepted = status === 'noError';
      await expectFlows(task, accepted ? [] : once, {
        otherwise: accepted ? 'The task still runs its old rule set.' : 'The refused Set has stopped the task.',
      });
      note(accepted ? 'A task may name it, and runs nothing.' : `Naming it is ${status}.`);
    },
  }),

  defineCase({
    id: 'tasks/each-counts-every-packet',
    title: 'A packet counts in the rule set of every task',
    level: 'must',
    requirements: ['flowManagerInfoTable.independent'],
    async run({ meter, wire }) {
      const byHosts = await meter.run(hostPairs);
      const byTransport = await meter.run(transportTypes);

      await wire.send(times(2, udp(alice, bob)), tcp(alice, bob));

      await expectFlows(byHosts, [{ source: alice, dest: bob, toPDUs: 3 }]);
      await expectFlows(byTransport, [
        { sourceTransType: 17, toPDUs: 2 },
        { sourceTransType: 6, toPDUs: 1 },
      ]);
    },
  }),

  defineCase({
    id: 'tasks/ignore-binds-one-task',
    title: 'A packet that one task ignores still counts in the tasks before and after it',
    level: 'must',
    requirements: ['flowManagerInfoTable.independent'],
    async run({ meter, wire }) {
      const before = await meter.run(hostPairs);
      await meter.run('Null & 0 = 0: Ignore, 0;');
      const after = await meter.run(hostPairs);

      await wire.send(udp(alice, bob));

      await expectFlows(before, once);
      await expectFlows(after, once);
    },
  }),

  defineCase({
    id: 'tasks/shared-rule-set-counts-once',
    title: 'A packet counts once in a rule set that two tasks run',
    level: 'must',
    requirements: ['counters.once-per-rule-set'],
    async run({ meter, wire }) {
      const { ruleSet } = await meter.run(hostPairs);
      await meter.run(ruleSet);

      await wire.send(udp(alice, bob));

      await expectFlows(ruleSet, once, {
        otherwise: 'A rule set that two tasks run does not count a packet just once.',
      });
    },
  }),

  defineCase({
    id: 'tasks/shared-rule-set-outlasts-one-task',
    title: 'A rule set that two tasks run goes on when one of them ends',
    level: 'must',
    requirements: ['flowManagerInfoTable.independent'],
    async run({ meter, wire }) {
      const first = await meter.run(hostPairs);
      const second = await meter.run(first.ruleSet);

      await first.destroy();
      await wire.send(udp(alice, bob));

      await expectFlows(second, once, { otherwise: 'The rule set has stopped, though a task still runs it.' });
    },
  }),
];
