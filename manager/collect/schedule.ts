// When one meter is looked at and collected from, and what happens when that fails.
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../text/user-error';
import { OutputClosedError, OutputError } from '../flow-data/write-output';
import type { LastDataSet } from '../flow-data/write-tail';
import { ReaderGoneError } from '../readers';
import { SnmpClient } from '../snmp/client';
import { Collector, InterruptedError } from './collector';
import { type Job, STANDARD_OUTPUT } from './job';
import type { Journal } from './journal';

/** How many times as often to collect from a meter that is short of room. */
const HURRY = 4;
const LONGEST_HURRIED_SECONDS = 60;
/** With `--times`, a run must end. */
const MOST_FAILURES = 3;
/** A timer may fire a little early, and a collection should not bear the second before its boundary. */
const TIMER_SLACK_MS = 2;

export interface Supervision {
  /** Asks for one last collection. */
  readonly stop: AbortSignal;
  /** Whether to wait for a meter that does not work at the start, rather than take that for the user's mistake. */
  readonly isPatient: boolean;
  readonly isVerbose: boolean;
}

/** Until the time of day is next a multiple of the interval. */
export function msToBoundary(intervalSeconds: number, now: number): number {
  const interval = Math.round(1000 * intervalSeconds);
  return interval - (now % interval) + TIMER_SLACK_MS;
}

export class Schedule {
  private client?: SnmpClient;
  private collector?: Collector;
  private dataSets = 0;
  private failures = 0;
  private trouble?: UserError;

  constructor(
    private readonly job: Job,
    private readonly journal: Journal,
    private readonly supervision: Supervision,
    private readonly earlier?: LastDataSet,
  ) {}

  /** @throws UserError if the last collection could not be made. */
  async run(): Promise<void> {
    try {
      await this.collectUntilDone();
    } catch (error) {
      if (!(error instanceof OutputClosedError)) throw error;
    } finally {
      if (!this.trouble || this.trouble instanceof OutputError) await this.collector?.leave().catch(() => {});
      this.client?.close();
    }
  }

  private async collectUntilDone(): Promise<void> {
    const { job, supervision } = this;
    // Deadlines are on the steady clock, so that a step of the time of day moves one collection by an interval at most.
    for (let due = 0; ;) {
      const isStopping = supervision.stop.aborted;
      const isLast = isStopping || this.dataSets + 1 === job.times;
      const wasShort = this.collector?.isShortOfRoom;
      if (!isStopping && performance.now() < due) {
        await this.attempt((collector) => collector.look());
        if (!wasShort && this.collector?.isShortOfRoom) due = 0;
      } else if (await this.attempt((collector) => this.collect(collector, isLast))) {
        if (isLast) return;
        due = performance.now() + msToBoundary(this.interval, Date.now());
      }
      // A collection that failed stays due.
      const wait = this.trouble ? 1000 * job.interval : due - performance.now();
      await sleep(Math.ceil(Math.max(0, Math.min(wait, 1000 * job.keepalive))), undefined, {
        signal: supervision.stop,
      }).catch(() => {});
    }
  }

  private get interval(): number {
    const { interval } = this.job;
    if (!this.collector?.isShortOfRoom) return interval;
    return Math.min(interval, Math.max(1, interval / HURRY), LONGEST_HURRIED_SECONDS);
  }

  private async collect(collector: Collector, isLast: boolean): Promise<void> {
    const flows = await collector.collect(isLast);
    this.dataSets++;
    if (this.supervision.isVerbose) this.journal.log(`collected ${flows} ${flows === 1 ? 'flow' : 'flows'}`);
    await collector.finish(isLast).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      this.journal.log(error.message);
    });
  }

  /** Whether the step succeeded. One that the meter cut short by restarting is taken again at once. */
  private async attempt(step: (collector: Collector) => Promise<unknown>): Promise<boolean> {
    try {
      for (let tries = 1; ; tries++) {
        try {
          await step(await this.connect());
          break;
        } catch (error) {
          const isPassing = error instanceof InterruptedError || error instanceof ReaderGoneError;
          if (!isPassing || tries === MOST_FAILURES) throw error;
        }
      }
      this.succeeded();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.failed(error);
    } finally {
      await this.journal.flush(this.collector?.layout);
    }
    return !this.trouble;
  }

  private async connect(): Promise<Collector> {
    this.client ??= await SnmpClient.connect(this.job.snmp);
    return (this.collector ??= new Collector(this.client, this.job, this.journal, this.earlier));
  }

  private succeeded(): void {
    if (this.trouble instanceof OutputError) this.journal.log('the file can be written again');
    else if (this.trouble) this.journal.note('reachable', 'the meter can be collected from again');
    this.trouble = undefined;
    this.failures = 0;
  }

  private failed(error: UserError): void {
    const { job, supervision } = this;
    const isNews = !this.trouble || this.trouble instanceof OutputError !== error instanceof OutputError;
    this.trouble = error;
    const isHopeless =
      supervision.stop.aborted ||
      error instanceof OutputClosedError ||
      (error instanceof OutputError && job.output === STANDARD_OUTPUT) ||
      (this.dataSets === 0 && !supervision.isPatient) ||
      (job.times !== undefined && ++this.failures === MOST_FAILURES);
    if (isHopeless) throw error;
    if (!isNews) return;
    if (error instanceof OutputError) this.journal.log(`${error.message}; the meter keeps its flows meanwhile`);
    else this.journal.note('unreachable', error.message);
  }
}
