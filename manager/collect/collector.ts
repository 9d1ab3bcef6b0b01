// Collecting from one meter. A look brings the meter into the state that the job asks for; a collection follows a look.
import { withMasks } from '../../mib/anonymise';
import { hostMib } from '../../mib/host-mib';
import { formatDuration } from '../../text/duration';
import { UserError } from '../../text/user-error';
import { attributesOf } from '../flow-data/flow-file';
import { encodeLines } from '../flow-data/write-output';
import type { DataSetHeading, Layout } from '../flow-data/write-records';
import type { LastDataSet } from '../flow-data/write-tail';
import type { SnmpClient } from '../snmp/client';
import { Alerts } from './alerts';
import { MeterClock } from './clock';
import type { Job } from './job';
import type { Journal } from './journal';
import { attributesToRead, type FlowLines, FlowSource } from './reading';
import { Registration } from './registration';
import { applySettings, Room } from './room';
import { everyRuleSet, givenLayout, LearnedLayout, namedRuleSets } from './selection';
import { type Survey, surveyMeter } from './survey';
import { Task } from './task';
import { Traces } from './traces';
import { mayHaveWrapped, type Passage, type Sample, sample } from './uptime';

/** The meter restarted, or its uptime wrapped, during a collection. What was read is dropped, and read again. */
export class InterruptedError extends UserError {
  override name = 'InterruptedError';

  constructor() {
    super("the meter's uptime went back during the collection");
  }
}

export class Collector {
  layout?: Layout;

  private readonly clock: MeterClock;
  private readonly registration: Registration;
  private readonly room: Room;
  private readonly source: FlowSource;
  private readonly learned: LearnedLayout;
  private readonly alerts: Alerts;
  private readonly traces?: Traces;
  private readonly task?: Task;
  private readonly given?: Layout;
  private ruleSets: number[] = [];
  /** The rule sets of the last data set, and the Uptime before which all their flows are on disk. */
  private collected?: { readonly ruleSets: readonly number[]; readonly until: number };
  private isSetUp = false;
  /** Whether the meter should still have the readers of an earlier run. */
  private expectsReaders: boolean;

  /** @param earlier Where an earlier run on the same file stopped. */
  constructor(
    private readonly client: SnmpClient,
    private readonly job: Job,
    private readonly journal: Journal,
    earlier?: LastDataSet,
  ) {
    this.clock = new MeterClock(earlier);
    this.expectsReaders = earlier !== undefined;
    this.registration = new Registration(client, job, journal);
    this.room = new Room(client, journal);
    this.source = new FlowSource(client, journal);
    this.learned = new LearnedLayout(client);
    this.alerts = new Alerts(client, job, journal, earlier);
    if (job.trace !== undefined) this.traces = new Traces(client, job.trace, job.name, journal);
    this.task = job.rules && new Task(client, job, job.rules, journal);
    this.layout = this.given = givenLayout(job);
  }

  get isShortOfRoom(): boolean {
    return this.room.isShort;
  }

  /** @param isCollecting A meter that refuses readers is asked again only when a collection is due. */
  async look(isCollecting = false): Promise<Survey> {
    const { client, job, registration, task } = this;
    const survey = await this.surveyAndCheck();
    if (!this.isSetUp) await applySettings(client, job);
    await task?.download(survey);
    const ruleSets = this.choose(survey);
    await this.alerts.mark(ruleSets);
    await registration.adopt(survey, ruleSets);
    if (isCollecting || !registration.refused) await registration.register(ruleSets);
    // Only now: a rule set that ran before it had a reader could have its first flows recovered unread.
    await task?.start(survey);
    await task?.removeSpent(survey);
    this.ruleSets = ruleSets;
    this.isSetUp = true;

    this.layout = this.given ?? (await this.learned.of(survey, ruleSets));
    await this.alerts.noteCrossings(ruleSets, this.layout);
    this.room.observe(survey, ruleSets);
    if (task) await this.room.recover(survey, task.number);
    return survey;
  }

  /** Returns the number of flows that are now on disk. */
  async collect(isLast: boolean): Promise<number> {
    const { job, registration, task } = this;
    const survey = await this.look(true);
    const isLeaving = isLast && job.cleanUp;
    if (isLeaving) await task?.stop();
    await this.room.countLostPackets();

    const { began, until } = await this.begin(survey);
    const from = Math.max(0, (this.collected?.until ?? 0) - 1);
    const heading = { time: new Date(), meter: job.name, from, to: began.ticks };
    const layout = this.layout ?? [];
    const parts = await this.read(heading, layout, isLeaving ? undefined : task?.copyToStop(survey));
    await this.traces?.collect(this.ruleSets.map((ruleSet) => ({ ruleSet, since: this.since(ruleSet, heading) })));
    // A wrap hides flows from a walk that is under way, and a restart mixes two meters' flows in it.
    if (!this.clock.agentRanOn(await this.readSysUpTime()) || mayHaveWrapped(began)) throw new InterruptedError();
    await registration.confirm();

    const { format } = this.journal.output;
    const count = parts.reduce((sum, lines) => sum + lines.count, 0);
    const chunks = [
      encodeLines([format.begin(heading, layout)]),
      ...parts.flatMap((lines) => lines.chunks),
      encodeLines([format.end(heading, layout, count)]),
    ];
    await this.journal.write(layout, { time: heading.time, chunks });
    registration.settle();
    this.collected = { ruleSets: this.ruleSets, until };
    return count;
  }

