// The trials that are one step simpler than a given one.
import { Action } from '../../../mib/enumerations';
import { jumps, type Rule } from '../../../mib/rule';
import { predict } from '../../oracle/oracle';
import { always } from './operands';
import { stretches } from './shrink';
import { isSound } from './soundness';
import type { Trial } from './trial';

/** Each has fewer packets, fewer rules or plainer rules, and is as fair to a meter as the first was. */
export function* simplerTrials({ rules, packets }: Trial): Generator<Trial> {
  const isSettled = (trial: Trial) => predict(trial.rules, trial.packets).open.length === 0;
  for (const [start, size] of stretches(packets.length)) {
    const trial = { rules, packets: packets.toSpliced(start, size) };
    if (trial.packets.length > 0 && isSettled(trial)) yield trial;
  }
  for (const simpler of simplerRuleSets(rules)) {
    const trial = { rules: simpler, packets };
    if (simpler.length > 0 && isSound(simpler) && isSettled(trial)) yield trial;
  }
}

function* simplerRuleSets(rules: readonly Rule[]): Generator<Rule[]> {
  for (const [start, size] of stretches(rules.length)) yield without(rules, start, size);
  for (const [i, rule] of rules.entries()) {
    for (const plainer of plainerRules(rule, i + 1)) yield rules.with(i, plainer);
  }
}

/** Jumps into the stretch go to the rule after it. */
function without(rules: readonly Rule[], start: number, size: number): Rule[] {
  const renumbered = (number: number) => (number <= start ? number : Math.max(start + 1, number - size));
  return rules
    .toSpliced(start, size)
    .map((rule) => (jumps(rule.action) ? { ...rule, parameter: renumbered(rule.parameter) } : rule));
}

/** Changes that may leave other rules with nothing to do. None can be undone by another. */
function* plainerRules(rule: Rule, number: number): Generator<Rule> {
  const { selector, action, parameter } = rule;
  if (action !== Action.count) yield { ...rule, action: Action.count, parameter: 1 };
  if (selector !== always.selector) yield { ...rule, ...always };
  if (action === Action.return && parameter > 1) yield { ...rule, parameter: parameter - 1 };
  if (action === Action.gosub || action === Action.gosubAct) {
    yield { ...rule, action: action - Action.gosub + Action.goto };
  } else if (jumps(action) && parameter > number + 1) {
    yield { ...rule, parameter: number + 1 };
  }
}
