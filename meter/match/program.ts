// A rule set in the form that the engine runs, made once when the rule set starts to run.
import { Action, RuleAttribute } from '../../mib/enumerations';
import { isVariable, jumps, type Rule, testsNext } from '../../mib/rule';
import { type Place, places } from './attributes';
import { type Operand, Operands } from './operand';
import { TestGroup, TESTS_PER_LOOKUP } from './test-group';

/** The opcodes, without their test flag and without whose value they save. */
export const enum Op {
  Ignore,
  NoMatch,
  Count,
  Return,
  Gosub,
  Assign,
  Goto,
  Push,
  Pop,
}

const OPS: Record<number, Op> = {
  [Action.ignore]: Op.Ignore,
  [Action.noMatch]: Op.NoMatch,
  [Action.count]: Op.Count,
  [Action.countPkt]: Op.Count,
  [Action.return]: Op.Return,
  [Action.gosub]: Op.Gosub,
  [Action.gosubAct]: Op.Gosub,
  [Action.assign]: Op.Assign,
  [Action.assignAct]: Op.Assign,
  [Action.goto]: Op.Goto,
  [Action.gotoAct]: Op.Goto,
  [Action.pushRuleTo]: Op.Push,
  [Action.pushRuleToAct]: Op.Push,
  [Action.pushPktTo]: Op.Push,
  [Action.pushPktToAct]: Op.Push,
  [Action.popTo]: Op.Pop,
  [Action.popToAct]: Op.Pop,
};

const SAVING_PACKET: readonly number[] = [Action.countPkt, Action.pushPktTo, Action.pushPktToAct];

/** Rules are counted from 0 here. */
export interface Instruction {
  readonly number: number;
  /** Which of v1 to v5 the rule names, from 0. */
  readonly variable: number | undefined;
  /** Its attribute, unless that is a variable. */
  readonly place: Place;
  readonly asOctet: Operand;
  readonly asString: Operand;
  readonly op: Op;
  readonly savesPacket: boolean;
  readonly testsNext: boolean;
  /** The rule that it jumps to; for Return, the distance from the Gosub. */
  readonly target: number;
  /** The attribute number that an Assign assigns. */
  readonly assigns: number;
  /** The run of tests that it belongs to, if that is hashed. */
  group: TestGroup | undefined;
  /** From 1. The rules of a run that would do the same thing on passing their tests share it. */
  answer: number;
  /** How many ways its test can come out, failure included. */
  answers: number;
}

export interface Program {
  /** The rules, then a NoMatch that takes whatever runs or jumps out of them. */
  readonly instructions: readonly Instruction[];
}

const END: Rule = {
  selector: RuleAttribute.null,
  mask: new Uint8Array(2),
  value: new Uint8Array(2),
  action: Action.noMatch,
  parameter: 1,
};

function targetOf({ action, parameter }: Rule, size: number): number {
  if (!jumps(action)) return parameter;
  return parameter >= 1 && parameter <= size ? parameter - 1 : size;
}

/** All that matters of a rule once its test has passed. */
function effectOf({ number, op, testsNext, target, assigns, asString }: Instruction): string {
  const detail = op === Op.Gosub ? number : op === Op.Assign ? assigns : asString.mask.words.join();
  return `${op} ${testsNext} ${target} ${detail}`;
}

function hashRun(run: Instruction[]): void {
  const masks = new Set(run.map(({ asString }) => asString.mask));
  if (run.length <= TESTS_PER_LOOKUP * masks.size) return;
  const group = new TestGroup(run);
  const answers = new Map<string, number>();
  for (const instruction of run) {
    const effect = effectOf(instruction);
    if (!answers.has(effect)) answers.set(effect, answers.size + 1);
    instruction.answer = answers.get(effect)!;
    instruction.group = group;
  }
  for (const instruction of run) instruction.answers = answers.size + 1;
}

export function compile(rules: readonly Rule[]): Program {
  const operands = new Operands();
  const instructions = [...rules, END].map((rule, number): Instruction => ({
    number,
    variable: isVariable(rule.selector) ? rule.selector - RuleAttribute.v1 : undefined,
    place: places[rule.selector],
    asOctet: operands.ofOctet(rule),
    asString: operands.ofString(rule),
    op: OPS[rule.action],
    savesPacket: SAVING_PACKET.includes(rule.action),
    testsNext: testsNext(rule.action),
    target: targetOf(rule, rules.length),
    // RFC 2722 says the parameter, but that is the next rule. RFC 2123 has it in the value field.
    assigns: rule.value.find((octet) => octet !== 0) ?? RuleAttribute.null,
    group: undefined,
    answer: 1,
    answers: 2,
  }));
  for (let start = 0, end = 1; end <= rules.length; end++) {
    if (end < rules.length && rules[end].selector === rules[start].selector) continue;
    hashRun(instructions.slice(start, end));
    start = end;
  }
  return { instructions };
}