  /** What follows a collection that is on disk. If this fails, nothing is lost. */
  async finish(isLast: boolean): Promise<void> {
    if (!isLast || !this.job.cleanUp) return this.registration.writeAhead();
    await this.registration.withdraw();
    await this.alerts.mark([]);
    await this.task?.removeAll(await surveyMeter(this.client));
  }

  /** Readers that no later run could find would only keep the meter from recovering flows. */
  async leave(): Promise<void> {
    if (this.job.owners.reader === this.job.owners.manager) return;
    await this.registration.withdraw();
    await this.alerts.mark([]);
  }

  private readSysUpTime(): Promise<Sample> {
    return sample(() => this.client.get(hostMib.sysUpTime));
  }

  /** Surveys the meter, and notes whether it restarted or dropped a reader since the last look. */
  private async surveyAndCheck(): Promise<Survey> {
    const { registration, clock } = this;
    const sysUpTime = await this.readSysUpTime();
    const survey = await surveyMeter(this.client);
    const ranOn = clock.agentRanOn(sysUpTime);
    if (!ranOn) this.collected = undefined;
    if (!ranOn || registration.lostIn(survey).length > 0) {
      const survived = registration.survivesIn(survey);
      const uptime = (await this.readUptime()) ?? (survived ? undefined : sysUpTime);
      if (uptime) await this.takeUptime(uptime, survived);
    }
    clock.takeSysUpTime(sysUpTime);

    const lost = registration.lostIn(survey);
    if (lost.length > 0 || (this.expectsReaders && registration.ruleSetsIn(survey).length === 0)) {
      this.journal.note('reader-lost', 'the meter no longer knows this reader, and may have recovered flows unread');
    }
    registration.forget(lost);
    this.expectsReaders = false;
    return survey;
  }

  private async readUptime(): Promise<Sample | undefined> {
    const uptime = await sample(async () => (await this.registration.readUptime()) ?? NaN);
    return Number.isNaN(uptime.ticks) ? undefined : uptime;
  }

  private async takeUptime(uptime: Sample, survived: boolean): Promise<Passage> {
    const passage = this.clock.takeUptime(uptime, survived);
    if (passage === 'steady') return passage;
    this.collected = undefined;
    if (passage === 'wrap') {
      this.journal.note('wrap', "the meter's uptime passed 497 days, and began again at 0");
    } else {
      const age = formatDuration(uptime.ticks / 100);
      this.journal.note('restart', `the meter restarted ${age} ago; what it counted after the last data set is lost`);
      for (const part of [this.registration, this.task, this.source, this.learned, this.alerts, this.traces])
        part?.forget();
      this.room.restarted();
      this.isSetUp = this.expectsReaders = false;
    }
    // At once: when the rules are back in the meter, a later run could no longer tell.
    await this.journal.flush(this.layout);
    return passage;
  }

  private choose(survey: Survey): number[] {
    const { job, task } = this;
    const named = namedRuleSets(survey, job.ruleSets);
    if (task) return [...new Set([...task.ruleSets, ...task.retiredIn(survey), ...named])];
    if (!job.ruleSets) return everyRuleSet(survey);
    if (named.length === 0 && !this.layout) {
      throw new UserError(`the meter has no rule set ${job.ruleSets.join(' or ')}: meterkit status lists them`);
    }
    return [...new Set(named)];
  }

  /** Tells the meter that a collection begins. `until` is `began`, or if that is a guess, a time surely before it. */
  private async begin(survey: Survey): Promise<{ began: Sample; until: number }> {
    const { registration } = this;
    const written = await sample(async () => (await registration.begin()) ?? NaN);
    const exact = Number.isNaN(written.ticks) ? await this.readUptime() : written;
    const began = exact ?? (await this.readSysUpTime());
    const { latestWrite } = registration;
    if (!exact && latestWrite !== undefined) return { began, until: Math.min(began.ticks, latestWrite) };
    if ((await this.takeUptime(began, registration.survivesIn(survey))) === 'restart') throw new InterruptedError();
    return { began, until: began.ticks };
  }

  private since(ruleSet: number, { from }: DataSetHeading): number {
    return this.collected?.ruleSets.includes(ruleSet) ? from : 0;
  }

  /** @param copyToStop For a snapshot: it is read last, after the task has switched to the other copy. */
  private async read(heading: DataSetHeading, layout: Layout, copyToStop?: number): Promise<FlowLines[]> {
    const { anonymise } = this.job;
    const write = this.journal.output.format.flows(heading, layout);
    const lineOf: typeof write = anonymise ? (flow) => write(anonymise(flow)) : write;
    const attributes = attributesToRead(anonymise ? withMasks(attributesOf(layout)) : attributesOf(layout));
    const parts: FlowLines[] = [];
    for (const ruleSet of this.ruleSets.toSorted((a, b) => +(a === copyToStop) - +(b === copyToStop) || a - b)) {
      if (ruleSet === copyToStop) await this.task?.switchCopies();
      parts.push(await this.source.read({ ruleSet, attributes, since: this.since(ruleSet, heading) }, lineOf));
    }
    return parts;
  }
}
