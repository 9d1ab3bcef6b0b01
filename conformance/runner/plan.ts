// From what a user asks for, by flags or through the library, to the cases of a run and the policy that judges it.
import { UserError } from '../../text/user-error';
import { areaOf, type Case } from '../case';
import { withTrials } from '../cases/random/cases';
import { suite } from '../cases/suite';
import { exportSuite } from '../export/cases/suite';
import { type AnyTarget, isExporter } from '../export/target';
import type { Policy } from '../report/gate';
import { readKnownFailing } from '../report/known-failing';
import type { Shard } from '../report/report';
import { matches, selectCases } from './select';
import { takeShard } from './shard';

export interface Request {
  /** An exporter has a suite of its own. */
  readonly target?: AnyTarget;
  /** Cases to run in place of the kit's suite. */
  readonly suite?: readonly Case[];
  /** The user's cases, which follow the kit's. */
  readonly ownCases?: readonly Case[];
  readonly run?: readonly string[];
  readonly skip?: readonly string[];
  readonly trials?: number;
  readonly shard?: string;
  readonly strict?: boolean;
  /** A file, or the patterns themselves. */
  readonly knownFailing?: string | readonly string[];
}

export interface Plan {
  readonly cases: readonly Case[];
  readonly shard?: Shard;
  readonly policy: Policy;
}

/** The kit's areas are its alone, so that no later case of the kit can take a user's id. */
function checkIds(ownCases: readonly Case[], kitCases: readonly Case[]): void {
  const kitAreas = new Set(kitCases.map(({ id }) => areaOf(id)));
  const seen = new Set<string>();
  for (const { id } of ownCases) {
    const folded = id.toLowerCase();
    if (kitAreas.has(areaOf(folded))) {
      throw new UserError(`the case ${id} is in one of the kit's areas: start its id with a name of your own`);
    }
    if (seen.has(folded)) throw new UserError(`two cases have the id ${id}: give each its own`);
    seen.add(folded);
  }
}

export function planRun(request: Request): Plan {
  const { target, ownCases = [], strict = false, knownFailing: listed = [] } = request;
  const kitCases = request.suite ?? (target && isExporter(target) ? exportSuite : withTrials(suite, request.trials));
  checkIds(ownCases, kitCases);
  const all = [...kitCases, ...ownCases];
  const cases = selectCases(all, request.run, request.skip);
  const knownFailing = typeof listed === 'string' ? readKnownFailing(listed) : listed;
  const unmatched = knownFailing.filter((pattern) => !all.some(({ id }) => matches(pattern, id)));
  const part = request.shard === undefined ? { cases } : takeShard(cases, request.shard);
  return { ...part, policy: { strict, knownFailing, unmatched } };
}
