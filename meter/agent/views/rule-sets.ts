// flowRuleSetInfoTable
import { meterMib as mib } from '../../../mib/meter-mib';
import { MAX_RULE_SET, MAX_RULES, type Rule } from '../../../mib/rule';
import { BLANK_RULE, BLANK_RULE_SET, DEFAULT_RULE_SET, type RuleSet } from '../../control/state';
import type { Meter } from '../../meter';
import { type ManagedTable, rowsOf, rowWriter, statusOf, truthOf, truthValue } from '../row-status';
import { columnView, type View } from '../view';
import type { Change, RowWrite } from '../writer';

/** In all rule sets together. */
const MAX_RULES_IN_ALL = 500_000;

function resized(rules: readonly Rule[] = [], size: number): Rule[] {
  return Array.from({ length: size }, (_, i) => rules[i] ?? BLANK_RULE);
}

function assign(row: RuleSet, write: RowWrite, { before, draft }: Change): RuleSet {
  const [number] = write.index;
  const size = write.value(mib.flowRuleInfoSize);
  if (size !== undefined) {
    const others = draft.ruleSets.entries().filter(([other]) => other !== number);
    const inAll = others.reduce((sum, [, { rules = [] }]) => sum + rules.length, size);
    if (inAll > MAX_RULES_IN_ALL) write.refuse('resourceUnavailable', mib.flowRuleInfoSize);
  }
  const staysReady = row.rulesReady && !before.ruleSets.get(number)?.active;
  return {
    ...row,
    rules: size === undefined ? row.rules : resized(row.rules, size),
    owner: write.value(mib.flowRuleInfoOwner) ?? row.owner,
    name: write.value(mib.flowRuleInfoName) ?? row.name,
    rulesReady: row.active || (truthOf(write.value(mib.flowRuleInfoRulesReady)) ?? staysReady),
  };
}

function leaveService(write: RowWrite, { draft, checks }: Change): void {
  const [number] = write.index;
  // Later, as the same request may stop the tasks that name it.
  checks.push(() => {
    const isNamed = draft.tasks.values().some(({ current, standby }) => current === number || standby === number);
    if (isNamed || number === DEFAULT_RULE_SET) write.refuse('inconsistentValue', mib.flowRuleInfoStatus);
  });
}

const table: ManagedTable<RuleSet> = {
  kind: 'ruleSets',
  rows: (state) => state.ruleSets,
  highestIndex: MAX_RULE_SET,
  status: mib.flowRuleInfoStatus,
  blank: BLANK_RULE_SET,
  isReady: ({ rules, owner }) => rules !== undefined && owner !== undefined,
  whileActive: [],
  frozenError: 'notWritable',
  takes: (object, value) => (object === mib.flowRuleInfoSize ? value >= 0 && value <= MAX_RULES : undefined),
  assign,
  leaveService,
};

export function ruleSetViews(meter: Meter): View[] {
  const rows = rowsOf(table, meter);
  const writer = rowWriter(table);
  return [
    columnView(rows, mib.flowRuleInfoSize, (row) => row.rules?.length, writer),
    columnView(rows, mib.flowRuleInfoOwner, (row) => row.owner, writer),
    columnView(rows, mib.flowRuleInfoTimeStamp, (row) => row.changed),
    columnView(rows, mib.flowRuleInfoStatus, (row) => statusOf(table, row), writer),
    columnView(rows, mib.flowRuleInfoName, (row) => row.name, writer),
    columnView(rows, mib.flowRuleInfoRulesReady, (row) => truthValue(row.rulesReady), writer),
    columnView(rows, mib.flowRuleInfoFlowRecords, (_, number) => meter.flows.flowsOf(number)),
  ];
}
