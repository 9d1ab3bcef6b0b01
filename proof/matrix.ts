// The lines that `npm run proof` prints.
import type { Case } from '../conformance/case';
import type { CaseResult } from '../conformance/report/report';
import { verdicts } from '../conformance/report/verdicts';
import { printable } from '../text/escape';
import type { Trial } from './right/try';
import { catches, type Hunt } from './wrong/catch';

const CASES_SHOWN = 6;

function resultLine({ id, verdict, message = '' }: CaseResult): string {
  return printable(`    ${verdict.padEnd(5)} ${id}  ${message.split('\n')[0]}`).trimEnd();
}

const withDetails = (result: CaseResult) => [
  resultLine(result),
  ...(result.details ?? []).map((line) => `          ${printable(line)}`),
];

export const isCaught = ({ results }: Hunt): boolean => results.every(catches);

export function huntLines(hunt: Hunt): string[] {
  const caught = hunt.results.filter(catches);
  const missed = hunt.results.filter((result) => !catches(result));
  const more = caught.length - CASES_SHOWN;
  return [
    `${isCaught(hunt) ? 'caught' : 'MISSED'} ${hunt.fault.id}  ${hunt.fault.mistake}`,
    ...caught.slice(0, CASES_SHOWN).map(resultLine),
    ...(more > 0 ? [`    and ${more} more`] : []),
    ...missed.flatMap(withDetails),
    ...(hunt.tries > 1 ? [`    after ${hunt.tries} tries`] : []),
  ];
}

export const isCleared = ({ wronged, unshown }: Trial): boolean => wronged.length + unshown.length === 0;

export function trialLines(trial: Trial): string[] {
  const { meter, report, wronged, unshown } = trial;
  const counts = verdicts.filter((verdict) => report.summary[verdict]).map((one) => `${report.summary[one]} ${one}`);
  return [
    `${isCleared(trial) ? 'cleared' : 'WRONGED'} ${meter.id}  ${meter.freedom}`,
    `    ${report.cases.length} cases in ${Math.round(report.seconds)} s: ${counts.join(', ')}`,
    ...wronged.flatMap(withDetails),
    ...unshown.map((sign) => `    it does not use its freedom: ${sign}`),
  ];
}

/** How many of the `must` cases some wrong meter has made fail, and which none has. */
export function seenLines(suite: readonly Case[], hunts: readonly Hunt[]): string[] {
  const failed = new Set(hunts.flatMap(({ results }) => results.filter(catches).map(({ id }) => id)));
  const musts = suite.filter(({ level }) => level === 'must').map(({ id }) => id);
  const isGenerated = (id: string) => id.startsWith('objects/');
  const kinds = { written: musts.filter((id) => !isGenerated(id)), generated: musts.filter(isGenerated) };
  return Object.entries(kinds).flatMap(([kind, ids]) => {
    const unseen = ids.filter((id) => !failed.has(id));
    const count = `${ids.length - unseen.length} of ${ids.length} ${kind} must cases were seen to fail`;
    return unseen.length === 0 ? [count] : [`${count}; these were not:`, ...unseen.map((id) => `    ${id}`)];
  });
}
