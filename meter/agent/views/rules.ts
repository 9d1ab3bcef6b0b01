// flowRuleTable
import type { MibObject } from '../../../mib/define';
import { meterMib as mib } from '../../../mib/meter-mib';
import { MAX_RULE_SET, MAX_RULES, type Rule, Selector } from '../../../mib/rule';
import { labelOf, within } from '../../../mib/smi';
import type { Meter } from '../../meter';
import { mayWriteRow, type Scope, sees } from '../scope';
import type { View } from '../view';
import type { Change, RowWrite, Writer } from '../writer';

function stage(write: RowWrite, { before, draft, now }: Change): void {
  const [number, position] = write.index;
  const ruleSet = draft.ruleSets.get(number);
  const rule = ruleSet?.rules?.[position - 1];
  if (!ruleSet?.rules || !rule) return write.refuse('inconsistentName');
  const found = before.ruleSets.get(number);
  if (found?.active && ruleSet.active) write.refuse('notWritable');

  // One copy serves all the rules that a request sets.
  const rules = ruleSet.rules === found?.rules ? [...ruleSet.rules] : (ruleSet.rules as Rule[]);
  rules[position - 1] = {
    selector: write.value(mib.flowRuleSelector) ?? rule.selector,
    mask: write.value(mib.flowRuleMask) ?? rule.mask,
    value: write.value(mib.flowRuleMatchedValue) ?? rule.value,
    action: write.value(mib.flowRuleAction) ?? rule.action,
    parameter: write.value(mib.flowRuleParameter) ?? rule.parameter,
  };
  draft.ruleSets.set(number, { ...ruleSet, rules, changed: now });
}

const writer: Writer = {
  permits: (scope, [ruleSet]) => mayWriteRow(scope, 'ruleSets', ruleSet),
  couldExist: (index) => index.length === 2 && within(index[0], [1, MAX_RULE_SET]) && within(index[1], [1, MAX_RULES]),
  takes(object, value) {
    if (object === mib.flowRuleSelector) return labelOf(Selector, value) !== undefined;
    // Outside the MIB's range, but RFC 2123's rule sets are full of it.
    return object === mib.flowRuleParameter && value === 0 ? true : undefined;
  },
  stage,
};

export function ruleViews({ control }: Meter): View[] {
  const rulesOf = (ruleSet: number, scope: Scope) =>
    (sees(scope, 'ruleSets', ruleSet) ? control.state.ruleSets.get(ruleSet)?.rules : undefined) ?? [];

  const column = (object: MibObject, field: keyof Rule): View => ({
    object,
    writer,
    get: (index, scope) => (index.length === 2 ? rulesOf(index[0], scope)[index[1] - 1]?.[field] : undefined),
    next([from = 0, after = 0], scope) {
      for (const ruleSet of control.state.ruleSets.numbers) {
        const passed = ruleSet === from ? after : 0;
        const rule = ruleSet >= from ? rulesOf(ruleSet, scope)[passed] : undefined;
        if (rule) return { index: [ruleSet, passed + 1], value: rule[field] };
      }
      return undefined;
    },
  });

  return [
    column(mib.flowRuleSelector, 'selector'),
    column(mib.flowRuleMask, 'mask'),
    column(mib.flowRuleMatchedValue, 'value'),
    column(mib.flowRuleAction, 'action'),
    column(mib.flowRuleParameter, 'parameter'),
  ];
}
