// Compiles SRL's statements into a graph. Each is given the step that follows it, and gives its own first step.
// A subroutine is compiled anew at each CALL, as meters differ on how deep Gosubs go and on what Return restores.
import { Action, RuleAttribute } from '../../../mib/enumerations';
import { didYouMean } from '../../../text/suggest';
import { isComputed } from '../attributes';
import { liesWithin, toOctets } from '../bits';
import { isMeasured, refuseRsvp } from '../measures';
import { printValue } from '../print';
import { Mistake, type Problems, Refusal } from '../problems';
import { quote, type Token } from '../scanner';
import { type Condition, Conditions, isSavable, wholeOctet } from './conditions';
import type { Graph, Step } from './graph';
import { parametersOf, type Pattern, patternOf } from './operands';
import {
  type Branch,
  type Call,
  type Expression,
  type Program,
  type Save,
  srlAttributes,
  type Statement,
  type Subroutine,
  type WrittenOperand,
} from './syntax';

const MAX_CALL_DEPTH = 16;

/** Statements and operands, with each CALL counted in full. */
const MAX_WORK = 1_000_000;

const END_ACTIONS = { count: Action.count, ignore: Action.ignore, nomatch: Action.noMatch };

interface Scope {
  /** The attribute that each parameter stands for. */
  readonly args: ReadonlyMap<string, number>;
  /** The step after each compound statement that can be left by EXIT. */
  readonly exits: ReadonlyMap<string, Step>;
  readonly returnTo: (number: number | undefined) => Step;
  readonly callers: readonly Subroutine[];
  /** The outermost CALL, to blame if the program grows too large. */
  readonly origin?: Token;
}

export class Statements {
  private readonly conditions: Conditions;
  private readonly called = new Set<Subroutine>();
  private readonly variablesRead = new Map<number, Token>();
  private work = 0;

  constructor(
    private readonly program: Program,
    private readonly graph: Graph,
    private readonly problems: Problems,
    setNumber: number | undefined,
  ) {
    this.conditions = new Conditions(graph, setNumber);
  }

  /** Gives the program's first step. */
  compile(end: Step): Step {
    let start = this.statement(this.program.body, end, {
      args: new Map(),
      exits: new Map(),
      returnTo: () => end,
      callers: [],
    });
    // A meter may carry a variable over from the first attempt at a packet into the second.
    for (const [selector, at] of this.variablesRead)
      start = this.graph.push(selector, wholeOctet(at, 0), 'rule', start);
    for (const subroutine of this.program.subroutines.values()) {
      const { name } = subroutine;
      if (!this.called.has(subroutine))
        this.problems.warn(name, `${quote(name)} is never called`, 'call it or remove it');
    }
    return start;
  }

  private statement(statement: Statement, next: Step, scope: Scope): Step {
    this.spend(scope);
    return this.problems.attempt(() => this.translate(statement, next, scope)) ?? next;
  }

  private translate(statement: Statement, next: Step, scope: Scope): Step {
    switch (statement.kind) {
      case 'block': {
        const { label, body } = statement;
        const inner = label ? { ...scope, exits: new Map(scope.exits).set(label.key, next) } : scope;
        return body.reduceRight((after, each) => this.statement(each, after, inner), next);
      }
      case 'if': {
        const last = this.statement(statement.otherwise, next, scope);
        return statement.branches.reduceRight((otherwise, branch) => this.branch(branch, next, otherwise, scope), last);
      }
      case 'save':
        return this.save(statement, next, scope);
      case 'store': {
        const { subject, value } = statement;
        const selector = this.lookUp(subject, scope);
        if (isComputed(selector))
          return this.graph.push(selector, patternOf(selector, subject, { value }), 'rule', next);
        throw new Mistake(subject, `${quote(subject)} is not a variable`, 'STORE sets a Class or a Kind; use SAVE');
      }
      case 'call':
        return this.call(statement, next, scope);
      case 'exit':
        return scope.exits.get(statement.label.key) ?? next;
      case 'return':
        return scope.returnTo(statement.number);
      default:
        return this.graph.end(END_ACTIONS[statement.kind], statement.at);
    }
  }

  private branch({ condition, saves, body }: Branch, next: Step, otherwise: Step, scope: Scope): Step {
    const then = this.statement(body, next, scope);
    const resolved = this.resolve(condition, scope);
    const compile = () => this.conditions[saves ? 'testAndSave' : 'test'](resolved, then, otherwise);
    return this.problems.attempt(compile) ?? otherwise;
  }

  private resolve(expression: Expression, scope: Scope): Condition {
    if (expression.kind !== 'test') {
      return { kind: expression.kind, parts: expression.parts.map((part) => this.resolve(part, scope)) };
    }
    const { subject, operands } = expression;
    this.spend(scope, operands.length);
    const selector = this.problems.attempt(() => this.lookUp(subject, scope));
    if (selector === undefined) return { kind: 'or', parts: [] };
    if (isComputed(selector)) this.variablesRead.set(selector, subject);
    const patterns = operands.flatMap(
      (each) => this.problems.attempt(() => this.tested(selector, subject, each)) ?? [],
    );
    return { kind: 'test', at: subject, selector, patterns };
  }

