// A probed target, ready for cases: as many at once as the target and `jobs` allow, each on a meter of its own.
import { setMaxListeners } from 'node:events';
import type { Case } from '../case';
import { ExporterStation } from '../export/station';
import { type AnyTarget, isExporter } from '../export/target';
import { probe } from '../probe/probe';
import type { Profile } from '../probe/profile';
import { EvidenceStore } from '../report/evidence';
import { LENIENT, type Policy } from '../report/gate';
import { buildReport, type CaseResult, type Report, type Shard } from '../report/report';
import { isTrouble } from '../report/verdicts';
import { hideSecrets, secretsOfMeter } from './secrets';
import { matches } from './select';
import { Station } from './station';
import { runCase } from './verdict';

export interface SessionOptions {
  readonly target: AnyTarget;
  readonly seed?: number;
  /** How many cases run at once. */
  readonly jobs?: number;
  readonly policy?: Policy;
  /** The part of a larger run that this one is. */
  readonly shard?: Shard;
  /** The folder for the evidence of failures. Without it, evidence is only in the report. */
  readonly evidence?: string;
  /** The command that repeats a case, if there is one. */
  readonly again?: (id: string) => string | undefined;
  /** Aborting it ends the cases under way, once their meters are cleaned up or stopped, with the signal's reason. */
  readonly signal?: AbortSignal;
}

export const USUAL_SEED = 1;

/** Cases mostly wait for the meter's clock, so more jobs than cores pay. */
export const USUAL_JOBS = 6;

type AnyStation = Station | ExporterStation;

export class Session {
  private readonly started = new Date();
  /** One station's trouble in starting its meter ends the others' work too. */
  private readonly trouble = new AbortController();
  private readonly signal: AbortSignal;
  private readonly stations: AnyStation[];
  private readonly idle: AnyStation[];
  private readonly waiting: ((station: AnyStation) => void)[] = [];
  private readonly evidence: EvidenceStore;
  private probed?: Promise<Profile>;

  /** Nothing is started until it is needed. */
  constructor(private readonly options: SessionOptions) {
    const { target, seed = USUAL_SEED, jobs = USUAL_JOBS, signal } = options;
    this.signal = AbortSignal.any([this.trouble.signal, ...(signal ? [signal] : [])]);
    this.stations = Array.from({ length: target.disposable ? jobs : 1 }, () =>
      isExporter(target) ? new ExporterStation(target, this.signal) : new Station(target, seed, this.signal),
    );
    this.idle = this.stations.toReversed();
    this.evidence = new EvidenceStore(options.evidence);
    setMaxListeners(2 * this.width + 10, this.signal);
  }

  /** How many cases it runs at once. */
  get width(): number {
    return this.stations.length;
  }

  profile(): Promise<Profile> {
    return (this.probed ??= this.probe());
  }

  private async probe(): Promise<Profile> {
    const [first] = this.stations;
    if (first instanceof ExporterStation) return first.probe();
    const secrets = secretsOfMeter(await first.meter());
    const profile = await probe(first);
    this.signal.throwIfAborted();
    for (const station of this.stations) if (station instanceof Station) station.unreliable = first.unreliable;
    const hide = (text: string) => hideSecrets(text, secrets);
    const { description, doubts, trafficProblem } = profile;
    return {
      ...profile,
      description: hide(description),
      doubts: doubts.map(hide),
      ...(trafficProblem && { trafficProblem: hide(trafficProblem) }),
    };
  }

  /** Waits for a free meter, if none is. */
  async run(testCase: Case): Promise<CaseResult> {
    const profile = await this.profile();
    const station = this.idle.pop() ?? (await new Promise<AnyStation>((resolve) => this.waiting.push(resolve)));
    try {
      this.signal.throwIfAborted();
      const { result, files } = await (station instanceof Station
        ? runCase(testCase, station, profile)
        : station.run(testCase, profile));
      this.signal.throwIfAborted();
      return await this.evidence.keep(this.annotated(result), files);
    } catch (error) {
      this.trouble.abort(error);
      throw this.signal.reason;
    } finally {
      const next = this.waiting.shift();
      if (next) next(station);
      else this.idle.push(station);
    }
  }

  private annotated(result: CaseResult): CaseResult {
    const { policy = LENIENT } = this.options;
    const again = isTrouble(result) && this.options.again?.(result.id);
    const isListed = policy.knownFailing.some((pattern) => matches(pattern, result.id));
    return { ...result, ...(isListed && { knownFailing: true }), ...(again && { again }) };
  }

  async report(results: CaseResult[]): Promise<Report> {
    const { target, seed = USUAL_SEED, policy = LENIENT, shard } = this.options;
    const seconds = (Date.now() - this.started.getTime()) / 1000;
    const profile = await this.profile();
    return buildReport({ target, seed, shard, started: this.started.toISOString(), seconds, profile, results, policy });
  }

  async close(): Promise<void> {
    await Promise.all(this.stations.map((station) => station.close()));
  }
}
