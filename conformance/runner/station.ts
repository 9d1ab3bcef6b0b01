// One meter of the target, on which cases run one after another. So every case has its meter to itself.
import { SnmpClient } from '../../manager/snmp/client';
import { NoAnswerError } from '../../manager/snmp/errors';
import { Random } from '../../traffic-gen/random';
import { Context, type Setting } from '../fixture/context';
import { type Fixture, openFixture, type Remarks } from '../fixture/fixture';
import { CannotTell, Mismatch, Skip } from '../outcomes';
import type { Profile } from '../probe/profile';
import { requireStillThere, watchForLoss } from '../targets/mishaps';
import type { RunningMeter, Target } from '../targets/target';
import { Recorder } from './recorder';
import { secretsOfMeter } from './secrets';

/** A case, or a step of the probe. */
export type Job = Setting['marks'] & { extraSeconds?: number; run(fixture: Fixture, context: Context): Promise<void> };

export interface Attempt extends Remarks {
  /** What ended the job early, if anything did. */
  error?: Error;
  /** Why the meter could not be put back as it was. */
  cleanUpError?: Error;
  /** Whether a Set was sent again, so that its response may have been to the second copy. */
  repeatedSet: boolean;
  readonly recorder: Recorder;
}

const JOB_LIMIT_MS = 120_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** A job that waits on its meter notices at once that it died. This is for it to say what that means. */
const LAST_WORDS_MS = 50;

function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject: (reason: Error) => void) => {
    if (signal.aborted) reject(signal.reason as Error);
    signal.addEventListener('abort', () => reject(signal.reason as Error), { once: true });
  });
}

export class Station {
  /** Whether a datagram has been lost, late or doubled here. */
  unreliable = false;
  private running?: RunningMeter;
  private client?: SnmpClient;

  constructor(
    readonly target: Target,
    private readonly seed: number,
    private readonly interrupted: AbortSignal,
  ) {}

  /** Starts the meter, unless it is up. */
  async meter(): Promise<RunningMeter> {
    if (this.running?.died.aborted) await this.close();
    return (this.running ??= await this.target.start(this.interrupted));
  }

  async attempt(job: Job, profile: Profile): Promise<Attempt> {
    const running = await this.meter();
    const client = (this.client ??= await SnmpClient.connect(running.snmp));
    const recorder = new Recorder(secretsOfMeter(running));
    const attempt: Attempt = { notes: [], warnings: [], repeatedSet: false, recorder };
    client.channel.observer = (exchange) => {
      attempt.repeatedSet ||= exchange.repeated && exchange.request.type === 'Set';
      recorder.exchanged(exchange);
    };

    const stop = new AbortController();
    const setting = { target: this.target, client, profile, marks: job, signal: stop.signal };
    const context = new Context({ ...setting, running: recording(running, recorder) });
    const release = this.watch(running, client, stop, job);
    const work = async () => {
      const loss = await watchForLoss(context.setting);
      const fixture = await openFixture(context, new Random(this.seed, job.id), attempt);
      try {
        await job.run(fixture, context);
      } catch (error) {
        throw (error instanceof Mismatch && (await loss())) || error;
      }
    };
    await Promise.race([work(), whenAborted(stop.signal)]).catch((error: Error) => (attempt.error = error));
    release();
    stop.abort();
    context.hangUp();
    client.channel.observer = undefined;
    this.unreliable ||= client.channel.unreliable;

    if (running.died.aborted) attempt.error = explainDeath(attempt.error, running.died.reason as Error);
    await this.recover(context, attempt);
    return attempt;
  }

  /** Stops the job when the run is interrupted, the meter dies or the time is up. Returns how to stop watching. */
  private watch({ died }: RunningMeter, client: SnmpClient, stop: AbortController, job: Job): () => void {
    const limitMs = Math.min(JOB_LIMIT_MS + 1000 * (job.extraSeconds ?? 0), LONGEST_TIMER_MS);
    const timers = [setTimeout(() => stop.abort(new CannotTell(`the case took over ${limitMs / 1000} s`)), limitMs)];
    const onInterrupt = () => stop.abort(this.interrupted.reason);
    const onDeath = () => {
      client.close(new NoAnswerError('the meter has ended'));
      timers.push(setTimeout(() => stop.abort(died.reason), LAST_WORDS_MS));
    };
    if (this.interrupted.aborted) onInterrupt();
    this.interrupted.addEventListener('abort', onInterrupt);
    died.addEventListener('abort', onDeath);
    return () => {
      timers.forEach(clearTimeout);
      this.interrupted.removeEventListener('abort', onInterrupt);
      died.removeEventListener('abort', onDeath);
    };
  }

  /** Leaves a meter that the next job can trust: cleaned up or, after trouble, a new one if the target has them. */
  private async recover(context: Context, attempt: Attempt): Promise<void> {
    const troubled = attempt.error !== undefined && !(attempt.error instanceof Skip);
    if (troubled && this.target.disposable) return this.close();
    if (troubled) await requireStillThere(context.setting, this.interrupted);
    // Requests that the job left under way must not land among those of the clean-up.
    if (attempt.error) this.hangUp();
    try {
      this.client ??= await SnmpClient.connect(context.setting.running.snmp);
      await context.cleanUp(this.client, (error) => error instanceof NoAnswerError);
    } catch (error) {
      attempt.cleanUpError = error as Error;
      if (this.target.disposable) await this.close();
    }
  }

  private hangUp(): void {
    this.client?.close();
    this.client = undefined;
  }

  async close(): Promise<void> {
    this.hangUp();
    const { running } = this;
    this.running = undefined;
    await running?.stop();
  }
}

function recording(running: RunningMeter, recorder: Recorder): RunningMeter {
  const { send } = running;
  if (!send) return running;
  return {
    ...running,
    send(packets) {
      recorder.sent(packets);
      return send(packets);
    },
  };
}

function explainDeath(error: Error | undefined, death: Error): Error {
  if (!(error instanceof Mismatch)) return new CannotTell(death.message);
  return new Mismatch(error.message, [...error.details, ...death.message.split('\n')]);
}
