// What `runConformance` and the Jest adapter both take.
import type { Case } from '../conformance/case';
import { commandFor } from '../conformance/runner/again';
import { type Plan, planRun } from '../conformance/runner/plan';
import { type SessionOptions, USUAL_SEED } from '../conformance/runner/session';
import { loadTarget } from '../conformance/targets/load';
import { UserError } from '../text/user-error';

/** Each is as the flag of `meterkit conform` with the same name. */
export interface SuiteOptions {
  readonly target?: string;
  /** Your own, which follow the kit's. */
  readonly cases?: readonly Case[];
  readonly run?: readonly string[];
  readonly skip?: readonly string[];
  readonly strict?: boolean;
  /** A file, or the patterns themselves. */
  readonly knownFailing?: string | readonly string[];
  /** Such as `2/4`. */
  readonly shard?: string;
  readonly seed?: number;
  readonly jobs?: number;
  /** A folder. Without it, no evidence is written to disk. */
  readonly evidence?: string;
}

function checkWhole(name: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return;
  throw new UserError(`${name} is ${value}: give a whole number, ${least} or more`);
}

export function prepare(options: SuiteOptions): Plan & SessionOptions {
  const { target = 'process', cases: ownCases = [], seed = USUAL_SEED, jobs, evidence } = options;
  checkWhole('seed', seed, 0);
  checkWhole('jobs', jobs, 1);
  // No command can name a case that lives in the user's program.
  const again = (id: string) => (ownCases.some((one) => one.id === id) ? undefined : commandFor(id, { target, seed }));
  const loaded = loadTarget(target);
  return {
    ...planRun({ ...options, target: loaded, ownCases }),
    target: loaded,
    seed,
    jobs,
    evidence,
    again,
  };
}
