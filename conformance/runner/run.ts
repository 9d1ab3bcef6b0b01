// A run: the probe, then the cases, spread over as many meters as the target and `jobs` allow.
import { setMaxListeners } from 'node:events';
import type { Case } from '../case';
import { suite } from '../cases/suite';
import { probe } from '../probe/probe';
import type { Profile } from '../probe/profile';
import { buildReport, type CaseResult, type Report } from '../report/report';
import type { Target } from '../targets/target';
import { Station } from './station';
import { runCase } from './verdict';

export interface RunOptions {
  readonly target: Target;
  /** The kit's whole suite, unless given. */
  readonly cases?: readonly Case[];
  readonly seed?: number;
  /** How many cases run at once, each on a meter of its own. */
  readonly jobs?: number;
  /** Start no more cases after a failure or an error. */
  readonly bail?: boolean;
  /** Aborting it ends the run, once the meters are cleaned up or stopped, with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProfile?: (profile: Profile) => void;
  /** Called in the order of the cases. */
  readonly onResult?: (result: CaseResult) => void;
}

export const USUAL_SEED = 1;

/** Cases mostly wait for the meter's clock, so more jobs than cores pay. */
export const USUAL_JOBS = 6;

class Queue {
  private readonly results: (CaseResult | undefined)[] = [];
  private started = 0;
  private told = 0;
  private closed = false;

  constructor(
    private readonly cases: readonly Case[],
    private readonly options: RunOptions,
  ) {}

  get finished(): CaseResult[] {
    return this.results.filter((result) => result !== undefined);
  }

  async work(station: Station, profile: Profile, signal: AbortSignal): Promise<void> {
    while (!this.closed && this.started < this.cases.length) {
      const position = this.started++;
      const result = await runCase(this.cases[position], station, profile);
      signal.throwIfAborted();
      this.results[position] = result;
      if (this.options.bail && (result.verdict === 'fail' || result.verdict === 'error')) this.closed = true;
      for (let next; (next = this.results[this.told]); this.told++) this.options.onResult?.(next);
    }
  }
}

export async function runSuite(options: RunOptions): Promise<Report> {
  const { target, cases = suite, seed = USUAL_SEED, jobs = USUAL_JOBS } = options;
  const started = new Date();
  // One station's trouble in starting its meter ends the others' work too.
  const trouble = new AbortController();
  const signal = AbortSignal.any([trouble.signal, ...(options.signal ? [options.signal] : [])]);
  const count = target.disposable ? Math.max(1, Math.min(jobs, cases.length)) : 1;
  setMaxListeners(2 * count + 10, signal);
  const stations = Array.from({ length: count }, () => new Station(target, seed, signal));
  try {
    const profile = await probe(stations[0]);
    signal.throwIfAborted();
    options.onProfile?.(profile);
    const queue = new Queue(cases, options);
    for (const station of stations) station.unreliable = stations[0].unreliable;
    await Promise.all(
      stations.map((station) => queue.work(station, profile, signal).catch((error) => trouble.abort(error))),
    );
    signal.throwIfAborted();
    return buildReport({ target, seed, started, profile, results: queue.finished });
  } finally {
    await Promise.all(stations.map((station) => station.close()));
  }
}
