// One exporter of the target, on which cases run one after another.
import { UserError } from '../../text/user-error';
import { udp } from '../../traffic-gen/builders';
import { alice, alice6, bob, bob6 } from '../../traffic-gen/hosts';
import type { Case } from '../case';
import { CannotTell, Mismatch, NotApplicable, Skip } from '../outcomes';
import { assumedProfile, type ExporterProfile, featureNames, type Profile } from '../probe/profile';
import type { Files } from '../report/evidence';
import type { CaseResult } from '../report/report';
import { isTrouble } from '../report/verdicts';
import { judge } from '../runner/verdict';
import { Barrier } from './barrier';
import { evidenceOf } from './evidence';
import { ExportFixture, isExportCase } from './fixture';
import type { ExporterTarget, RunningExporter } from './target';

const USUAL_START_SECONDS = 10;

interface Started {
  readonly exporter: RunningExporter;
  readonly barrier: Barrier;
}

export class ExporterStation {
  private started?: Started;

  constructor(
    private readonly target: ExporterTarget,
    private readonly interrupted: AbortSignal,
  ) {}

  private async start(): Promise<Started> {
    if (this.started?.exporter.died.aborted) await this.close();
    if (this.started) return this.started;
    const { name, exports, startSeconds: seconds = USUAL_START_SECONDS } = this.target;
    const exporter = await this.target.start(this.interrupted);
    const barrier = new Barrier(exporter, exports);
    this.started = { exporter, barrier };
    await barrier.roundTrip(AbortSignal.any([this.interrupted, exporter.died]), { seconds }).catch((error: Error) => {
      this.interrupted.throwIfAborted();
      const { died } = exporter;
      const cause = died.aborted ? (died.reason as Error).message : `${error.message}${exporter.lastWords()}`;
      throw new UserError(`${name} does not export: ${cause}`);
    });
    return this.started;
  }

  private async attempt(profile: ExporterProfile, work: (fixture: ExportFixture) => Promise<void>) {
    const { exporter, barrier } = await this.start();
    const { collector, died } = exporter;
    collector.clear();
    const signal = AbortSignal.any([this.interrupted, died]);
    const fixture = new ExportFixture(this.target, profile, exporter, barrier, signal);
    let error = await work(fixture).then(
      () => undefined,
      (thrown: Error) => thrown,
    );
    this.interrupted.throwIfAborted();
    if (died.aborted) error = new CannotTell((died.reason as Error).message);
    if (error instanceof Mismatch) error = (await exporter.wire?.confirmSent().catch((lost: Error) => lost)) ?? error;
    // The exporter may still hold flows of this case.
    if (error && !(error instanceof Mismatch || error instanceof Skip)) await this.close();
    return { fixture, error };
  }

  async probe(): Promise<Profile> {
    const { messages } = (await this.start()).exporter.collector;
    const { protocol } = messages.find(({ flows }) => flows.length > 0)!.header!;
    const { idleSeconds, activeSeconds, flush } = this.target.exports;
    const known = { protocol, twoWay: false, flushed: flush !== undefined, idleSeconds, activeSeconds };
    const { fixture, error } = await this.attempt(known, async (probing) => {
      await probing.send([udp(alice, bob), udp(bob, alice), udp(alice6, bob6)]);
      await probing.collect();
    });
    if (error) throw new UserError(`${this.target.name}: ${error.message}`);
    const { records } = fixture;
    return {
      ...assumedProfile(),
      features: records.some(({ source }) => source === alice6.address) ? ['ipv6'] : [],
      exporter: { ...known, twoWay: records.some(({ isReverse }) => isReverse) },
    };
  }

  /** The files come with a failure, a warning or an error. */
  async run(testCase: Case, profile: Profile): Promise<{ result: CaseResult; files?: Files }> {
    const { id, title, level, requirements, needs } = testCase;
    const began = performance.now();
    const { fixture, error } = await this.attempt(profile.exporter!, async (given) => {
      if (!isExportCase(testCase)) throw new Skip('it needs SNMP, and the target reports by export');
      const lacking = needs.find((feature) => !profile.features.includes(feature));
      if (lacking) throw new NotApplicable(`the exporter reports no ${featureNames[lacking]}`);
      await testCase.onExporter(given);
    });
    const result = {
      ...{ id, title, level, requirements: [...requirements] },
      ...judge(testCase, { error, warnings: fixture.warnings }),
      notes: fixture.notes,
      milliseconds: Math.round(performance.now() - began),
    };
    return isTrouble(result) ? { result, files: evidenceOf(fixture) } : { result };
  }

  async close(): Promise<void> {
    const { started } = this;
    this.started = undefined;
    await started?.exporter.stop();
  }
}
