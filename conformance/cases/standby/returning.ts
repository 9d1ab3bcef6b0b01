import { meterMib as mib } from '../../../mib/meter-mib';
import { TruthValue } from '../../../mib/smi';
import { tcp, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectValue } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { hostPairs, transportTypes } from '../../fixture/rule-sets';
import { expectStandby, ONE_CHECK, taskOnStandby } from './setting';

export const returningCases = [
  defineCase({
    id: 'standby/manager-switches-back',
    title: 'Setting RunningStandby to false returns a task to its current rule set',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerRunningStandby.switch-back'],
    async run(fixture) {
      const { task, standby } = await taskOnStandby(fixture);
      await task.setHighWaterMark(0); // or it would switch again at once

      await task.setRunningStandby(false);
      const since = await fixture.clock.mark();
      await fixture.wire.send(udp(alice, bob));

      const notRunning = 'The current rule set does not run, though RunningStandby was set to false.';
      await expectFlows(task, [{ source: alice, dest: bob, toPDUs: 1 }], { since, otherwise: notRunning });
      await expectFlows(standby, [], { since, otherwise: 'The standby rule set still runs.' });
    },
  }),

  defineCase({
    id: 'standby/switches-a-second-time',
    title: 'A task that was switched back goes to standby again when it passes its mark',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowManagerHighWaterMark.switches'],
    async run(fixture) {
      const { task } = await taskOnStandby(fixture);
      const higher = await fixture.table.markAhead();
      await task.setHighWaterMark(higher.percent);
      await task.setRunningStandby(false);

      await fixture.table.fillTo(higher.above);

      await expectStandby(fixture, task, 'with the table past the high-water mark for the second time');
    },
  }),

  defineCase({
    id: 'standby/stays-until-told',
    title: 'A task stays on standby when the table empties',
    level: 'should',
    disturbs: 'others',
    requirements: ['flowManagerRunningStandby.until-told'],
    async run(fixture) {
      const { meter, wire, clock, snmp } = fixture;
      const { task } = await taskOnStandby(fixture);

      await meter.setInactivityTimeout(1);
      await meter.waitUntilIdle();
      await clock.wait(ONE_CHECK);
      await wire.send(tcp(alice, bob));

      const when = 'though no manager has switched the task back';
      await expectValue(snmp, mib.flowManagerRunningStandby, task.number, TruthValue.true, when);
    },
  }),

  defineCase({
    id: 'standby/manager-switches-over',
    title: 'Setting RunningStandby to true runs the standby rule set',
    level: 'must',
    requirements: ['flowManagerStandbyRuleSet.runs', 'flowManagerStatus.changes-while-active'],
    async run({ meter, wire }) {
      const standby = await meter.download(transportTypes);
      const task = await meter.run(hostPairs, { standby });

      await task.setRunningStandby(true);
      await wire.send(tcp(alice, bob));

      await expectFlows(standby, [{ sourceTransType: 6, toPDUs: 1 }], {
        otherwise: 'The standby rule set does not run.',
      });
      await expectFlows(task, [], { otherwise: 'The current rule set still runs.' });
    },
  }),
];
