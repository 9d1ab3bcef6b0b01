// What in a meter's state should make its user doubt the figures.
import type { MeterStatus } from '../../manager/status/status';
import { counted, dateAndTime } from '../page/units';
import { ruleSetLabel, ruleSetRunBy } from './choice';
import type { Snapshot } from './watch';

export interface Alert {
  readonly level: 'warning' | 'bad';
  readonly text: string;
}

const MOST_NAMED = 3;

export const tableUse = ({ flowTable }: MeterStatus) => flowTable.activeFlows / (flowTable.maxFlows || 1);

export const tasksOnStandby = ({ tasks }: MeterStatus) =>
  tasks.filter(({ status, runningStandby }) => status === 'active' && runningStandby);

/** The worst first. */
export function alertsOf({ time, status, ruleSet, newlyLost, failure }: Snapshot): Alert[] {
  const alerts: Alert[] = [];
  const add = (level: Alert['level'], text: string) => alerts.push({ level, text });
  if (failure !== undefined) {
    add('bad', `Not read since ${dateAndTime(time)} UTC, and still trying: ${failure}`);
    return alerts;
  }
  if (status.flowTable.floodMode) add('bad', 'The meter is in flood mode: new flows may go uncounted.');
  if (newlyLost > 0) add('bad', `The meter lost ${counted(newlyLost, 'packet')} in the last interval.`);
  for (const { number } of tasksOnStandby(status).slice(0, MOST_NAMED)) {
    add('warning', `Task ${number} passed its high-water mark and is on standby.`);
  }
  if (status.tasks.length > 0 && !status.tasks.some((task) => ruleSetRunBy(task) === ruleSet.number)) {
    add('warning', `No task runs ${ruleSetLabel(ruleSet)}, so its flows stand still.`);
  }
  for (const { number, sampleRate } of status.interfaces
    .filter((each) => (each.sampleRate ?? 1) !== 1)
    .slice(0, MOST_NAMED)) {
    const what =
      sampleRate === 0 ? 'is not metered' : `samples 1 packet in ${sampleRate}, and counts are not scaled up`;
    add('warning', `Interface ${number} ${what}.`);
  }
  return alerts;
}
