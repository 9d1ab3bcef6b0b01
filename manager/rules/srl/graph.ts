// A compiled program as a graph of tests, pushes and ends, and its layout as rules.
// The graph is built from the program's end to its start, so each step is made after those that it leads to.
import { Action, RuleAttribute } from '../../../mib/enumerations';
import { MAX_RULES, type Rule } from '../../../mib/rule';
import type { Span } from '../../../text/source';
import { actForm } from '../actions';
import { isType, MIN_OPERAND, twinOf } from '../attributes';
import { Refusal } from '../problems';
import type { RulePlace } from '../rule-file';
import { operandOf, type Pattern } from './operands';

interface End {
  readonly kind: 'end';
  readonly action: number;
  readonly at: Span;
}

interface Push {
  readonly kind: 'push';
  readonly selector: number;
  readonly pattern: Pattern;
  readonly action: typeof Action.pushRuleTo | typeof Action.pushPktTo;
  readonly then: Step;
}

interface Test {
  readonly kind: 'test';
  readonly selector: number;
  readonly pattern: Pattern;
  readonly action: typeof Action.goto | typeof Action.pushRuleTo;
  readonly then: Step;
  readonly otherwise: Step;
}

export type Step = End | Push | Test;

/** A rule whose jump is not yet a number. */
interface Line extends Omit<Rule, 'parameter'> {
  readonly at: Span;
  readonly target?: Step;
}

/** Above MAX_RULES, as steps that nothing leads to make no rule. */
const MAX_STEPS = 4 * MAX_RULES;

const placeOf = (step: Step): Span => (step.kind === 'end' ? step.at : step.pattern.at);

function tooLarge(at: Span): Refusal {
  const fix = 'shorten the lists, or call long subroutines from fewer places';
  return new Refusal(at, `the program compiles to more than the limit of ${MAX_RULES} rules`, fix);
}

export class Graph {
  private readonly steps: Step[] = [];

  end(action: number, at: Span): Step {
    return this.add({ kind: 'end', action, at });
  }

  /** Saves the pattern's own value, or the packet's under the pattern's mask. */
  push(selector: number, pattern: Pattern, from: 'rule' | 'packet', then: Step): Step {
    const push =
      from === 'rule'
        ? { action: Action.pushRuleTo, pattern }
        : { action: Action.pushPktTo, pattern: { ...pattern, value: 0n } };
    return this.add({ kind: 'push', selector, ...push, then: this.withTwin(selector, push, then) });
  }

  /** Turns a measure on. The pattern is its parameters. */
  measure(selector: number, pattern: Pattern, then: Step): Step {
    return this.add({ kind: 'push', selector, action: Action.pushPktTo, pattern, then });
  }

  test(selector: number, pattern: Pattern, saves: boolean, then: Step, otherwise: Step): Step {
    if (pattern.mask === 0n) return saves ? this.push(selector, pattern, 'rule', then) : then;
    if (!saves) return this.add({ kind: 'test', selector, pattern, action: Action.goto, then, otherwise });
    const push = { action: Action.pushRuleTo, pattern };
    return this.add({ kind: 'test', selector, ...push, then: this.withTwin(selector, push, then), otherwise });
  }

  /** The rules that run the graph from a step, in about the order of the program's text. */
  layOut(start: Step): { rules: Rule[]; places: RulePlace[] } {
    const lines: Line[] = start.kind === 'push' ? [jumpTo(start)] : [];
    const numbers = new Map<Step, number>();
    const wanted = new Set([start]);
    const add = (line: Line) => {
      if (lines.push(line) > MAX_RULES) throw tooLarge(line.at);
      if (line.target) wanted.add(line.target);
    };

    const inOrder = this.steps.toReversed();
    for (const first of inOrder) {
      if (!wanted.has(first) || numbers.has(first)) continue;
      // A failed test falls through to the next rule, so what follows it goes there if it can.
      for (let step: Step | undefined = first; step;) {
        numbers.set(step, lines.length + 1);
        add(lineOf(step));
        const otherwise: Step | undefined = step.kind === 'test' ? step.otherwise : undefined;
        step = otherwise?.kind === 'push' || (otherwise && numbers.has(otherwise)) ? undefined : otherwise;
        if (otherwise && !step) add(jumpTo(otherwise));
      }
    }
    return {
      rules: lines.map(({ selector, mask, value, action, target }) => {
        return { selector, mask, value, action, parameter: (target && numbers.get(target)) ?? 0 };
      }),
      places: lines.map(({ at }) => ({ selector: at, mask: at, value: at, action: at, parameter: at })),
    };
  }

  /** Some meters keep a type for each end of a flow, and would not find the flow again in reverse with only one. */
  private withTwin(selector: number, push: Pick<Push, 'action' | 'pattern'>, then: Step): Step {
    return isType(selector) ? this.add({ kind: 'push', selector: twinOf(selector), ...push, then }) : then;
  }

  private add(step: Step): Step {
    if (this.steps.push(step) > MAX_STEPS) throw tooLarge(placeOf(step));
    return step;
  }
}

function always(at: Span) {
  return { selector: RuleAttribute.null, mask: new Uint8Array(MIN_OPERAND), value: new Uint8Array(MIN_OPERAND), at };
}

/** Only a test is entered with testing on. */
function going(action: number, target: Step): Pick<Line, 'action' | 'target'> {
  return { action: target.kind === 'test' ? action : actForm(action), target };
}

function jumpTo(target: Step): Line {
  return target.kind === 'end' ? lineOf(target) : { ...always(placeOf(target)), ...going(Action.goto, target) };
}

function lineOf(step: Step): Line {
  if (step.kind === 'end') return { ...always(step.at), action: step.action };
  const { selector, pattern, action, then } = step;
  const test = { selector, ...operandOf(pattern), at: pattern.at };
  // Count is not folded in like the others, as it would save the tested attribute.
  const endsHere = action === Action.goto && then.kind === 'end' && then.action !== Action.count;
  return endsHere ? { ...test, action: then.action } : { ...test, ...going(action, then) };
}
