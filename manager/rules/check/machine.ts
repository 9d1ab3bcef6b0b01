// One step of the Pattern Matching Engine (RFC 2722 section 4.4), on states that never change, so that the checker
// can follow both outcomes of a test. The tracer and the checker each decide in their own way whether a test holds.
import { Action, RuleAttribute } from '../../../mib/enumerations';
import { isVariable, jumps, type Rule, testsNext } from '../../../mib/rule';
import { isAssign, isCount, isGosub, isPop, savesPacketValue, savesRuleValue } from '../actions';
import { fixedWidth, isComputed, Matching } from '../attributes';
import { firstOctet, prefix, toBits } from '../bits';
import { isMeasured } from '../measures';

/** A rule with its mask and value as bits. */
export interface Instruction {
  readonly rule: Rule;
  readonly mask: bigint;
  readonly value: bigint;
}

/** The pattern queue, newest first. */
export interface Saved {
  readonly selector: number;
  readonly mask: bigint;
  /** Undefined for the packet's own value. */
  readonly value: bigint | undefined;
  /** Each Class and Kind as this push leaves it. */
  readonly computed: Readonly<Record<number, bigint>>;
  /** For a measure, whose parameters it holds. */
  readonly rule?: Rule;
  readonly earlier: Saved | undefined;
}

/** The return stack, newest first. */
export interface Call {
  readonly gosub: number;
  readonly variables: readonly number[];
  readonly earlier: Call | undefined;
}

export interface State {
  readonly ruleNumber: number;
  readonly testing: boolean;
  /** The attributes that v1 to v5 stand for. */
  readonly variables: readonly number[];
  readonly calls: Call | undefined;
  readonly saved: Saved | undefined;
}

/** All but the first two, and `endless`, count as NoMatch. */
export type Outcome =
  'count' | 'ignore' | 'noMatch' | 'noSuchRule' | 'noSuchAction' | 'emptyStack' | 'emptyQueue' | 'endless';

export interface Ending {
  readonly outcome: Outcome;
  readonly ruleNumber: number;
  readonly saved?: Saved;
}

export type Direction = keyof typeof Matching;

export const START: State = {
  ruleNumber: 1,
  testing: true,
  variables: new Array<number>(RuleAttribute.v5 - RuleAttribute.v1 + 1).fill(RuleAttribute.null),
  calls: undefined,
  saved: undefined,
};

/** An attempt that takes more steps than this is taken never to end. The largest rule set fits four times. */
export const MAX_STEPS = 2 ** 18;

export function instructionsOf(rules: readonly Rule[]): Instruction[] {
  return rules.map((rule) => ({ rule, mask: toBits(rule.mask), value: toBits(rule.value) }));
}

export function isEnding(next: State | Ending): next is Ending {
  return 'outcome' in next;
}

export function isNoMatch({ outcome }: Ending): boolean {
  return outcome !== 'count' && outcome !== 'ignore' && outcome !== 'endless';
}

/** Some managers put a one-octet attribute in the second of an operand's two octets. */
export function usesSecondOctet(selector: number, { mask }: Rule): boolean {
  return mask[0] === 0 && mask[1] > 0 && fixedWidth(selector) === 1;
}

/** What a rule compares or saves in a state: its meter variable looked up, its operand cut to the attribute. */
export function operandIn(state: State, { rule, mask, value }: Instruction) {
  const selector = isVariable(rule.selector) ? state.variables[rule.selector - RuleAttribute.v1] : rule.selector;
  const width = fixedWidth(selector);
  if (width === undefined) return { selector, mask, value };
  const shift = usesSecondOctet(selector, rule) ? 8n : 0n;
  const octets = prefix(8 * width);
  return { selector, mask: (mask << shift) & octets, value: (value << shift) & octets };
}

export type Comparison = ReturnType<typeof operandIn>;

/** The outcome of a test where the packet has no say in it. */
export function foregone(
  state: State,
  { selector, mask, value }: Comparison,
  direction?: Direction,
): boolean | undefined {
  if (!state.testing || selector === RuleAttribute.null || mask === 0n || isMeasured(selector)) return true;
  if ((value & mask) !== value) return false;
  if (direction === undefined) return undefined;
  if (selector === RuleAttribute.matchingStoD) return (firstOctet(Matching[direction]) & mask) === value;
  return isComputed(selector) ? ((state.saved?.computed[selector] ?? 0n) & mask) === value : undefined;
}

export function afterFailure(state: State): State {
  return { ...state, ruleNumber: state.ruleNumber + 1 };
}

/** The attribute number that an Assign gives: the one octet of its value that is not zero. */
export function assignedBy({ value }: Rule): number {
  return value.find((octet) => octet !== 0) ?? RuleAttribute.null;
}

export function afterAction(state: State, instruction: Instruction): State | Ending {
  const { rule } = instruction;
  const { action, parameter } = rule;
  const { ruleNumber, variables, calls } = state;
  const saved = savesRuleValue(action) || savesPacketValue(action) ? pushed(state, instruction) : state.saved;

  if (isCount(action)) return { outcome: 'count', ruleNumber, saved };
  if (action === Action.ignore) return { outcome: 'ignore', ruleNumber };
  if (action === Action.noMatch) return { outcome: 'noMatch', ruleNumber };
  if (action === Action.return) {
    if (!calls) return { outcome: 'emptyStack', ruleNumber };
    return {
      ruleNumber: calls.gosub + parameter,
      testing: false,
      variables: calls.variables,
      calls: calls.earlier,
      saved,
    };
  }
  if (!jumps(action) || action > Action.popToAct) return { outcome: 'noSuchAction', ruleNumber };

  const next = { ruleNumber: parameter, testing: testsNext(action), variables, calls, saved };
  if (isGosub(action)) return { ...next, calls: { gosub: ruleNumber, variables, earlier: calls } };
  if (isPop(action)) return saved ? { ...next, saved: saved.earlier } : { outcome: 'emptyQueue', ruleNumber };
  if (isAssign(action) && isVariable(rule.selector)) {
    return { ...next, variables: variables.with(rule.selector - RuleAttribute.v1, assignedBy(rule)) };
  }
  return next;
}

function pushed(state: State, instruction: Instruction): Saved {
  const { selector, mask, value } = operandIn(state, instruction);
  const earlier = state.saved;
  const computed = earlier?.computed ?? {};
  if (isMeasured(selector)) return { selector, mask, value, computed, rule: instruction.rule, earlier };
  const fromRule = savesRuleValue(instruction.rule.action);
  if (!isComputed(selector)) return { selector, mask, value: fromRule ? value & mask : undefined, computed, earlier };
  const bits = (fromRule ? value : (computed[selector] ?? 0n)) & mask;
  return { selector, mask, value: bits, computed: { ...computed, [selector]: bits }, earlier };
}
