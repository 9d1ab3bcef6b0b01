export const verdicts = ['pass', 'fail', 'warn', 'info', 'skip', 'error'] as const;
export type Verdict = (typeof verdicts)[number];

interface Judged {
  readonly verdict: Verdict;
  readonly knownFailing?: true;
}

export function summarise(results: readonly Judged[]): Record<Verdict, number> {
  const counts = verdicts.map((verdict) => [verdict, results.filter((result) => result.verdict === verdict).length]);
  return Object.fromEntries(counts) as Record<Verdict, number>;
}

/** Whether someone should look into it. Such a result comes with evidence. */
export function isTrouble({ verdict }: Judged): boolean {
  return verdict === 'fail' || verdict === 'warn' || verdict === 'error';
}

export function isKnownFailure(result: Judged): boolean {
  return isTrouble(result) && result.knownFailing === true;
}
