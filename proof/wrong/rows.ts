// RowStatus, in all three tables, and the rows of rule sets.
import { control, flowTable, meter, onWrite, program, rowStatus, rules, ruleSets, tasks } from '../files';
import { fault } from './fault';

const inEachTable = (...names: string[]) =>
  names.flatMap((name) => ['rule-sets', 'tasks', 'readers'].map((area) => `${area}/${name}`)).join(' ');

const statusFaults = [
  fault(
    'rows/waiting-row-reads-5',
    'Leaves createAndWait in the status of a new row',
    inEachTable('create-and-wait', 'not-ready-until-complete'),
    rowStatus.wrap('statusOf', '(table, row) => (row.active ? original(table, row) : RowStatus.createAndWait)'),
  ),
  fault(
    'rows/go-is-wait',
    'Takes createAndGo for createAndWait',
    inEachTable('create-and-go'),
    onWrite('if (status === RowStatus.createAndGo) return asIf(RowStatus.createAndWait);'),
  ),
  fault(
    'rows/created-twice',
    'Makes a row anew that is already there',
    `${inEachTable('cannot-create-twice')} managers/race-for-a-row download-at-once`,
    onWrite('if (creates) rows.delete(number);'),
  ),
  fault(
    'rows/missing-row-activates',
    'Makes a row when a missing one is set to active',
    inEachTable('cannot-activate-missing-row'),
    onWrite('if (!before && status === RowStatus.active) return asIf(RowStatus.createAndWait);'),
  ),
  fault(
    'rows/column-of-nothing',
    'Accepts a column of a missing row, and makes no row',
    inEachTable('column-of-missing-row'),
    onWrite('if (!before && status === undefined) return;'),
  ),
  fault(
    'rows/not-ready-is-written',
    'Accepts notReady from a manager',
    inEachTable('not-ready-cannot-be-written'),
    rowStatus.replace('value === RowStatus.notReady ? false', 'value === RowStatus.notReady ? true'),
  ),
  fault(
    'rows/same-status-refused',
    'Refuses the status that a row already has',
    inEachTable('activate-again', 'out-of-service-again'),
    onWrite(`if (before && status === statusOf(table, before)) write.refuse('inconsistentValue');`),
  ),
  fault(
    'rows/destroy-only-suspends',
    'Leaves a destroyed row in its table',
    inEachTable('destroy-removes-the-row', 'destroy-waiting-row'),
    rowStatus.replace(
      'return rows.delete(number)',
      'return before && rows.set(number, { ...table.blank, owner: before.owner })',
    ),
  ),
  fault(
    'rows/destroy-needs-a-row',
    'Refuses to destroy a row that is not there',
    inEachTable('destroy-missing-row'),
    onWrite(`if (!before && status === RowStatus.destroy) write.refuse('inconsistentValue');`),
  ),
];

