// Tasks: the rows of flowManagerInfoTable, each of which runs a rule set.
import { meterMib as mib } from '../mib/meter-mib';
import { controlTables, type Rows } from './rows';
import { assign, type Assignment } from './snmp/binding';
import type { SnmpClient } from './snmp/client';
import { readTable } from './snmp/table';

export interface TaskSettings {
  readonly current: number;
  readonly standby?: number;
  /** A percentage of the flow table; 0 turns the check off. */
  readonly highWaterMark?: number;
}

export function taskAssignments(task: number, { current, standby = 0, highWaterMark = 0 }: TaskSettings): Assignment[] {
  return [
    assign(mib.flowManagerCurrentRuleSet, task, current),
    assign(mib.flowManagerStandbyRuleSet, task, standby),
    assign(mib.flowManagerHighWaterMark, task, highWaterMark),
  ];
}

/** Returns the new task's number. */
export function startTask(rows: Rows, settings: TaskSettings): Promise<number> {
  return rows.create(controlTables.task, (task) => taskAssignments(task, settings));
}

export function listTasks(client: SnmpClient) {
  return readTable(client, {
    current: mib.flowManagerCurrentRuleSet,
    standby: mib.flowManagerStandbyRuleSet,
    highWaterMark: mib.flowManagerHighWaterMark,
    owner: mib.flowManagerOwner,
    timeStamp: mib.flowManagerTimeStamp,
    status: mib.flowManagerStatus,
    runningStandby: mib.flowManagerRunningStandby,
  });
}
