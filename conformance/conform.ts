// The work of `meterkit conform`: from its flags to a run, its reports and an exit status.
import { constants } from 'node:os';
import { UserError } from '../text/user-error';
import { captureCases } from './capture/cases';
import { isExporter } from './export/target';
import { ConsoleReport, listLines } from './report/console';
import { USUAL_EVIDENCE_FOLDER } from './report/evidence';
import { type Outputs, prepareOutputs, takesStandardOutput, writeOutputs } from './report/outputs';
import type { Report } from './report/report';
import { Terminal } from './report/terminal';
import { commandFor } from './runner/again';
import { loadOwnCases } from './runner/own-cases';
import { planRun, type Request } from './runner/plan';
import { type RunOptions, runSuite } from './runner/run';
import { USUAL_SEED } from './runner/session';
import { loadTarget } from './targets/load';

export interface ConformFlags extends Omit<Request, 'ownCases' | 'suite' | 'target'>, Outputs {
  readonly target: string;
  readonly cases?: string[];
  readonly capture?: string;
  readonly list?: boolean;
  readonly bail?: boolean;
  readonly seed?: number;
  readonly jobs?: number;
  /** A folder, or false for none. */
  readonly evidence?: string | false;
  readonly verbose?: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
type StopSignal = (typeof STOP_SIGNALS)[number];

/** As a shell reports a process that a signal ended. */
const statusAfter = (signal: StopSignal) => 128 + constants.signals[signal];

/** The first signal lets the cases under way clean up. A second does not wait for that. */
async function runUntilSignalled(options: RunOptions): Promise<Report | StopSignal> {
  const interruption = new AbortController();
  let received: StopSignal | undefined;
  const onSignal = (signal: StopSignal) => {
    if (received) process.exit(statusAfter(signal));
    received = signal;
    console.error('meterkit: interrupted; cleaning up');
    interruption.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  try {
    return await runSuite({ ...options, signal: interruption.signal });
  } catch (error) {
    if (received) return received;
    throw error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  }
}

export async function conform(flags: ConformFlags): Promise<number> {
  const { seed = USUAL_SEED, evidence = USUAL_EVIDENCE_FOLDER } = flags;
  const target = loadTarget(flags.target);
  if (flags.capture !== undefined && isExporter(target))
    throw new UserError('--capture needs a meter that speaks SNMP');
  const suite = flags.capture === undefined ? undefined : await captureCases(flags.capture);
  const plan = planRun({ ...flags, target, suite, ownCases: await loadOwnCases(flags.cases ?? []) });
  const terminal = new Terminal(takesStandardOutput(flags) ? process.stderr : process.stdout, process.env);
  if (flags.list) {
    terminal.print(listLines(plan.cases).map((line) => terminal.paint(line)));
    return 0;
  }
  await prepareOutputs(flags);

  const view = new ConsoleReport(terminal, flags.verbose);
  const report = await runUntilSignalled({
    ...plan,
    target,
    seed,
    jobs: flags.jobs,
    bail: flags.bail,
    evidence: evidence || undefined,
    again: (id) => commandFor(id, { ...flags, seed }),
    onProfile: (profile) => view.profile(target.name, profile),
    onResult: (result) => view.result(result),
    onProgress: (finished, running) => view.progress(plan.cases.length, finished, running),
  }).finally(() => terminal.showStatus(''));
  if (typeof report === 'string') return statusAfter(report);
  view.end(report);
  await writeOutputs(flags, report);
  return report.gate.exitStatus;
}
