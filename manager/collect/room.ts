// Room in the flow table: the settings that guard it, standby and flood mode, and packets that found none.
import { meterMib as mib } from '../../mib/meter-mib';
import { TruthValue } from '../../mib/smi';
import { assign } from '../snmp/binding';
import type { SnmpClient } from '../snmp/client';
import { isRefusal } from '../snmp/errors';
import { listInterfaces } from '../status/status';
import type { Job } from './job';
import type { Journal } from './journal';
import type { Survey } from './survey';

/** There is room again below this share of a mark. Just below the mark itself, the meter would switch to and fro. */
const SHARE_OF_MARK = 0.75;

export async function applySettings(client: SnmpClient, { floodMark, inactivityTimeout, sampleRate }: Job) {
  if (floodMark !== undefined) await client.set(assign(mib.flowFloodMark, 0, floodMark));
  if (inactivityTimeout !== undefined) await client.set(assign(mib.flowInactivityTimeout, 0, inactivityTimeout));
  if (sampleRate === undefined) return;
  const interfaces = [...(await listInterfaces(client)).keys()];
  await client.setEach(interfaces.map((number) => assign(mib.flowInterfaceSampleRate, number, sampleRate)));
}

function hasRoom({ activeFlows, maxFlows }: Survey['table'], mark?: number | null): boolean {
  return 100 * activeFlows < SHARE_OF_MARK * (mark || 100) * maxFlows;
}

export class Room {
  private onStandby = new Set<number>();
  private flooded = false;
  /** By interface. Unknown at first: what was lost before this run is not its news. */
  private lostPackets?: Map<number, number>;

  constructor(
    private readonly client: SnmpClient,
    private readonly journal: Journal,
  ) {}

  get isShort(): boolean {
    return this.flooded || this.onStandby.size > 0;
  }

  restarted(): void {
    this.onStandby.clear();
    this.flooded = false;
    this.lostPackets = new Map();
  }

  /** Notes what has changed for the tasks that run the given rule sets. */
  observe({ table, tasks }: Survey, ruleSets: readonly number[]): void {
    const use = `${table.activeFlows} of ${table.maxFlows} flows in use`;
    if (table.floodMode && !this.flooded) this.journal.note('flood', `the meter is in flood mode, with ${use}`);
    if (!table.floodMode && this.flooded) this.endFlood();
    this.flooded = table.floodMode;

    const switched = [...tasks].filter(
      ([, row]) => row.runningStandby === TruthValue.true && ruleSets.includes(row.current ?? 0),
    );
    for (const task of this.onStandby) if (!switched.some(([number]) => number === task)) this.endStandby(task);
    for (const [task, { standby }] of switched.filter(([number]) => !this.onStandby.has(number))) {
      const effect = standby ? `runs standby rule set ${standby}` : 'counts nothing, as it has no standby rule set';
      this.journal.note('standby', `task ${task} passed its high-water mark and ${effect}, with ${use}`);
      this.onStandby.add(task);
    }
  }

  /** Ends flood mode, and returns the task to its current rule set, once there is room. */
  async recover({ table, tasks }: Survey, task: number): Promise<void> {
    if (this.flooded && hasRoom(table, table.floodMark)) {
      try {
        await this.client.set(assign(mib.flowFloodMode, 0, TruthValue.false));
        this.endFlood();
      } catch (error) {
        if (!isRefusal(error)) throw error; // then it is for the master manager to end, and collection must go on
      }
    }
    if (this.onStandby.has(task) && !this.flooded && hasRoom(table, tasks.get(task)?.highWaterMark)) {
      await this.client.set(assign(mib.flowManagerRunningStandby, task, TruthValue.false));
      this.endStandby(task);
    }
  }

  async countLostPackets(): Promise<void> {
    const counts = new Map<number, number>();
    for (const [number, { lostPackets = 0 }] of await listInterfaces(this.client)) {
      counts.set(number, lostPackets);
      const more = this.lostPackets ? (lostPackets - (this.lostPackets.get(number) ?? 0)) >>> 0 : 0;
      if (more > 0) this.journal.note('lost-packets', `${more} packets on interface ${number} were not counted`);
    }
    this.lostPackets = counts;
  }

  private endFlood(): void {
    this.flooded = false;
    this.journal.note('flood-end', 'the meter has left flood mode');
  }

  private endStandby(task: number): void {
    this.onStandby.delete(task);
    this.journal.note('standby-end', `task ${task} is no longer on standby`);
  }
}