  /** Gives nothing for an operand that no packet can match. */
  private tested(selector: number, subject: Token, operand: WrittenOperand): Pattern | undefined {
    if (isMeasured(selector))
      throw new Mistake(subject, `${quote(subject)} is a measure, which cannot be tested`, 'SAVE turns it on');
    const pattern = patternOf(selector, subject, operand);
    const { mask, value, length, at } = pattern;
    if (mask === 0n || liesWithin(value, mask)) return { ...pattern, value: value & mask };
    const fix = `write ${printValue(selector, toOctets(value & mask, length))}, or widen the mask`;
    this.problems.warn(at, `${quote(at)} has bits outside its mask, so it never matches`, fix);
    return undefined;
  }

  private save(save: Save, next: Step, scope: Scope): Step {
    const selector = this.lookUp(save.subject, scope);
    if (selector === RuleAttribute.matchingStoD) {
      throw new Mistake(save.subject, 'MatchingStoD cannot be saved', 'test it, and STORE a variable');
    }
    if (isMeasured(selector)) return this.graph.measure(selector, parametersOf(selector, save), next);
    const pattern = patternOf(selector, save.subject, save);
    if (!isSavable(selector)) return next;
    if (isComputed(selector) && !save.value) this.variablesRead.set(selector, save.subject);
    return this.graph.push(
      selector,
      { ...pattern, value: pattern.value & pattern.mask },
      save.value ? 'rule' : 'packet',
      next,
    );
  }

  private call(call: Call, next: Step, scope: Scope): Step {
    const targets = new Map<number | undefined, Step>();
    for (const { numbers, body } of call.returns.toReversed()) {
      const target = this.statement(body, next, scope);
      for (const number of numbers) targets.set(number, target);
    }
    const subroutine = this.subroutineOf(call.name, scope);
    return this.statement(subroutine.body, next, {
      args: this.bind(call, subroutine, scope),
      exits: new Map(),
      returnTo: (number) => targets.get(number) ?? next,
      callers: [...scope.callers, subroutine],
      origin: scope.origin ?? call.name,
    });
  }

  private subroutineOf(name: Token, { callers }: Scope): Subroutine {
    const { subroutines } = this.program;
    const subroutine = subroutines.get(name.key);
    if (!subroutine) {
      const fix = didYouMean(name.text, subroutines.keys(), 'declare it with SUBROUTINE');
      throw new Mistake(name, `there is no subroutine ${quote(name)}`, fix);
    }
    this.called.add(subroutine);
    if (callers.includes(subroutine)) {
      throw new Mistake(name, `${quote(name)} calls itself, which a meter cannot be relied on to run`, 'write it out');
    }
    if (callers.length >= MAX_CALL_DEPTH) {
      throw new Refusal(name, `CALLs are nested deeper than the limit of ${MAX_CALL_DEPTH}`, 'nest fewer');
    }
    return subroutine;
  }

  private bind({ name, args }: Call, { parameters }: Subroutine, scope: Scope): Map<string, number> {
    this.spend(scope, args.length);
    if (args.length !== parameters.length) {
      const list = parameters.map((parameter) => parameter.name.text).join(', ');
      throw new Mistake(name, `this CALL gives ${args.length} parameters, not ${parameters.length}`, `give (${list})`);
    }
    const bound = parameters.map(({ name, isVariable }, index): [string, number] => {
      const selector = this.lookUp(args[index], scope);
      if (isComputed(selector) === isVariable) return [name.key, selector];
      const [kind, fix] = isVariable
        ? ['a VARIABLE', 'give a Class or a Kind']
        : ['an ADDRESS', "give one of the packet's attributes"];
      throw new Mistake(args[index], `the parameter ${quote(name)} is ${kind}, and ${quote(args[index])} is not`, fix);
    });
    return new Map(bound);
  }

  private lookUp(name: Token, { args }: Scope): number {
    const selector = args.get(name.key) ?? srlAttributes.find(name.key);
    if (selector !== undefined) return selector;
    refuseRsvp(name);
    const fix = didYouMean(
      name.text,
      [...args.keys(), ...srlAttributes.spellings],
      'docs/rules.md lists the attributes',
    );
    throw new Mistake(name, `${quote(name)} is not an attribute, a variable or a parameter`, fix);
  }

  /** Outside a CALL, the limit on tokens has bounded the work already. */
  private spend({ origin }: Scope, amount = 1): void {
    if (!origin || (this.work += amount) <= MAX_WORK) return;
    const message = `the program is too large: its CALLs come to over ${MAX_WORK} statements and operands`;
    throw new Refusal(origin, message, 'call long subroutines from fewer places');
  }
}
