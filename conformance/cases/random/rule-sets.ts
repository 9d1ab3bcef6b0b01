// Random rule sets that every meter must accept: on every path they end, stay inside, and pop only what they pushed.
import { Action } from '../../../mib/enumerations';
import type { Rule } from '../../../mib/rule';
import type { Random } from '../../../traffic-gen/random';
import type { PacketAttributes } from '../../oracle/attributes';
import { always, isAddress, isSavable, Operands, type Test } from './operands';

/** A place in the rule set. Its number is known once the routines are laid out. */
interface Label {
  number: number;
  /** The fewest items that the routine has pushed, on any way here. */
  pushed: number;
}

type Draft = Test & { action: number; parameter: Label | number };

interface Subroutine {
  readonly start: Label;
  /** It returns to one of so many rules after the Gosub. */
  readonly results: number;
}

const MOST_SUBROUTINES = 3;
const newLabel = (): Label => ({ number: 0, pushed: Infinity });

export function randomRuleSet(random: Random, packets: readonly PacketAttributes[]): Rule[] {
  const operands = new Operands(random, packets);
  // A routine calls only those made before it, so no call is recursive.
  const subroutines: Subroutine[] = [];
  const bodies: (Draft | Label)[][] = [];
  for (let left = random.between(0, MOST_SUBROUTINES); left > 0; left--) {
    const subroutine = { start: newLabel(), results: random.between(1, 3) };
    bodies.push([subroutine.start, ...new Routine(random, operands, subroutines, subroutine.results).write()]);
    subroutines.push(subroutine);
  }
  const main = new Routine(random, operands, subroutines, 0).write();
  if (random.chance(0.5)) return layOut([main, ...bodies].flat());
  const start = newLabel();
  return layOut([{ ...always, action: Action.goto, parameter: start }, ...bodies.flat(), start, ...main]);
}

function layOut(items: readonly (Draft | Label)[]): Rule[] {
  const drafts: Draft[] = [];
  for (const item of items) {
    if ('action' in item) drafts.push(item);
    else item.number = drafts.length + 1;
  }
  return drafts.map(({ parameter, ...rule }) => ({
    ...rule,
    parameter: typeof parameter === 'number' ? parameter : parameter.number,
  }));
}

/** The main routine or a subroutine: a row of steps, whose jumps all go forward. */
class Routine {
  private readonly items: (Draft | Label)[] = [];
  /** Where jumps have been aimed that no rule has yet been written for. */
  private readonly ahead: Label[] = [];
  private pushed = 0;

  /** @param results 0 for the main routine. */
  constructor(
    private readonly random: Random,
    private readonly operands: Operands,
    private readonly subroutines: readonly Subroutine[],
    private readonly results: number,
  ) {}

  write(): (Draft | Label)[] {
    const { random, results } = this;
    if (results === 0) for (const test of this.operands.assignments()) this.goOn(test, this.either(Action.assign));
    for (let steps = results === 0 ? random.between(2, 8) : random.between(1, 3); steps > 0; steps--) {
      this.step();
      this.land(0.4);
    }
    do {
      this.land(0.6);
      this.end(always);
    } while (this.ahead.length > 0);
    return this.items;
  }

  private step(): void {
    const { random, operands } = this;
    random.pick([
      () => this.saveFromPacket(operands.addressPair()),
      () => this.saveFromPacket([operands.address()]),
      () => this.saveFromPacket(operands.typePair()),
      () => this.saveIfTestSucceeds(),
      () => this.saveComputed(),
      () => this.choose([operands.test(), operands.test()]),
      () => this.choose([operands.test()]),
      () => this.choose(random.chance(0.5) ? operands.run(random.between(4, 12)) : [operands.test()]),
      () => this.pop(),
      () => this.assign(),
      () => this.call(),
      () => this.call(),
    ])();
  }

  private saveFromPacket(tests: Test[]): void {
    this.goOn(always, Action.gotoAct);
    tests.forEach((test, i) =>
      this.goOn(test, i < tests.length - 1 ? Action.pushPktToAct : this.either(Action.pushPktTo)),
    );
    this.pushed += tests.length;
  }

  private saveIfTestSucceeds(): void {
    this.goOn(this.operands.address(), this.either(this.random.pick([Action.pushRuleTo, Action.pushPktTo])));
  }

  private saveComputed(): void {
    this.goOn(always, Action.gotoAct);
    this.goOn(this.operands.computedValue(), this.either(Action.pushRuleTo));
    this.pushed++;
  }

  /** Tests, each of which leaves the row when it succeeds. Now and then, an earlier jump lands among them. */
  private choose(tests: Test[]): void {
    if (this.random.chance(0.9)) this.goOn(always, Action.goto);
    for (const test of tests) {
      if (this.random.chance(0.35)) this.end(test);
      else this.jump(test);
      this.land(0.08);
    }
  }

  private pop(): void {
    if (this.pushed === 0) return this.saveFromPacket([this.operands.address()]);
    this.goOn(this.random.chance(0.5) ? always : this.operands.test(), this.either(Action.popTo));
    this.pushed--;
  }

  /** Only the main routine assigns, since meters differ on whether Return undoes it. */
  private assign(): void {
    const assignments = this.operands.assignments();
    if (assignments.length === 0 || this.results > 0) return this.saveIfTestSucceeds();
    this.goOn(this.random.pick(assignments), this.either(Action.assign));
  }

  private call(): void {
    const { random, operands } = this;
    if (this.subroutines.length === 0) return this.saveFromPacket(operands.addressPair());
    const { start, results } = random.pick(this.subroutines);
    this.items.push({
      ...(random.chance(0.7) ? always : operands.test()),
      action: this.either(Action.gosub),
      parameter: start,
    });
    for (let result = 1; result < results; result++) {
      if (random.chance(0.3)) this.end(operands.test());
      else this.jump(operands.test());
    }
  }

  private jump(test: Test): void {
    const { random, ahead } = this;
    if (ahead.length === 0 || random.chance(0.6)) ahead.push(newLabel());
    const target = random.pick(ahead);
    target.pushed = Math.min(target.pushed, this.pushed);
    const action = this.either(isSavable(test) && random.chance(0.4) ? Action.pushRuleTo : Action.goto);
    this.items.push({ ...test, action, parameter: target });
  }

  /** Ends the match, or the subroutine. */
  private end(test: Test): void {
    const { random, results } = this;
    if (results > 0 && random.chance(0.8)) {
      this.items.push({ ...test, action: Action.return, parameter: random.between(1, results) });
      return;
    }
    const counts = isSavable(test) ? [Action.count, Action.count, Action.count] : [];
    const countPkt = isAddress(test) ? [Action.countPkt, Action.countPkt] : [];
    const failures = test === always ? [Action.noMatch] : [Action.noMatch, Action.noMatch, Action.ignore];
    this.items.push({ ...test, action: random.pick([...counts, ...countPkt, ...failures]), parameter: 1 });
  }

  /** A rule that goes on to the next. */
  private goOn(test: Test, action: number): void {
    const next = newLabel();
    this.items.push({ ...test, action, parameter: next }, next);
  }

  /** Lets each jump that is still open land here, by chance. */
  private land(chance: number): void {
    for (const label of this.ahead.filter(() => this.random.chance(chance))) {
      this.ahead.splice(this.ahead.indexOf(label), 1);
      this.items.push(label);
      this.pushed = Math.min(this.pushed, label.pushed);
    }
  }

  /** The opcode, or its Act twin, which has the next number. */
  private either(action: number): number {
    return action + this.random.below(2);
  }
}
