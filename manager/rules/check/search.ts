// Follows the paths through a rule set that some packet can take, keeping track of what that packet must be like.
import { twinOf } from '../attributes';
import { type Budget, Constraints } from './constraints';
import {
  afterAction,
  afterFailure,
  type Comparison,
  type Direction,
  type Ending,
  foregone,
  type Instruction,
  isEnding,
  MAX_STEPS,
  operandIn,
  START,
  type State,
} from './machine';

/** Steps in one search: about a second's worth. */
const BUDGET = 2_000_000;

export interface Run {
  readonly direction: Direction;
  /** Whether the rules see the packet's source as its dest. */
  readonly exchanged: boolean;
  /** Paths that leave these rules are of no interest. */
  readonly within?: ReadonlySet<number>;
}

/** A test that was taken to hold, and is yet to be followed as failed. */
interface Fork {
  readonly state: State;
  readonly test: Comparison;
  readonly mark: number;
  readonly steps: number;
}

export class Search {
  private readonly budget: Budget = { left: BUDGET };
  readonly constraints = new Constraints(this.budget);

  constructor(private readonly instructions: readonly Instruction[]) {}

  get wasCutShort(): boolean {
    return this.budget.left <= 0;
  }

  /** While an ending is in hand, the constraints are those of its path, so that searches nest. */
  *endings(run: Run): Generator<Ending> {
    const { constraints } = this;
    const start = constraints.mark;
    const forks: Fork[] = [];
    try {
      for (let ending = this.follow(START, 0, run, forks); !this.wasCutShort;) {
        if (ending) yield ending;
        const fork = forks.pop();
        if (!fork) return;
        constraints.backTo(fork.mark);
        constraints.assume(fork.test.selector, fork.test.mask, fork.test.value, false);
        ending = this.follow(afterFailure(fork.state), fork.steps + 1, run, forks);
      }
    } finally {
      constraints.backTo(start);
    }
  }

  /** Goes to the end of one path, taking each open test to hold. */
  private follow(from: State, stepsBefore: number, run: Run, forks: Fork[]): Ending | undefined {
    const { constraints } = this;
    let state = from;
    for (let steps = stepsBefore; steps < MAX_STEPS; steps++) {
      const { ruleNumber } = state;
      if (--this.budget.left <= 0 || run.within?.has(ruleNumber) === false) return undefined;
      const instruction = this.instructions[ruleNumber - 1];
      if (!instruction) return { outcome: 'noSuchRule', ruleNumber };

      const operand = operandIn(state, instruction);
      const { mask, value } = operand;
      const selector = run.exchanged ? twinOf(operand.selector) : operand.selector;
      const holds = foregone(state, operand, run.direction) ?? constraints.settles(selector, mask, value);
      if (holds === undefined) {
        forks.push({ state, test: { selector, mask, value }, mark: constraints.mark, steps });
        constraints.assume(selector, mask, value, true);
      }
      const next = holds === false ? afterFailure(state) : afterAction(state, instruction);
      if (isEnding(next)) return next;
      state = next;
    }
    return { outcome: 'endless', ruleNumber: state.ruleNumber };
  }
}
