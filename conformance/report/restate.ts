// The work of `meterkit report`: from stored reports to the same output and exit status as one whole run.
import { ConsoleReport } from './console';
import { readReports } from './merge';
import { type Outputs, prepareOutputs, takesStandardOutput, writeOutputs } from './outputs';
import { Terminal } from './terminal';

export interface RestateFlags extends Outputs {
  readonly verbose?: boolean;
}

export async function restate(paths: readonly string[], flags: RestateFlags): Promise<number> {
  const report = readReports(paths);
  await prepareOutputs(flags);
  await writeOutputs(flags, report);
  const terminal = new Terminal(takesStandardOutput(flags) ? process.stderr : process.stdout, process.env);
  const view = new ConsoleReport(terminal, flags.verbose);
  view.profile(report.target.name, report.profile);
  for (const result of report.cases) view.result(result);
  view.end(report);
  return report.gate.exitStatus;
}
