// The Pattern Matching Engine, as RFC 2722 section 4.4 describes it.
import { TruthValue } from '../../mib/smi';
import { Form, type Place, placeInPacket, places } from './attributes';
import { passes } from './operand';
import { computedValue, type Pattern } from './pattern-queue';
import { type Instruction, Op, type Program } from './program';
import type { Subject } from './subject';
import { FAILED } from './test-group';

export const enum Match {
  Ignore,
  NoMatch,
  Success,
  /** The attempt passed one of the limits below, so the rule set is taken not to end. */
  GaveUp,
}

/** The steps of one attempt. A step is a rule, or a hashed run of tests. */
export const stepLimit = (rules: number) => 4096 + 8 * rules;
export const MAX_CALL_DEPTH = 256;
export const MAX_QUEUE_LENGTH = 1024;

/** A test that looked at the packet, and how it came out. */
export interface Question {
  readonly rule: Instruction;
  readonly place: Place;
  /** The attribute's place in the packet's values. */
  readonly at: number;
  /** The attribute's, in this packet. */
  readonly length: number;
  readonly answer: number;
}

export interface Attempt {
  readonly match: Match;
  /** After a success, it describes the flow key. */
  readonly queue: readonly Pattern[];
  /** Any packet with addresses of these lengths that gives the same answers fares the same. */
  readonly questions: readonly Question[];
  readonly steps: number;
}

interface Call {
  readonly gosub: number;
  readonly variables: readonly number[];
}

/** The rule whose test passes: this one, or a later one of its hashed run. Else FAILED. */
function test(rule: Instruction, subject: Subject): number {
  if (rule.group) return rule.group.search(subject, rule.number);
  return passes(subject, subject.length === 1 ? rule.asOctet : rule.asString) ? rule.number : FAILED;
}

/** How a test comes out: 0 if it fails. Rules of one run that would do the same thing give the same answer. */
export function answerOf({ instructions }: Program, rule: Instruction, subject: Subject): number {
  const passed = test(rule, subject);
  return passed === FAILED ? 0 : instructions[passed].answer;
}

/** @param reversed Whether to take the packet's destination as the source. */
export function attempt(program: Program, packet: Int32Array, reversed: boolean, subject: Subject): Attempt {
  const { instructions } = program;
  const end = instructions.length - 1;
  const queue: Pattern[] = [];
  const calls: Call[] = [];
  const questions: Question[] = [];
  let variables: readonly number[] = [0, 0, 0, 0, 0];
  let next = 0;
  let testing = true;
  let steps = 0;
  const stop = (match: Match): Attempt => ({ match, queue, questions, steps });

  while (++steps <= stepLimit(end)) {
    let rule = instructions[next];
    const place = placeInPacket(rule.variable === undefined ? rule.place : places[variables[rule.variable]], packet);
    const at = reversed ? place.reverse : place.forward;
    const isInPacket = place.form >= Form.Octet;
    if (isInPacket) subject.read(packet, place, at);
    else if (place.form === Form.Computed) subject.setOctet(computedValue(queue, place));
    else if (place.form === Form.MatchingStoD) subject.setOctet(reversed ? TruthValue.false : TruthValue.true);
    else subject.setZeros(place.detail);

    if (testing) {
      const passed = test(rule, subject);
      const answer = passed === FAILED ? 0 : instructions[passed].answer;
      if (isInPacket) questions.push({ rule, place, at, length: subject.length, answer });
      if (passed === FAILED) {
        next = rule.group?.end ?? next + 1;
        continue;
      }
      rule = instructions[passed];
    }

    next = rule.target;
    switch (rule.op) {
      case Op.Ignore:
        return stop(Match.Ignore);
      case Op.NoMatch:
        return stop(Match.NoMatch);
      case Op.Count:
      case Op.Push: {
        if (queue.length === MAX_QUEUE_LENGTH) return stop(Match.GaveUp);
        const { mask, value } = subject.length === 1 ? rule.asOctet : rule.asString;
        // After a test that passed, the rule's value is the packet's. Taking the packet's lets a whole run of such
        // rules share one answer.
        const savesSubject = (rule.savesPacket || testing) && place.form !== Form.Measure;
        const saved = !savesSubject ? value : isInPacket ? undefined : subject.words.slice();
        queue.push({ place, length: subject.length, mask, value: saved });
        if (rule.op === Op.Count) return stop(Match.Success);
        break;
      }
      case Op.Pop:
        if (!queue.pop()) return stop(Match.NoMatch);
        break;
      case Op.Assign:
        if (rule.variable !== undefined) variables = variables.with(rule.variable, rule.assigns);
        break;
      case Op.Gosub:
        if (calls.push({ gosub: rule.number, variables }) > MAX_CALL_DEPTH) return stop(Match.GaveUp);
        break;
      case Op.Return: {
        const call = calls.pop();
        if (!call) return stop(Match.NoMatch);
        // A subroutine may assign the variables, and its caller gets its own back (RFC 2123 section 3.3).
        variables = call.variables;
        next = Math.min(call.gosub + rule.target, end);
        break;
      }
      case Op.Goto:
    }
    testing = rule.testsNext;
  }
  return stop(Match.GaveUp);
}
