// flowManagerInfoTable
import type { MibObject } from '../../../mib/define';
import { meterMib as mib } from '../../../mib/meter-mib';
import { BLANK_TASK, NO_RULE_SET, type Task } from '../../control/state';
import type { Meter } from '../../meter';
import { type ManagedTable, rowsOf, rowWriter, statusOf, truthOf, truthValue } from '../row-status';
import { sees } from '../scope';
import { columnView, type View } from '../view';
import type { Change, RowWrite } from '../writer';

const RULE_SET_COLUMNS: readonly MibObject[] = [mib.flowManagerCurrentRuleSet, mib.flowManagerStandbyRuleSet];

function assign(row: Task, write: RowWrite, { draft, scope }: Change): Task {
  const named = (column: MibObject<'Integer32'>) => {
    const ruleSet = write.value(column);
    if (ruleSet === undefined || ruleSet === NO_RULE_SET) return ruleSet;
    const canRun = sees(scope, 'ruleSets', ruleSet) && draft.ruleSets.get(ruleSet)?.active;
    return canRun ? ruleSet : write.refuse('inconsistentValue', column);
  };
  return {
    ...row,
    current: named(mib.flowManagerCurrentRuleSet) ?? row.current,
    standby: named(mib.flowManagerStandbyRuleSet) ?? row.standby,
    highWaterMark: write.value(mib.flowManagerHighWaterMark) ?? row.highWaterMark,
    counterWrap: write.value(mib.flowManagerCounterWrap) ?? row.counterWrap,
    owner: write.value(mib.flowManagerOwner) ?? row.owner,
    runningStandby: truthOf(write.value(mib.flowManagerRunningStandby)) ?? row.runningStandby,
  };
}

const table: ManagedTable<Task> = {
  kind: 'tasks',
  rows: (state) => state.tasks,
  status: mib.flowManagerStatus,
  blank: BLANK_TASK,
  isReady: () => true,
  whileActive: [...RULE_SET_COLUMNS, mib.flowManagerHighWaterMark, mib.flowManagerRunningStandby],
  frozenError: 'inconsistentValue',
  takes: (object, value) => (RULE_SET_COLUMNS.includes(object) ? value >= 0 : undefined),
  ruleSetsOf: ({ current, standby }) => [current, standby],
  assign,
};

export function taskViews(meter: Meter): View[] {
  const rows = rowsOf(table, meter);
  const writer = rowWriter(table);
  return [
    columnView(rows, mib.flowManagerCurrentRuleSet, (row) => row.current, writer),
    columnView(rows, mib.flowManagerStandbyRuleSet, (row) => row.standby, writer),
    columnView(rows, mib.flowManagerHighWaterMark, (row) => row.highWaterMark, writer),
    columnView(rows, mib.flowManagerCounterWrap, (row) => row.counterWrap, writer),
    columnView(rows, mib.flowManagerOwner, (row) => row.owner, writer),
    columnView(rows, mib.flowManagerTimeStamp, (row) => row.changed),
    columnView(rows, mib.flowManagerStatus, (row) => statusOf(table, row), writer),
    columnView(rows, mib.flowManagerRunningStandby, (row) => truthValue(row.runningStandby), writer),
  ];
}
