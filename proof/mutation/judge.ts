// One mutant before the suite, until a case objects.
import { areaOf, type Case } from '../../conformance/case';
import type { CaseResult } from '../../conformance/report/report';
import { Session } from '../../conformance/runner/session';
import type { Target } from '../../conformance/targets/target';
import { UserError } from '../../text/user-error';
import { withVariant } from '../variant';
import type { Mutant } from './mutants';
import type { Reach } from './reach';

export interface Fate {
  /** `error` is for a meter that crashes, hangs or counts nothing: the run fails, but no case can say why. */
  readonly verdict: 'fail' | 'warn' | 'error' | 'survived';
  /** The case that objected. */
  readonly by?: string;
  /** How many cases were run, of those that reach it. */
  readonly tried: number;
}

/** Most mutants die at once, so further meters are started only after so many cases. */
const ON_ONE_METER = 12;
const METERS = 3;

/** The areas take turns, each with its quickest cases first, so that the first few cases differ most. */
export function likeliestFirst(cases: readonly Case[], { milliseconds }: Reach): Case[] {
  const spent = new Map<string, number>();
  const turns = cases
    .toSorted((a, b) => (milliseconds[a.id] ?? 0) - (milliseconds[b.id] ?? 0))
    .map((one) => {
      spent.set(areaOf(one.id), (spent.get(areaOf(one.id)) ?? 0) + 1);
      return { one, turn: spent.get(areaOf(one.id))! };
    });
  return turns.sort((a, b) => a.turn - b.turn).map(({ one }) => one);
}

const objects = ({ verdict }: CaseResult) => verdict === 'fail' || verdict === 'warn' || verdict === 'error';

async function firstObjection(target: Target, cases: readonly Case[]): Promise<Fate> {
  const session = new Session({ target, jobs: METERS });
  let objection: CaseResult | undefined;
  let tried = 0;
  const work = async (until: number) => {
    while (!objection && tried < until) {
      const one = cases[tried++];
      // Twice, so that a busy machine kills no mutant.
      const result = await session.run(one);
      if (objects(result) && objects(await session.run(one))) objection ??= result;
    }
  };
  try {
    await work(Math.min(ON_ONE_METER, cases.length));
    await Promise.all(Array.from({ length: METERS }, () => work(cases.length)));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { verdict: 'error', by: 'the start', tried };
  } finally {
    await session.close();
  }
  return objection
    ? { verdict: objection.verdict as Fate['verdict'], by: objection.id, tried }
    : { verdict: 'survived', tried };
}

export async function judge(mutant: Mutant, cases: readonly Case[]): Promise<Fate> {
  if (cases.length === 0) return { verdict: 'survived', tried: 0 };
  return withVariant(mutant, (target) => firstObjection(target, cases));
}
