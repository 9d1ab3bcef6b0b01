// Every state that a rule set can get into if each test may go either way. What is not in it cannot happen.
import { RuleAttribute } from '../../../mib/enumerations';
import { isVariable } from '../../../mib/rule';
import { isGosub } from '../actions';
import {
  afterAction,
  afterFailure,
  type Call,
  type Ending,
  foregone,
  type Instruction,
  isEnding,
  operandIn,
  type Saved,
  START,
  type State,
} from './machine';

/** Subroutines multiply the states: one for each rule, way of getting there, and set of meter variables. */
const MAX_STATES = 300_000;
const MAX_CALL_DEPTH = 64;

export interface Visit {
  readonly state: State;
  readonly instruction: Instruction | undefined;
  readonly from: Visit[];
  readonly to: Visit[];
  /** If the rule's action, or the lack of a rule, ends the attempt. */
  ending?: Ending;
}

/** A queue that never runs out: what is in it is no part of a state here. */
const SOME_QUEUE: Saved = {
  selector: 0,
  mask: 0n,
  value: 0n,
  computed: {},
  get earlier() {
    return SOME_QUEUE;
  },
};

function callsOf(state: State): Call[] {
  const calls = [];
  for (let call = state.calls; call; call = call.earlier) calls.push(call);
  return calls;
}

export class FlowGraph {
  readonly visits: Visit[] = [];
  /** False if the rule set has too many states to list. */
  readonly isWhole: boolean;
  private readonly byKey = new Map<string, Visit>();
  private readonly stackNumbers = new Map<string, number>();
  private readonly numbered = new WeakMap<Call, number>();

  constructor(private readonly instructions: readonly Instruction[]) {
    this.reach(START);
    let isWhole = true;
    for (const visit of this.visits) {
      isWhole = this.visits.length <= MAX_STATES;
      if (!isWhole) break;
      this.follow(visit);
    }
    this.isWhole = isWhole;
  }

  /** The numbers of the rules from which one of the chosen visits can be reached. */
  rulesLeadingTo(isChosen: (visit: Visit) => boolean): Set<number> {
    const found = new Set(this.visits.filter(isChosen));
    for (const visit of found) for (const earlier of visit.from) found.add(earlier);
    return new Set(Array.from(found, ({ state }) => state.ruleNumber));
  }

  /** What is left after taking away, again and again, the visits that lead nowhere. */
  rulesLeadingToLoops(): Set<number> {
    const waysOn = new Map(this.visits.map((visit) => [visit, visit.to.length]));
    const deadEnds = this.visits.filter(({ to }) => to.length === 0);
    for (const visit of deadEnds) {
      for (const earlier of visit.from) {
        const left = (waysOn.get(earlier) ?? 0) - 1;
        waysOn.set(earlier, left);
        if (left === 0) deadEnds.push(earlier);
      }
    }
    return this.rulesLeadingTo((visit) => waysOn.get(visit) !== 0 || visit.ending?.outcome === 'endless');
  }

  private follow(visit: Visit): void {
    const { state, instruction } = visit;
    if (!instruction) {
      visit.ending = { outcome: 'noSuchRule', ruleNumber: state.ruleNumber };
      return;
    }
    const operand = operandIn(state, instruction);
    // Meters differ on the test of a meter variable that was never assigned.
    const isUnassigned = operand.selector === RuleAttribute.null && isVariable(instruction.rule.selector);
    const holds = isUnassigned && state.testing && instruction.mask !== 0n ? undefined : foregone(state, operand);
    if (holds !== true) this.link(visit, afterFailure(state));
    if (holds === false) return;
    const next = afterAction({ ...state, saved: SOME_QUEUE }, instruction);
    if (isEnding(next)) visit.ending = next;
    else if (isGosub(instruction.rule.action) && recurs(state))
      visit.ending = { outcome: 'endless', ruleNumber: state.ruleNumber };
    else this.link(visit, next);
  }

  private link(visit: Visit, state: State): void {
    const next = this.reach(state);
    visit.to.push(next);
    next.from.push(visit);
  }

  private reach(state: State): Visit {
    const key = `${state.ruleNumber} ${state.testing} ${state.variables.join()} ${this.numberOf(state.calls)}`;
    let visit = this.byKey.get(key);
    if (!visit) {
      visit = { state, instruction: this.instructions[state.ruleNumber - 1], from: [], to: [] };
      this.byKey.set(key, visit);
      this.visits.push(visit);
    }
    return visit;
  }

  /** Equal return stacks get the same number. */
  private numberOf(call: Call | undefined): number {
    if (!call) return 0;
    let number = this.numbered.get(call);
    if (number === undefined) {
      const key = `${call.gosub} ${call.variables.join()} ${this.numberOf(call.earlier)}`;
      number = this.stackNumbers.get(key) ?? this.stackNumbers.size + 1;
      this.stackNumbers.set(key, number);
      this.numbered.set(call, number);
    }
    return number;
  }
}

/** A subroutine is followed into itself twice, which reaches all that deeper calls would. */
function recurs(state: State): boolean {
  const calls = callsOf(state);
  return calls.length >= MAX_CALL_DEPTH || calls.filter(({ gosub }) => gosub === state.ruleNumber).length >= 2;
}
