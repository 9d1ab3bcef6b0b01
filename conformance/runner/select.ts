// Choosing cases by their ids.
import { UserError } from '../../text/user-error';
import type { Case } from '../case';

/**
 * Whether a pattern matches an id, or a part of it that ends before a slash: `tasks` stands for `tasks/*`. A `*`
 * matches any run of characters, slashes too. Letter case does not matter.
 */
export function matches(pattern: string, id: string): boolean {
  const [first, ...others] = pattern.toLowerCase().replace(/\/$/, '').split('*');
  const text = id.toLowerCase();
  const last = others.pop();
  if (last === undefined) return text === first || text.startsWith(`${first}/`);
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of others) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.slice(at).endsWith(last);
}

/** A pattern that matches nothing is a mistake, and would let a run pass without checking what the user meant. */
export function selectCases(cases: readonly Case[], run: readonly string[] = [], skip: readonly string[] = []): Case[] {
  const idle = [...run, ...skip].find((pattern) => !cases.some(({ id }) => matches(pattern, id)));
  if (idle !== undefined) throw new UserError(`"${idle}" matches no case: see meterkit conform --list`);
  const isIn = (patterns: readonly string[], { id }: Case) => patterns.some((pattern) => matches(pattern, id));
  const chosen = cases.filter((testCase) => (run.length === 0 || isIn(run, testCase)) && !isIn(skip, testCase));
  if (chosen.length === 0) throw new UserError('no case is selected: --skip leaves out all that --run chooses');
  return chosen;
}
