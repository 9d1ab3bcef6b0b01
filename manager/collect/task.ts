// A collector as a manager: its rule sets and its task. Each step starts from what the meter has, so it can be repeated.
import { isDeepStrictEqual } from 'node:util';
import { meterMib as mib } from '../../mib/meter-mib';
import type { Rule } from '../../mib/rule';
import { TruthValue } from '../../mib/smi';
import { controlTables, numbersFrom, Rows } from '../rows';
import { downloadRuleSet, readRules, ruleAssignments } from '../rule-sets';
import type { RuleFile } from '../rules/rule-file';
import { assign, textOf } from '../snmp/binding';
import type { SnmpClient } from '../snmp/client';
import { isRefusal, ProtocolError } from '../snmp/errors';
import { startTask, taskAssignments } from '../tasks';
import type { Job } from './job';
import type { Journal } from './journal';
import { isActive, ownedBy, removeRow, type Survey } from './survey';

const LONGEST_NAME = 127;

function nameInMeter({ name }: RuleFile, isTwin: boolean): string {
  const suffix = isTwin ? ' (twin)' : '';
  const characters = [...name].slice(0, LONGEST_NAME);
  while (Buffer.byteLength(characters.join('') + suffix) > LONGEST_NAME) characters.pop();
  return characters.join('') + suffix;
}

/** What a download of the rules sends. */
const asSent = (rules: readonly Rule[]) =>
  rules.flatMap((rule) =>
    ruleAssignments(0, 0, rule).map(({ value }) => (typeof value === 'object' ? value.join() : value)),
  );

export class Task {
  /** The current rule set, or for snapshots its two copies. */
  private copies: number[] = [];
  private standby = 0;
  /** The copy that the task is set to. */
  private running = 0;
  number = 0;

  constructor(
    private readonly client: SnmpClient,
    private readonly job: Job,
    private readonly rules: RuleFile,
    private readonly journal: Journal,
  ) {}

  private get owner(): string {
    return this.job.owners.manager;
  }

  get ruleSets(): number[] {
    return this.standby ? [...this.copies, this.standby] : this.copies;
  }

  /** After a restart, the same numbers may hold other rules. */
  forget(): void {
    this.copies = [];
    this.standby = 0;
  }

  async download(survey: Survey): Promise<void> {
    for (const [number, row] of ownedBy(survey.ruleSets, this.owner)) {
      if (!isActive(row)) await removeRow(this.client, controlTables.ruleSet, number, this.owner);
    }
    const { standby, snapshots } = this.job;
    const [first, second] = this.copies;
    const copies = [await this.provide(survey, this.rules, first, [])];
    if (snapshots) copies.push(await this.provide(survey, this.rules, second, copies, true));
    this.copies = copies;
    if (standby) this.standby = await this.provide(survey, standby, this.standby, copies);
  }

  async start({ tasks }: Survey): Promise<void> {
    const { client, copies, standby } = this;
    const { highWaterMark } = this.job;
    const [own, ...surplus] = ownedBy(tasks, this.owner).sort(([, a], [, b]) => +isActive(b) - +isActive(a));
    for (const [number] of own && !isActive(own[1]) ? [own, ...surplus] : surplus) await this.removeTask(number);
    const isShareable = ([, row]: NonNullable<typeof own>) =>
      isActive(row) && this.isKin(row) && row.current === copies[0] && (row.standby ?? 0) === standby;
    const found = own && isActive(own[1]) ? own : [...tasks].find(isShareable);
    this.running = copies.find((copy) => copy === found?.[1].current) ?? copies[0];
    const settings = { current: this.running, standby, highWaterMark };
    if (!found) {
      this.number = await startTask(new Rows(client, this.owner, numbersFrom(this.job.firstRow)), settings);
      return this.journal.log(`started task ${this.number}, owned by ${this.owner}`);
    }
    const [number, row] = found;
    this.number = number;
    const present = { current: row.current, standby: row.standby ?? 0, highWaterMark: row.highWaterMark };
    if (found === own && !isDeepStrictEqual(present, settings)) await client.set(...taskAssignments(number, settings));
  }

  /** The copy that counts now, if there are two, and may be stopped for a snapshot. */
  copyToStop({ tasks }: Survey): number | undefined {
    const isOnStandby = tasks.get(this.number)?.runningStandby === TruthValue.true;
    return this.copies.length === 2 && !isOnStandby ? this.running : undefined;
  }

  /** Each packet counts in one copy or the other, so the one that stops holds the counts of this very moment. */
  async switchCopies(): Promise<void> {
    const other = this.copies[1 - this.copies.indexOf(this.running)];
    await this.client.set(assign(mib.flowManagerCurrentRuleSet, this.number, other));
    this.running = other;
  }

  /** Rule sets that an earlier run downloaded, and this one does not run. Their flows are still to be collected. */
  retiredIn({ ruleSets }: Survey): number[] {
    return ownedBy(ruleSets, this.owner)
      .filter(([number, row]) => isActive(row) && !this.ruleSets.includes(number))
      .map(([number]) => number);
  }

  /** A rule set goes with its flows, so only once the meter has recovered them all: every reader then has them. */
  async removeSpent(survey: Survey): Promise<void> {
    const inUse = [...survey.tasks.values()].flatMap(({ current, standby }) => [current, standby]);
    for (const number of this.retiredIn(survey)) {
      if (survey.ruleSets.get(number)?.flowRecords === 0 && !inUse.includes(number)) await this.removeRuleSet(number);
    }
  }

  stop(): Promise<void> {
    return this.removeTask(this.number);
  }

  async removeAll(survey: Survey): Promise<void> {
    for (const number of [...this.ruleSets, ...this.retiredIn(survey)]) await this.removeRuleSet(number);
  }

  private isKin({ owner }: { owner?: Uint8Array }): boolean {
    const { kin } = this.job.owners;
    return textOf(owner) === this.owner || (kin !== undefined && textOf(owner).startsWith(kin));
  }

  /** The number under which the meter has the file's rules, by a download if need be. */
  private async provide(survey: Survey, file: RuleFile, known: number | undefined, taken: number[], isTwin = false) {
    const name = nameInMeter(file, isTwin);
    const candidates = [...survey.ruleSets]
      .filter(([number]) => !taken.includes(number))
      .filter(([, row]) => isActive(row) && this.isKin(row) && textOf(row.name) === name)
      .map(([number]) => number);
    if (known && candidates.includes(known)) return known;
    for (const number of candidates) {
      if (!(await this.holds(number, file.rules))) continue;
      this.journal.log(`reusing rule set ${number} (${name})`);
      return number;
    }
    const rows = new Rows(this.client, this.owner, numbersFrom(this.job.firstRow ?? file.setNumber));
    const number = await downloadRuleSet(rows, file.rules, name);
    this.journal.log(`downloaded ${name} as rule set ${number}`);
    return number;
  }

  private async holds(ruleSet: number, rules: readonly Rule[]): Promise<boolean> {
    try {
      return isDeepStrictEqual(asSent(await readRules(this.client, ruleSet)), asSent(rules));
    } catch (error) {
      if (error instanceof ProtocolError) return false;
      throw error;
    }
  }

  private removeTask(number: number): Promise<void> {
    return removeRow(this.client, controlTables.task, number, this.owner);
  }

  private async removeRuleSet(number: number): Promise<void> {
    await removeRow(this.client, controlTables.ruleSet, number, this.owner).catch((error: unknown) => {
      if (!isRefusal(error, 'inconsistentValue')) throw error; // another manager's task runs it
    });
  }
}
