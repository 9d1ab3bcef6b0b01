import { assign } from '../../../manager/snmp/binding';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { tcp, times, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { PATIENCE } from '../../fixture/clock';
import { expectEqual, expectThat, expectValue, expectValues } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { hostPairs, transportTypes } from '../../fixture/rule-sets';
import { expectNoStandby, expectStandby, taskOnStandby, taskWithStandby } from './setting';

export const switchingCases = [
  defineCase({
    id: 'standby/switches-past-the-mark',
    title: 'Past its high-water mark a task shows RunningStandby, and keeps the rest of its row',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerHighWaterMark.switches'],
    async run(fixture) {
      const { task, standby, mark } = await taskOnStandby(fixture);

      const row = [
        assign(mib.flowManagerCurrentRuleSet, task.number, task.ruleSet.number),
        assign(mib.flowManagerStandbyRuleSet, task.number, standby.number),
        assign(mib.flowManagerHighWaterMark, task.number, mark.percent),
        assign(mib.flowManagerStatus, task.number, RowStatus.active),
      ];
      await expectValues(fixture.snmp, row, 'after the switch');
    },
  }),

  defineCase({
    id: 'standby/runs-in-place-of-current',
    title: 'After the switch the standby rule set counts, and the current one does not',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerStandbyRuleSet.runs'],
    async run(fixture) {
      const { task, standby } = await taskOnStandby(fixture);
      const since = await fixture.clock.mark();

      await fixture.wire.send(times(2, tcp(alice, bob)));

      const notRunning = 'The standby rule set does not run, though RunningStandby is true.';
      await expectFlows(standby, [{ sourceTransType: 6, toPDUs: 2 }], { since, otherwise: notRunning });
      await expectFlows(task, [], { since, otherwise: 'The current rule set still runs beside the standby one.' });
    },
  }),

  defineCase({
    id: 'standby/not-below-the-mark',
    title: 'A task does not switch while the table is below its mark',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerHighWaterMark.switches'],
    async run(fixture) {
      const { task, mark } = await taskWithStandby(fixture);

      await fixture.table.fillTo(mark.below);

      await expectNoStandby(fixture, task, `with the table below the high-water mark of ${mark.percent}%`);
    },
  }),

  defineCase({
    id: 'standby/mark-0-is-off',
    title: 'A task with a high-water mark of 0 never switches',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerHighWaterMark.disabled'],
    async run(fixture) {
      const { meter, table } = fixture;
      const task = await meter.run(hostPairs, { standby: await meter.download(transportTypes), highWaterMark: 0 });
      await meter.setFloodMark(0);

      await table.fillTo(0.9 * table.size);

      await expectNoStandby(fixture, task, 'with a high-water mark of 0');
    },
  }),

  defineCase({
    id: 'standby/mark-100-is-off',
    title: 'A task with a high-water mark of 100 does not switch, even when the table is full',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerHighWaterMark.disabled'],
    async run(fixture) {
      const { meter, table } = fixture;
      const task = await meter.run(hostPairs, { standby: await meter.download(transportTypes), highWaterMark: 100 });
      await meter.setFloodMark(0);

      await table.fillTo(table.size);

      await expectNoStandby(fixture, task, 'with a high-water mark of 100');
    },
  }),

  defineCase({
    id: 'standby/stops-without-standby',
    title: 'Past its mark, a task with no standby rule set stops',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerInfoTable.stops-without-standby'],
    async run({ meter, wire, table, clock }) {
      const mark = await table.markAhead();
      const task = await meter.run(hostPairs, { highWaterMark: mark.percent });

      await table.fillTo(mark.above);

      await clock.within(PATIENCE, async () => {
        const since = await clock.mark();
        await wire.send(udp(alice, bob));
        await expectFlows(task, [], { since, otherwise: 'The task still runs its rule set past the high-water mark.' });
      });
    },
  }),

  defineCase({
    id: 'standby/each-task-has-its-mark',
    title: "A task switches at its own mark, though another task's flows fill the table",
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerHighWaterMark.switches', 'flowManagerInfoTable.independent'],
    async run(fixture) {
      const { meter, table } = fixture;
      const mark = await table.markAhead();
      const standby = await meter.download(transportTypes);
      const busy = await meter.run(hostPairs, { standby, highWaterMark: 90 });
      const modest = await meter.run(transportTypes, { standby, highWaterMark: mark.percent });

      await table.fillTo(mark.above);

      await expectStandby(fixture, modest, "in a task of few flows, with the whole table's use past its mark");
      await expectNoStandby(fixture, busy, 'in a task whose own mark of 90% is far off');
    },
  }),

  defineCase({
    id: 'standby/mark-changed-while-running',
    title: 'A high-water mark that is set in a running task takes effect',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerStatus.changes-while-active', 'flowManagerHighWaterMark.switches'],
    async run(fixture) {
      const { meter, table } = fixture;
      const task = await meter.run(hostPairs, { standby: await meter.download(transportTypes) });
      const mark = await table.markAhead();

      await task.setHighWaterMark(mark.percent);
      await table.fillTo(mark.above);

      await expectStandby(fixture, task, 'with the table past the new high-water mark');
    },
  }),

  defineCase({
    id: 'standby/no-packet-lost-in-the-switch',
    title: 'Each packet counts in the current rule set or in the standby one, and not in both',
    level: 'should',
    disturbs: 'others',
    requirements: ['standby.seamless'],
    async run(fixture) {
      const { task, standby } = await taskOnStandby(fixture);

      const flows = [...(await task.ruleSet.flows(['toPDUs'])), ...(await standby.flows(['toPDUs']))];

      const counted = flows.reduce((sum, { toPDUs = 0n }) => sum + Number(toPDUs), 0);
      expectEqual('The sum of packets in the two rule sets', counted, fixture.wire.sent.length);
    },
  }),

  defineCase({
    id: 'standby/time-stamp-is-the-managers',
    title: "The meter's own switch does not move the task's time stamp",
    level: 'should',
    disturbs: 'others',
    requirements: ['flowManagerTimeStamp.last-change'],
    async run(fixture) {
      const { task, mark } = await taskWithStandby(fixture);
      const stamp = await fixture.snmp.get(mib.flowManagerTimeStamp, task.number);
      await fixture.clock.mark();

      await fixture.table.fillTo(mark.above);
      await expectStandby(fixture, task, 'with the table past the high-water mark');

      await expectValue(fixture.snmp, mib.flowManagerTimeStamp, task.number, stamp, 'after the switch');
    },
  }),

  defineCase({
    id: 'standby/exact-flow',
    title: 'A meter may switch at the flow that reaches the mark, or somewhat later',
    level: 'info',
    disturbs: 'others',
    requirements: ['flowManagerHighWaterMark.exact'],
    async run(fixture) {
      const { standby, mark } = await taskOnStandby(fixture);

      const inUse = (await fixture.table.inUse()) - (await standby.flows()).length;

      expectThat(inUse < mark.above, 'It does not check the mark as it makes each flow.');
      fixture.note(`With a mark of ${mark.flows} flows, it switched at ${inUse}.`);
    },
  }),
];
