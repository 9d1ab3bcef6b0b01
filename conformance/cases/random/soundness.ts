// Whether a meter has any ground to refuse a rule set, whatever packets come.
import { Action } from '../../../mib/enumerations';
import { isVariable, jumps, type Rule, testsNext } from '../../../mib/rule';
import { isZero } from '../../oracle/operands';

/** All that decides where a match can go on from a rule. */
interface State {
  readonly number: number;
  readonly testing: boolean;
  readonly pushed: number;
  readonly gosubs: readonly number[];
  readonly assigned: readonly number[];
}

const PUSHES: readonly number[] = [Action.pushRuleTo, Action.pushRuleToAct, Action.pushPktTo, Action.pushPktToAct];
const POPS: readonly number[] = [Action.popTo, Action.popToAct];
const GOSUBS: readonly number[] = [Action.gosub, Action.gosubAct];
const ASSIGNS: readonly number[] = [Action.assign, Action.assignAct];

/**
 * Takes every test both ways. No path may loop, jump outside, use a variable that it has not assigned, or pop or
 * return with nothing to take.
 */
export function isSound(rules: readonly Rule[]): boolean {
  if (rules.some(({ action, parameter }) => jumps(action) && parameter > rules.length)) return false;
  const sound = new Set<string>();
  const onPath = new Set<string>();

  function isSoundFrom(state: State): boolean {
    if (state.number > rules.length) return true;
    const key = JSON.stringify(state);
    const place = String([state.number, ...state.gosubs]);
    if (sound.has(key)) return true;
    if (onPath.has(place) || state.gosubs.includes(state.number)) return false;
    onPath.add(place);
    const next = statesAfter(rules, state);
    if (!next?.every(isSoundFrom)) return false;
    onPath.delete(place);
    sound.add(key);
    return true;
  }
  return isSoundFrom({ number: 1, testing: true, pushed: 0, gosubs: [], assigned: [] });
}

/** Undefined if the rule goes wrong in this state. */
function statesAfter(rules: readonly Rule[], state: State): State[] | undefined {
  const { selector, mask, action, parameter } = rules[state.number - 1];
  let { pushed, gosubs, assigned } = state;
  const ifTestFails = state.testing && !isZero(mask) ? [{ ...state, number: state.number + 1 }] : [];
  if (ASSIGNS.includes(action)) assigned = [...new Set([...assigned, selector])].sort();
  if (isVariable(selector) && !assigned.includes(selector)) return undefined;
  if (!jumps(action) && action !== Action.return) return ifTestFails;

  let number = parameter;
  if (action === Action.return) {
    number += gosubs.at(-1) ?? Infinity;
    gosubs = gosubs.slice(0, -1);
  }
  if (GOSUBS.includes(action)) gosubs = [...gosubs, state.number];
  if (PUSHES.includes(action)) pushed++;
  if (POPS.includes(action)) pushed--;
  if (pushed < 0 || number > rules.length) return undefined;
  return [...ifTestFails, { number, testing: testsNext(action), pushed, gosubs, assigned }];
}
