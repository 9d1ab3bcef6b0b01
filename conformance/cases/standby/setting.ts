// A task with a standby rule set and a high-water mark just ahead, and what can be expected of it.
import { meterMib as mib } from '../../../mib/meter-mib';
import { TruthValue } from '../../../mib/smi';
import { PATIENCE, SECOND } from '../../fixture/clock';
import { expectValue } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import type { Task } from '../../fixture/handles';
import { hostPairs, transportTypes } from '../../fixture/rule-sets';

/** For a meter that checks its marks once a second, and not as it makes each flow. */
export const ONE_CHECK = 1.1 * SECOND;

export async function taskWithStandby({ meter, table }: Fixture) {
  const mark = await table.markAhead();
  const standby = await meter.download(transportTypes);
  const task = await meter.run(hostPairs, { standby, highWaterMark: mark.percent });
  return { task, standby, mark };
}

export function expectStandby({ snmp, clock }: Fixture, task: Task, when: string): Promise<void> {
  return clock.within(PATIENCE, () =>
    expectValue(snmp, mib.flowManagerRunningStandby, task.number, TruthValue.true, when),
  );
}

export async function expectNoStandby({ snmp, clock }: Fixture, task: Task, when: string): Promise<void> {
  await clock.wait(ONE_CHECK);
  await expectValue(snmp, mib.flowManagerRunningStandby, task.number, TruthValue.false, when);
}

/** The task, after new flows have taken it past its mark. */
export async function taskOnStandby(fixture: Fixture) {
  const setting = await taskWithStandby(fixture);
  await fixture.table.fillTo(setting.mark.above);
  await expectStandby(fixture, setting.task, `with the table past the high-water mark of ${setting.mark.percent}%`);
  return setting;
}