const ruleSetFaults = [
  fault(
    'rule-sets/value-reads-as-mask',
    "Serves a rule's mask for its value",
    'download several-at-once',
    rules.replace(`mib.flowRuleMatchedValue, 'value'`, `mib.flowRuleMatchedValue, 'mask'`),
  ),
  fault(
    'rule-sets/one-rule-too-many',
    'Has room for a rule beyond the size',
    'size-bounds-the-rules',
    rules.replace('ruleSet?.rules?.[position - 1]', 'ruleSet?.rules?.[position - 1] ?? ruleSet?.rules?.[position - 2]'),
  ),
  fault(
    'rule-sets/stray-rule-accepted',
    'Accepts a rule of a rule set that is not there',
    'no-rules-without-a-row',
    rules.replace(`write.refuse('inconsistentName')`, 'undefined'),
  ),
  fault(
    'rule-sets/never-shrinks',
    'Accepts a smaller size, and keeps the rules beyond it',
    'resize',
    ruleSets.wrap('resized', '(rules = [], size) => original(rules, Math.max(size, rules.length))'),
  ),
  fault(
    'rule-sets/seven-bit-owner',
    'Keeps only seven bits of each octet of the owner',
    'owner-and-name',
    ruleSets.replace(
      'write.value(mib.flowRuleInfoOwner)',
      'write.value(mib.flowRuleInfoOwner)?.map((octet) => octet & 0x7f)',
    ),
  ),
  fault(
    'rule-sets/stamped-only-at-creation',
    "Never moves a row's time stamp",
    'time-stamp-follows-changes tasks/time-stamp-follows-changes',
    rowStatus.replace('changed: change.now', 'changed: before?.changed ?? change.now'),
    rules.remove(', changed: now'),
  ),
  fault(
    'rule-sets/stamp-is-the-uptime',
    'Serves the present time as every time stamp',
    'time-stamp-ignores-use tasks/time-stamp-ignores-traffic',
    ruleSets.replace('(row) => row.changed', '() => meter.uptime()'),
    tasks.replace('(row) => row.changed', '() => meter.uptime()'),
  ),
  fault(
    'rule-sets/only-255-rules-run',
    'Runs only the first 255 rules',
    'hundreds-of-rules',
    program.wrap('compile', '(rules, ...rest) => original(rules.slice(0, 255), ...rest)'),
  ),
  fault(
    'rule-sets/active-row-changes',
    'Lets an active rule set be renamed',
    'active-row-is-fixed',
    ruleSets.after('whileActive: [', 'mib.flowRuleInfoName'),
  ),
  fault(
    'rule-sets/running-rules-change',
    'Lets the rules of an active rule set be changed',
    'running-rules-are-fixed active-rules-are-fixed random/table-operations',
    rules.replace(`write.refuse('notWritable')`, '{}'),
  ),
  fault(
    'rule-sets/in-use-is-destroyed',
    'Lets a rule set that a task names be taken out of service',
    'current-stays-active',
    ruleSets.remove('current === number ||'),
  ),
  fault(
    'rule-sets/standby-is-destroyed',
    'Guards only the current rule set of a task',
    'standby-stays-active',
    ruleSets.remove('|| standby === number'),
  ),
  fault(
    'rule-sets/built-in-is-destroyed',
    'Lets rule set 1 go once no task runs it',
    'built-in-is-fixed',
    ruleSets.remove('|| number === DEFAULT_RULE_SET'),
  ),
  fault(
    'rule-sets/built-in-never-runs',
    'Does not run rule set 1',
    'built-in-runs',
    control.wrap('Control.runningRuleSets', '() => original().filter((ruleSet) => ruleSet !== DEFAULT_RULE_SET)'),
  ),
  fault(
    'rule-sets/compiled-once',
    'Goes on running the rules that a rule set first had',
    'suspend-and-change',
    meter.wrap(
      'Meter.adopt',
      `(draft) => {
      this.first ??= new Map();
      for (const number of this.first.keys()) if (!draft.ruleSets.get(number)) this.first.delete(number);
      for (const [number, row] of draft.ruleSets.entries()) {
        if (row.active && !this.first.has(number)) this.first.set(number, row.rules);
        if (row.active) draft.ruleSets.set(number, { ...row, rules: this.first.get(number) });
      }
      original(draft);
    }`,
    ),
  ),
  fault(
    'rule-sets/flow-records-of-all',
    "Serves the whole table's flows as a rule set's FlowRecords",
    'flow-records',
    ruleSets.replace('meter.flows.flowsOf(number)', 'meter.flows.size'),
  ),
  fault(
    'rule-sets/rules-outlive-the-row',
    'Still serves the rules of a destroyed rule set',
    'destroy-removes-rules',
    rules.append('const kept = [];'),
    rules.after('rules, changed: now });', 'kept[number] = rules;'),
    rules.replace(
      'control.state.ruleSets.get(ruleSet)?.rules',
      'control.state.ruleSets.get(ruleSet)?.rules ?? kept[ruleSet]',
    ),
  ),
  fault(
    'rule-sets/flows-outlive-the-row',
    'Keeps the flows of a destroyed rule set',
    'destroy-removes-flows number-starts-afresh time-filter/deleted-flow-leaves-no-trace',
    flowTable.wrap('FlowTable.removeRuleSet', '() => {}'),
  ),
  fault(
    'rule-sets/destroy-clears-the-table',
    "Takes other rule sets' flows with a destroyed one",
    'destroy-spares-other-flows managers/one-leaves-the-other-counts-on',
    flowTable.wrap(
      'FlowTable.removeRuleSet',
      '() => { for (let flow = 1; flow < this.end; flow++) if (this.ruleSetAt(flow)) this.remove(flow); }',
    ),
  ),
];

export const rowFaults = [...statusFaults, ...ruleSetFaults];
