// Running the suite against a right meter, which it must not fail.
import { suite } from '../../conformance/cases/suite';
import type { CaseResult, Report } from '../../conformance/report/report';
import { runSuite } from '../../conformance/runner/run';
import { selectCases } from '../../conformance/runner/select';
import { withVariant } from '../variant';
import type { RightMeter } from './freedom';

export interface Trial {
  readonly meter: RightMeter;
  readonly report: Report;
  /** The cases that failed it, or could not tell. */
  readonly wronged: readonly CaseResult[];
  /** Signs of its freedom that the run did not show. */
  readonly unshown: readonly string[];
}

function unshownIn({ profile, cases }: Report, { shows = {} }: RightMeter): string[] {
  const unshown = Object.entries(shows.cases ?? {}).flatMap(([id, text]) => {
    const result = cases.find((one) => one.id === id);
    const said = [result?.message, ...(result?.notes ?? [])].join(' ').trim();
    return said.includes(text) ? [] : [`${id} must record "${text}", but has "${said}"`];
  });
  return shows.profile?.(profile) === false ? [...unshown, 'the probe does not find it'] : unshown;
}

/** @param whole Whether to run every case, also those that the freedom cannot touch. */
export async function tryRight(meter: RightMeter, whole: boolean, jobs?: number): Promise<Trial> {
  const cases = selectCases(suite, whole ? [] : meter.touches);
  const report = await withVariant(meter, (target) => runSuite({ target, cases, jobs }));
  const wronged = report.cases.filter(({ verdict }) => verdict === 'fail' || verdict === 'error');
  return { meter, report, wronged, unshown: unshownIn(report, meter) };
}
