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

/** The areas that are likeliest to notice a change to some files. */
const HOME_AREAS: [files: RegExp, areas: string[]][] = [
  [/match\/|processor|records|flow-attributes/, ['opcodes', 'attributes', 'matching']],
  [/flows\/|control\//, ['recovery', 'standby', 'flood', 'tasks']],
];
const TURNS_AT_HOME = 10;

/** The areas take turns, each with its quickest cases first. Random trials come last: they shrink a failure slowly. */
export function likeliestFirst({ file }: Mutant, cases: readonly Case[], { milliseconds }: Reach): Case[] {
  const [, home = []] = HOME_AREAS.find(([files]) => files.test(file)) ?? [];
  const spent = new Map([['random', cases.length]]);
  const turns = cases
    .toSorted((a, b) => (milliseconds[a.id] ?? 0) - (milliseconds[b.id] ?? 0))
    .map((one) => {
      const area = areaOf(one.id);
      const turn = (spent.get(area) ?? 0) + (home.includes(area) ? 1 / TURNS_AT_HOME : 1);
      spent.set(area, turn);
      return { one, turn };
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
