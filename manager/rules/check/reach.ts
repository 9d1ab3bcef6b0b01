// Rules that no packet comes to, and tests that no packet passes.
import { RuleAttribute } from '../../../mib/enumerations';
import { jumps } from '../../../mib/rule';
import { savesPacketValue } from '../actions';
import { isComputed } from '../attributes';
import { ALL_BITS, keyOf, liesWithin } from '../bits';
import type { Findings } from './findings';
import type { FlowGraph, Visit } from './flow-graph';
import type { Instruction } from './machine';

/** That are remembered of one list: enough for every length of prefix. */
const MAX_MASKS = ALL_BITS;

export function checkReach(instructions: readonly Instruction[], { visits }: FlowGraph, findings: Findings): void {
  const reached = new Map(visits.map((visit) => [visit.state.ruleNumber, visit]));
  for (let first = 2; first <= instructions.length; first++) {
    const before = reached.get(first - 1);
    if (reached.has(first) || !before) continue;
    let count = 1;
    while (first + count <= instructions.length && !reached.has(first + count)) count++;
    const message = count === 1 ? 'this rule is unreachable' : `${count} rules from here on are unreachable`;
    const jump = jumpPastTest(before);
    const fix = jump
      ? `the jump at ${findings.placeOf(jump.state.ruleNumber, first)} skips the test before this: drop its Act`
      : 'jump here from somewhere, or remove it';
    findings.add('warning', first, 'selector', message, fix);
  }
  checkRepeats(instructions, visits, findings);
}

/** The jump that turns testing off for a rule which was plainly written to be tested. */
function jumpPastTest({ state, instruction, from }: Visit): Visit | undefined {
  if (state.testing || !instruction || instruction.mask === 0n || instruction.value === 0n) return undefined;
  return isComputed(instruction.rule.selector)
    ? undefined
    : from.find((each) => jumps(each.instruction?.rule.action ?? 0));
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
