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
}

export function casesFor({ caughtBy }: Fault): Case[] {
  return [...new Set(caughtBy.flatMap((pattern) => selectCases(suite, [pattern])))];
}

/** An error is no catch: it tells the meter's author nothing. Nor is a warning from a case that could have failed. */
export function catches({ level, verdict }: CaseResult): boolean {
  return verdict === (level === 'must' ? 'fail' : 'warn');
}

/** The whole of a user's run: the probe, which a fault may mislead, and then the cases. */
export async function hunt(fault: Fault, cases: readonly Case[]): Promise<Hunt> {
  const report = await withVariant(fault, (target) => runSuite({ target, cases, jobs: 1 }));
  return { fault, results: report.cases };
}
