// Running a wrong meter against the cases that must catch it.
import type { Case } from '../../conformance/case';
import { suite } from '../../conformance/cases/suite';
import type { CaseResult } from '../../conformance/report/report';
import { runSuite } from '../../conformance/runner/run';
import { selectCases } from '../../conformance/runner/select';
import { withVariant } from '../variant';
import type { Fault } from './fault';

export interface Hunt {
  readonly fault: Fault;
  readonly results: readonly CaseResult[];
  readonly tries: number;
}

const MOST_TRIES = 3;

export function casesFor({ caughtBy }: Fault): Case[] {
  return [...new Set(caughtBy.flatMap((pattern) => selectCases(suite, [pattern])))];
}

/** An error is no catch: it tells the meter's author nothing. Nor is a warning from a case that could have failed. */
export function catches({ level, verdict }: CaseResult): boolean {
  return verdict === (level === 'must' ? 'fail' : 'warn');
}

/**
 * The whole of a user's run: the probe, which a fault may mislead, and then the cases. A case that watches the clock
 * passes when a busy machine leaves it in doubt, so one that misses gets more tries, and the matrix says so.
 */
export async function hunt(fault: Fault, cases: readonly Case[]): Promise<Hunt> {
  const results = new Map<string, CaseResult>();
  let tries = 0;
  await withVariant(fault, async (target) => {
    for (let left = cases; left.length > 0 && tries < MOST_TRIES; tries++) {
      for (const result of (await runSuite({ target, cases: left, jobs: 1 })).cases) results.set(result.id, result);
      left = left.filter(({ id }) => !catches(results.get(id)!));
    }
  });
  return { fault, results: [...results.values()], tries };
}
