// The result of a run, as `--json` writes it. report.schema.json describes it, and users store it: only add to it.
import { version } from '../../package.json';
import type { Level } from '../ledger/requirement';
import type { Profile } from '../probe/profile';
import type { Target } from '../targets/target';
import { type Conclusion, conclude, type Coverage, coverageOf } from './coverage';

export const verdicts = ['pass', 'fail', 'warn', 'info', 'skip', 'error'] as const;
export type Verdict = (typeof verdicts)[number];

export interface CaseResult {
  readonly id: string;
  readonly title: string;
  readonly level: Level;
  readonly requirements: string[];
  readonly verdict: Verdict;
  /** What went wrong, or why the case was skipped. */
  readonly message?: string;
  /** Lines that show the difference. */
  readonly details?: string[];
  /** Skipped because the meter lacks something that it need not have. */
  readonly notApplicable?: true;
  /** What the meter did where it has a choice. */
  readonly notes: string[];
  readonly milliseconds: number;
}

export interface Report {
  readonly format: 1;
  readonly kit: string;
  readonly target: Pick<Target, 'name' | 'kind'>;
  readonly seed: number;
  readonly started: string;
  readonly seconds: number;
  readonly profile: Profile;
  readonly cases: CaseResult[];
  readonly summary: Record<Verdict, number>;
  readonly coverage: Coverage;
  readonly conclusion: Conclusion;
}

interface Run {
  readonly target: Report['target'];
  readonly seed: number;
  readonly started: Date;
  readonly profile: Profile;
  readonly results: CaseResult[];
}

export function summarise(results: readonly CaseResult[]): Record<Verdict, number> {
  const counts = verdicts.map((verdict) => [verdict, results.filter((result) => result.verdict === verdict).length]);
  return Object.fromEntries(counts) as Record<Verdict, number>;
}

export function buildReport({ target, seed, started, profile, results }: Run): Report {
  return {
    format: 1,
    kit: version,
    target: { name: target.name, kind: target.kind },
    seed,
    started: started.toISOString(),
    seconds: (Date.now() - started.getTime()) / 1000,
    profile,
    cases: results,
    summary: summarise(results),
    coverage: coverageOf(results),
    conclusion: conclude(results),
  };
}

/** 1 if the meter is at fault, 2 if the kit could not do its job. */
export function exitStatusOf({ summary }: Report, strict = false): 0 | 1 | 2 {
  if (summary.fail > 0 || (strict && summary.warn > 0)) return 1;
  return summary.error > 0 ? 2 : 0;
}
