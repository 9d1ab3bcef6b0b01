// Runs one packet through a rule set, as RFC 2722 section 4.3 has a meter do.
import { RuleAttribute } from '../../../mib/enumerations';
import { measureNameOf } from '../../../mib/measures';
import type { Rule } from '../../../mib/rule';
import { isType, twinOf } from '../attributes';
import { isMeasured } from '../measures';
import {
  afterAction,
  afterFailure,
  type Direction,
  type Ending,
  foregone,
  type Instruction,
  isEnding,
  isNoMatch,
  MAX_STEPS,
  operandIn,
  START,
} from './machine';
import { type Packet, reversed, valueIn } from './packet';

export interface TraceStep {
  readonly ruleNumber: number;
  /** With a meter variable looked up. */
  readonly selector: number;
  readonly test: 'holds' | 'fails' | 'not made';
}

export interface Attempt {
  readonly direction: Direction;
  /** With its ends exchanged, in reverse. */
  readonly packet: Packet;
  readonly steps: readonly TraceStep[];
  readonly ending: Ending;
}

export type FlowKey = ReadonlyMap<number, { readonly mask: bigint; readonly value: bigint }>;

/** One attempt, or two if the first did not match. The last one decides. */
export function trace(instructions: readonly Instruction[], packet: Packet): Attempt[] {
  const first = attempt(instructions, packet, 'wireOrder');
  return isNoMatch(first.ending) ? [first, attempt(instructions, reversed(packet), 'reversed')] : [first];
}

export function verdictOf(attempts: readonly Attempt[]): Attempt {
  return attempts[attempts.length - 1];
}

function attempt(instructions: readonly Instruction[], packet: Packet, direction: Direction): Attempt {
  const steps: TraceStep[] = [];
  const ended = (ending: Ending) => ({ direction, packet, steps, ending });
  let state = START;
  while (steps.length < MAX_STEPS) {
    const { ruleNumber } = state;
    const instruction = instructions[ruleNumber - 1];
    if (!instruction) return ended({ outcome: 'noSuchRule', ruleNumber });
    const operand = operandIn(state, instruction);
    const { selector, mask, value } = operand;
    const holds = foregone(state, operand, direction) ?? (valueIn(packet, selector) & mask) === value;
    const result = holds ? 'holds' : 'fails';
    steps.push({ ruleNumber, selector, test: state.testing ? result : 'not made' });
    const next = holds ? afterAction(state, instruction) : afterFailure(state);
    if (isEnding(next)) return ended(next);
    state = next;
  }
  return ended({ outcome: 'endless', ruleNumber: state.ruleNumber });
}

/** The measures that an attempt adds to, each with the rule that pushed it last. */
export function measuresOf({ ending }: Attempt): Map<number, Rule> {
  const pushed = new Map<number, Rule>();
  for (let saved = ending.saved; saved; saved = saved.earlier) {
    const { selector, rule } = saved;
    if (rule && measureNameOf.has(selector) && !pushed.has(selector)) pushed.set(selector, rule);
  }
  return new Map([...pushed].sort(([a], [b]) => a - b));
}

/** What an attempt that ended in Count has saved, in the order of the attributes' numbers. */
export function flowKeyOf({ packet, ending }: Attempt): FlowKey {
  const key = new Map<number, { mask: bigint; value: bigint }>();
  for (let saved = ending.saved; saved; saved = saved.earlier) {
    const { selector, mask } = saved;
    if (key.has(selector) || selector === RuleAttribute.null || selector === RuleAttribute.matchingStoD) continue;
    if (isMeasured(selector)) continue;
    const entry = { mask, value: saved.value ?? valueIn(packet, selector) & mask };
    key.set(selector, entry);
    if (isType(selector)) key.set(twinOf(selector), entry);
  }
  return new Map([...key].sort(([a], [b]) => a - b));
}
