import { type Outputs, prepareOutputs, writeOutputs } from '../conformance/report/outputs';
import type { CaseResult, Report } from '../conformance/report/report';
import { runSuite } from '../conformance/runner/run';
import { prepare, type SuiteOptions } from './suite-options';

export interface ConformanceOptions extends SuiteOptions, Outputs {
  readonly bail?: boolean;
  /** Called in the order of the cases. */
  readonly onResult?: (result: CaseResult) => void;
  /** Aborting it cleans up, and then rejects with its reason. */
  readonly signal?: AbortSignal;
}

/** Resolves whatever the verdicts: see the report's `gate`. It rejects only if the run could not be done. */
export async function runConformance(options: ConformanceOptions = {}): Promise<Report> {
  const { bail, onResult, signal } = options;
  const prepared = prepare(options);
  await prepareOutputs(options);
  const report = await runSuite({ ...prepared, bail, onResult, signal });
  await writeOutputs(options, report);
  return report;
}
