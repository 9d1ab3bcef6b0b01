// The work of `meterkit conform`: from its flags to a run, its reports and an exit status.
import { constants as files } from 'node:fs';
import { access, stat, writeFile } from 'node:fs/promises';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import { causeOf, UserError } from '../text/user-error';
import { withTrials } from './cases/random/cases';
import { suite } from './cases/suite';
import { ConsoleReport, listLines } from './report/console';
import { exitStatusOf, type Report } from './report/report';
import { type RunOptions, runSuite, USUAL_SEED } from './runner/run';
import { selectCases } from './runner/select';
import { loadTarget } from './targets/load';

export interface ConformFlags {
  readonly target: string;
  readonly run?: string[];
  readonly skip?: string[];
  readonly list?: boolean;
  readonly bail?: boolean;
  readonly strict?: boolean;
  readonly seed?: number;
  readonly trials?: number;
  readonly jobs?: number;
  readonly json?: string;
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

function cannotWrite(path: string): (error: unknown) => never {
  return (error) => {
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  };
}

/** Before the run, so that a slip in the path does not cost one. An earlier report stays until there is a new one. */
async function checkWritable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new UserError(`cannot write ${path}: it is a folder`);
  await access(existing ? path : dirname(path), files.W_OK).catch(cannotWrite(path));
}

async function writeJson(path: string, report: Report): Promise<void> {
  const text = `${JSON.stringify(report, null, 2)}\n`;
  if (path === '-') process.stdout.write(text);
  else await writeFile(path, text).catch(cannotWrite(path));
}

export async function conform(flags: ConformFlags): Promise<number> {
  const { json, seed = USUAL_SEED } = flags;
  const cases = selectCases(withTrials(suite, flags.trials), flags.run, flags.skip);
  if (flags.list) {
    process.stdout.write(`${listLines(cases).join('\n')}\n`);
    return 0;
  }
  const target = loadTarget(flags.target);
  if (json !== undefined && json !== '-') await checkWritable(json);

  const stream = json === '-' ? process.stderr : process.stdout;
  const view = new ConsoleReport({
    write: (text) => stream.write(text),
    target: flags.target,
    seed,
    trials: flags.trials,
    verbose: flags.verbose,
  });
  const report = await runUntilSignalled({
    target,
    cases,
    seed,
    jobs: flags.jobs,
    bail: flags.bail,
    onProfile: (profile) => view.profile(target.name, profile),
    onResult: (result) => view.result(result),
  });
  if (typeof report === 'string') return statusAfter(report);
  view.end(report);
  if (json !== undefined) await writeJson(json, report);
  return exitStatusOf(report, flags.strict);
}
