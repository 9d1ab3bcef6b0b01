// Whether a run passes. That is the user's policy, and changes no verdict and no statement of conformance.
import type { Profile } from '../probe/profile';
import type { CaseResult } from './report';
import { counted } from './wording';

export interface Policy {
  readonly strict: boolean;
  /** Patterns of the cases that may fail. */
  readonly knownFailing: readonly string[];
  /** Those of them that match no case, chosen for this run or not. */
  readonly unmatched: readonly string[];
}

export const LENIENT: Policy = { strict: false, knownFailing: [], unmatched: [] };

export interface Gate extends Policy {
  /** 1 if the meter or the list of known failures is at fault, 2 if the kit could not tell. */
  readonly exitStatus: 0 | 1 | 2;
  /** Why it is not 0. */
  readonly reasons: string[];
}

export type Effect = 'fail' | 'warn' | 'error' | 'mended';

/** How a result fails the run, if it does. */
export function effectOf({ verdict, knownFailing }: CaseResult, strict = false): Effect | undefined {
  if (knownFailing) return verdict === 'pass' ? 'mended' : undefined;
  return verdict === 'fail' || verdict === 'error' || (verdict === 'warn' && strict) ? verdict : undefined;
}

export const mendedReason = (id: string) => `${id} now passes: take it off the list of known failures`;

export const unmatchedReason = (pattern: string) =>
  `"${pattern}" matches no case: take it off the list of known failures`;

/** The case that fails such an agent may not be among those chosen, and then the rest must not pass by being skipped. */
function lacksMeterMib(results: readonly CaseResult[], { meterMib, exporter }: Profile): boolean {
  const isSaid = results.some(({ id }) => id === 'snmp/serves-the-meter-mib');
  return !meterMib && !exporter && !isSaid && results.some(({ verdict }) => verdict === 'skip');
}

export function gateOf(results: readonly CaseResult[], policy: Policy, profile: Profile): Gate {
  const { strict, knownFailing, unmatched } = policy;
  const having = (effect: Effect) => results.filter((result) => effectOf(result, strict) === effect);
  const tell = (effect: Effect, words: string) =>
    having(effect).length > 0 ? [`${counted(having(effect).length, 'case')} ${words}`] : [];
  const faults = [
    ...tell('fail', 'failed'),
    ...tell('warn', 'gave a warning, and the run is strict'),
    ...(lacksMeterMib(results, profile) ? ["the target does not serve RFC 2720's Meter MIB"] : []),
    ...having('mended').map(({ id }) => mendedReason(id)),
    ...unmatched.map(unmatchedReason),
  ];
  const doubts = tell('error', 'could not be decided');
  const exitStatus = faults.length > 0 ? 1 : doubts.length > 0 ? 2 : 0;
  return { strict, knownFailing, unmatched, exitStatus, reasons: [...faults, ...doubts] };
}
