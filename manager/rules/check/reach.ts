// Rules that no packet comes to, and tests that no packet passes.
import { RuleAttribute } from '../../../mib/enumerations';
import { jumps } from '../../../mib/rule';
import { savesPacketValue } from '../actions';
import { ALL_BITS, keyOf, liesWithin } from '../bits';
import type { Findings } from './findings';
import type { FlowGraph, Visit } from './flow-graph';
import type { Instruction } from './machine';

/** That are remembered of one list: enough for every length of prefix. */
const MAX_MASKS = ALL_BITS;

export function checkReach(instructions: readonly Instruction[], { visits }: FlowGraph, findings: Findings): void {
  const reached = new Set(visits.map(({ state }) => state.ruleNumber));
  for (let first = 1; first <= instructions.length; first++) {
    if (reached.has(first) || !reached.has(first - 1)) continue;
    let others = 0;
    while (first + others < instructions.length && !reached.has(first + others + 1)) others++;
    const message = others === 0 ? 'this rule is unreachable' : `this rule and the next ${others} are unreachable`;
    findings.add('warning', first, 'selector', message, 'jump here from somewhere, or remove it');
  }
  checkRepeats(instructions, visits, findings);
}

/** In a list that is entered only at its top, a test can never succeed after one that covers it has failed. */
function checkRepeats(instructions: readonly Instruction[], visits: readonly Visit[], findings: Findings): void {
  const entries = new Set<number>();
  for (const { state, instruction } of visits) {
    if (instruction && jumps(instruction.rule.action)) entries.add(instruction.rule.parameter);
    if (!state.testing) entries.add(state.ruleNumber);
  }
  const masks = new Map<string, { mask: bigint; values: Map<string, number> }>();
  instructions.forEach(({ rule, mask, value }, index) => {
    const number = index + 1;
    if (entries.has(number) || rule.selector !== instructions[index - 1]?.rule.selector || masks.size > MAX_MASKS)
      masks.clear();
    if (rule.selector === RuleAttribute.null || mask === 0n || (savesPacketValue(rule.action) && value === 0n)) return;
    for (const earlier of masks.values()) {
      const covering = liesWithin(earlier.mask, mask) && earlier.values.get(keyOf(value & earlier.mask));
      if (!covering) continue;
      const message = `this test never succeeds, as the rule at ${findings.placeOf(covering, number)} takes its packets`;
      return findings.add('warning', number, 'value', message, 'put the narrower test first, or remove one');
    }
    const group = masks.get(keyOf(mask)) ?? { mask, values: new Map<string, number>() };
    masks.set(keyOf(mask), group);
    group.values.set(keyOf(value), number);
  });
}
