// What a mutation run comes to, given the judgements on its survivors.
import type { Fate } from './judge';
import type { Mutant } from './mutants';
import judgements from './survivors.json';

/** Why a right verdict lets a survivor pass. The judgements are model-labelled. */
const KINDS = {
  same: 'answer every request as the reference does',
  open: 'differ only in what the RFCs leave open',
  apart: 'differ only in features outside RFC 2720, or beyond what the run sets up',
};

interface Judgement {
  readonly mutant: string;
  readonly kind: keyof typeof KINDS;
  readonly why: string;
}

export const judgementOn = ({ id }: Mutant) => (judgements as Record<string, Judgement | undefined>)[id];

export function fateLine(mutant: Mutant, { verdict, by, tried }: Fate): string {
  const outcome = verdict === 'survived' ? (judgementOn(mutant)?.kind ?? 'SURVIVED') : verdict;
  const detail = by ?? `after ${tried} cases`;
  return `${outcome.padEnd(8)} ${mutant.id} ${mutant.file}:${mutant.line} ${mutant.name}  (${detail})`;
}

export function scoreOf(fates: ReadonlyMap<Mutant, Fate>): { share: number; lines: string[] } {
  const having = (verdict: Fate['verdict']) => [...fates.keys()].filter((one) => fates.get(one)!.verdict === verdict);
  const survivors = having('survived');
  const judged = (kind?: string) => survivors.filter((one) => judgementOn(one)?.kind === kind).length;
  const killed = fates.size - survivors.length;
  const share = killed / (killed + judged(undefined) || 1);
  const lines = [
    `${killed} were killed: ${having('fail').length} by a fail, ${having('warn').length} by a warning, ${having('error').length} by an error`,
    ...Object.entries(KINDS).map(([kind, words]) => `${judged(kind)} survived, and ${words}`),
    `${judged(undefined)} survived, and count against the suite`,
    `${(100 * share).toFixed(1)}% of the mutants that break the RFCs were killed, and ${((100 * killed) / fates.size).toFixed(1)}% of all`,
  ];
  return { share, lines };
}
