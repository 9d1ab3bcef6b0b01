// A collector's rows in the reader table, and the rule that keeps it from losing flows.
//
// Writing LastTime lets the meter recover every flow that was idle before the *previous* write. So a row is written
// only when a collection that began after its present LastTime is safe on disk. A run that finds a row, or whose last
// collection failed, cannot know that: it catches up first, and writes afterwards, for the collection to come.
import { meterMib as mib } from '../../mib/meter-mib';
import { beginCollection, readerTimes, registerReader, registerScratchReader, uptimeThrough } from '../readers';
import { controlTables, numbersFrom, Rows, TableFullError } from '../rows';
import { assign } from '../snmp/binding';
import type { SnmpClient } from '../snmp/client';
import { isRefusal } from '../snmp/errors';
import type { Job } from './job';
import type { Journal } from './journal';
import { isActive, ownedBy, removeRow, type Survey } from './survey';

interface Reader {
  readonly number: number;
  lastTime: number;
  /** The LastTime that the row had when the latest safe collection began. */
  settled?: number;
  /** LastTime was written ahead, for a collection that has not begun. */
  isAhead?: boolean;
  isCatchingUp?: boolean;
}

const mayNotRegister = (error: unknown): error is Error => isRefusal(error) || error instanceof TableFullError;

export class Registration {
  /** By rule set. */
  private readonly readers = new Map<number, Reader>();
  /** Whether the meter refused the last attempt to register. */
  refused = false;

  constructor(
    private readonly client: SnmpClient,
    private readonly job: Job,
    private readonly journal: Journal,
  ) {}

  private get owner(): string {
    return this.job.owners.reader;
  }

  private get scratchOwner(): string {
    return `${this.owner} clock`;
  }

  /** The rule sets that this run or an earlier one registered for. */
  ruleSetsIn({ readers }: Survey): number[] {
    return ownedBy(readers, this.owner).flatMap(([, row]) => (isActive(row) && row.ruleSet ? [row.ruleSet] : []));
  }

  /** The rule sets whose readers the meter has dropped. */
  lostIn(survey: Survey): number[] {
    const present = this.ruleSetsIn(survey);
    return [...this.readers.keys()].filter((ruleSet) => !present.includes(ruleSet));
  }

  /** A restart clears LastTime even in a meter that keeps its rows. */
  survivesIn({ readers }: Survey): boolean {
    return ownedBy(readers, this.owner).some(([, row]) => isActive(row) && Boolean(row.lastTime));
  }

  forget(ruleSets: Iterable<number> = [...this.readers.keys()]): void {
    for (const ruleSet of ruleSets) this.readers.delete(ruleSet);
  }

  /** Takes over the rows of earlier runs, and removes those that are half made or of no more use. */
  async adopt(survey: Survey, ruleSets: readonly number[]): Promise<void> {
    const { client, job } = this;
    const kept = new Set<number>();
    for (const [number, row] of ownedBy(survey.readers, this.owner)) {
      const { ruleSet = 0, lastTime = 0 } = row;
      if (!isActive(row) || !ruleSets.includes(ruleSet) || kept.has(ruleSet)) {
        await this.remove(number, this.owner);
        continue;
      }
      kept.add(ruleSet);
      const known = this.readers.get(ruleSet);
      this.readers.set(ruleSet, { ...(known?.number === number && known), number, lastTime });
      if (row.timeout !== job.readerTimeout) await client.set(assign(mib.flowReaderTimeout, number, job.readerTimeout));
    }
    this.forget([...this.readers.keys()].filter((ruleSet) => !kept.has(ruleSet)));
    for (const [number] of ownedBy(survey.readers, this.scratchOwner)) await this.remove(number, this.scratchOwner);
  }

  async register(ruleSets: readonly number[]): Promise<void> {
    try {
      for (const ruleSet of ruleSets.filter((each) => !this.readers.has(each))) {
        const number = await registerReader(this.rows(this.owner), ruleSet, this.job.readerTimeout);
        this.readers.set(ruleSet, { number, lastTime: (await readerTimes(this.client, number)).lastTime });
      }
      this.refused = false;
    } catch (error) {
      if (!mayNotRegister(error)) throw error;
      if (!this.refused) this.journal.note('unregistered', `the meter keeps no flows for us: ${error.message}`);
      this.refused = true;
    }
  }

  /** Writes LastTime wherever that is safe. If it was anywhere, returns the Uptime that the meter put there. */
  async begin(): Promise<number | undefined> {
    let uptime: number | undefined;
    for (const reader of this.readers.values()) {
      const isSafe = reader.lastTime === 0 || reader.lastTime === reader.settled;
      reader.isCatchingUp = !isSafe && !reader.isAhead;
      reader.isAhead = false;
      if (isSafe) uptime = await this.writeLastTime(reader);
    }
    return uptime;
  }

  /** The collection is on disk. */
  settle(): void {
    for (const reader of this.readers.values()) reader.settled = reader.lastTime;
  }

  /** After a catch-up, the time-out has been running for long, and the meter may be short of room. */
  async writeAhead(): Promise<void> {
    for (const reader of this.readers.values()) {
      if (!reader.isCatchingUp) continue;
      await this.writeLastTime(reader);
      reader.isAhead = true;
    }
  }

  /** An Uptime that is surely past, if there is a row to show one. */
  get latestWrite(): number | undefined {
    const times = Array.from(this.readers.values(), ({ lastTime }) => lastTime);
    return times.length > 0 ? Math.min(...times) : undefined;
  }

  /** @throws ReaderGoneError if the meter has dropped a row. */
  async confirm(): Promise<void> {
    for (const { number } of this.readers.values()) await readerTimes(this.client, number);
  }

  /** The meter's Uptime, without touching the rows that hold flows; undefined if the meter allows no row for that. */
  async readUptime(): Promise<number | undefined> {
    if (this.refused) return undefined;
    try {
      const number = await registerScratchReader(this.rows(this.scratchOwner));
      const uptime = await uptimeThrough(this.client, number);
      await this.remove(number, this.scratchOwner);
      return uptime;
    } catch (error) {
      if (mayNotRegister(error)) return undefined;
      throw error;
    }
  }

  async withdraw(): Promise<void> {
    for (const { number } of this.readers.values()) await this.remove(number, this.owner);
    this.forget();
  }

  private async writeLastTime(reader: Reader): Promise<number> {
    const { lastTime, doubled } = await beginCollection(this.client, reader.number);
    if (doubled) {
      this.journal.note('reader-lost', 'LastTime was written twice, so the meter may have recovered flows too early');
    }
    reader.settled = undefined;
    return (reader.lastTime = lastTime);
  }

  private rows(owner: string): Rows {
    return new Rows(this.client, owner, numbersFrom(this.job.firstRow));
  }

  private remove(number: number, owner: string): Promise<void> {
    return removeRow(this.client, controlTables.reader, number, owner);
  }
}
