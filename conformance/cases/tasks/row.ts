import { assign } from '../../../manager/snmp/binding';
import { CounterWrap } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus, TruthValue } from '../../../mib/smi';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectBetween, expectValue, expectValues } from '../../fixture/expect';
import { hostPairs } from '../../fixture/rule-sets';

export const taskRowCases = [
  defineCase({
    id: 'tasks/row-reads-back',
    title: "A task's row holds what its manager wrote",
    level: 'must',
    scope: 'control',
    requirements: ['flowManagerInfoTable.task'],
    async run({ meter, snmp }) {
      const standby = await meter.download(hostPairs);

      const { number, ruleSet } = await meter.run(hostPairs, { standby, highWaterMark: 99 });

      await expectValues(snmp, [
        assign(mib.flowManagerStatus, number, RowStatus.active),
        assign(mib.flowManagerCurrentRuleSet, number, ruleSet.number),
        assign(mib.flowManagerStandbyRuleSet, number, standby.number),
        assign(mib.flowManagerHighWaterMark, number, 99),
        assign(mib.flowManagerOwner, number, meter.owner),
      ]);
    },
  }),

  defineCase({
    id: 'tasks/defaults',
    title: 'A new task has no standby rule set, and is not running one',
    level: 'should',
    scope: 'control',
    requirements: ['flowManagerStandbyRuleSet.default'],
    async run({ meter, snmp }) {
      const task = await meter.waitingRow('task');

      await expectValue(snmp, mib.flowManagerStandbyRuleSet, task, 0, 'in a new row');
      await expectValue(snmp, mib.flowManagerRunningStandby, task, TruthValue.false, 'in a new row');
    },
  }),

  defineCase({
    id: 'tasks/counters-wrap-by-default',
    title: "A new task's counters wrap",
    level: 'should',
    scope: 'control',
    needs: ['counterWrap'],
    requirements: ['flowManagerCounterWrap.default'],
    async run({ meter, snmp }) {
      const { number } = await meter.run(hostPairs);

      await expectValue(snmp, mib.flowManagerCounterWrap, number, CounterWrap.wrap, 'in a new row');
    },
  }),

  defineCase({
    id: 'tasks/changes-while-active',
    title: "An active task's standby rule set and high-water mark can be changed",
    level: 'must',
    scope: 'control',
    requirements: ['flowManagerStatus.changes-while-active'],
    async run({ meter, snmp }) {
      const { number } = await meter.run(hostPairs);
      const standby = await meter.download(hostPairs);
      const changes = [
        assign(mib.flowManagerStandbyRuleSet, number, standby.number),
        assign(mib.flowManagerHighWaterMark, number, 98),
      ];

      for (const change of changes) await snmp.set(change);

      await expectValues(snmp, [...changes, assign(mib.flowManagerStatus, number, RowStatus.active)], 'after the Sets');
    },
  }),

  defineCase({
    id: 'tasks/time-stamp-follows-changes',
    title: "A task's time stamp is that of its manager's last change",
    level: 'must',
    scope: 'control',
    requirements: ['flowManagerTimeStamp.last-change'],
    async run({ meter, snmp, clock }) {
      const expectStampSince = async (time: number, what: string) =>
        expectBetween(what, await snmp.get(mib.flowManagerTimeStamp, task.number), time, await clock.now());

      const created = await clock.mark();
      const task = await meter.run(hostPairs);
      await expectStampSince(created, 'flowManagerTimeStamp of a new task');

      const changed = await clock.mark();
      await task.switchTo(0);
      await expectStampSince(changed, 'flowManagerTimeStamp after a change');
    },
  }),

  defineCase({
    id: 'tasks/time-stamp-ignores-traffic',
    title: "Neither traffic nor a change elsewhere moves a task's time stamp",
    level: 'must',
    requirements: ['flowManagerTimeStamp.last-change'],
    async run({ meter, wire, snmp, clock }) {
      const task = await meter.run(hostPairs);
      const stamp = await snmp.get(mib.flowManagerTimeStamp, task.number);
      await clock.mark();

      await meter.register(task);
      await wire.send(udp(alice, bob));

      await expectValue(snmp, mib.flowManagerTimeStamp, task.number, stamp, 'though the task has not been changed');
    },
  }),
];
