// Polls a meter for as long as a live tool runs, through restarts and outages.
import { setTimeout as sleep } from 'node:timers/promises';
import type { SnmpOptions } from '../../manager/snmp/channel';
import { SnmpClient } from '../../manager/snmp/client';
import { NoAnswerError } from '../../manager/snmp/errors';
import { type MeterStatus, readStatus } from '../../manager/status/status';
import { shellWord } from '../../text/escape';
import { UserError } from '../../text/user-error';
import { type Choice, namedRuleSet, type RuleSetInfo, runningRuleSet } from './choice';
import { Follower } from './follower';
import { ownRuleSet, type OwnTask, removeOwnTask, startOwnTask } from './own-task';
import type { LiveTable } from './table';

export interface WatchOptions {
  readonly snmp: SnmpOptions;
  readonly intervalMs: number;
  /** A number or a name. */
  readonly ruleSet?: string;
  readonly ownTask?: OwnTask;
  /** Whether to read the flows' distributions, which are large. */
  readonly distributions?: boolean;
}

/** What was last read of the meter. */
export interface Snapshot {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly status: MeterStatus;
  readonly ruleSet: RuleSetInfo;
  /** The next poll changes it. */
  readonly table: LiveTable;
  /** Since the poll before. */
  readonly newlyLost: number;
  /** Why the polls since then have failed. */
  readonly failure?: string;
}

export const lostPackets = ({ interfaces }: MeterStatus) =>
  interfaces.reduce((sum, each) => sum + (each.lostPackets ?? 0), 0);

/** Everything that holds only while the meter answers. */
class Connection {
  private followed?: Choice & { follower: Follower; status: MeterStatus };

  constructor(
    readonly client: SnmpClient,
    private readonly options: WatchOptions,
    private readonly beforeWriting: () => void,
  ) {}

  async poll(): Promise<Snapshot> {
    const { status, ruleSet, task } = await this.choose();
    const before = this.followed;
    const restarted = (status.uptime ?? 0) < (before?.status.uptime ?? 0);
    const isSame =
      !restarted && before?.ruleSet.number === ruleSet.number && before.ruleSet.changed === ruleSet.changed;
    const follower = isSame
      ? before.follower
      : await Follower.of(this.client, ruleSet.number, this.options.distributions);
    const time = Date.now();
    await follower.walk();
    this.followed = { ruleSet, task, follower, status };
    const newlyLost = Math.max(0, lostPackets(status) - lostPackets(before?.status ?? status));
    return { time, status, ruleSet, table: follower.table, newlyLost };
  }

  private async choose(): Promise<Choice & { status: MeterStatus }> {
    const { ownTask } = this.options;
    let status = await readStatus(this.client);
    let wanted = ownTask ? ownRuleSet(status, ownTask) : this.options.ruleSet;
    if (ownTask && wanted === undefined) {
      this.beforeWriting();
      wanted = await startOwnTask(this.client, ownTask);
      status = await readStatus(this.client);
    }
    const choice =
      wanted === undefined ? runningRuleSet(status, this.followed?.task) : namedRuleSet(status, `${wanted}`);
    return { status, ...choice };
  }
}

async function leave(snmp: SnmpOptions, task: OwnTask): Promise<void> {
  let client: SnmpClient | undefined;
  try {
    await removeOwnTask((client = await SnmpClient.connect(snmp)), task);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const advice = `meterkit status --remove ${shellWord(task.owner)} clears them`;
    throw new UserError(`a task and a rule set may be left in the meter, and ${advice}\n${error.message}`);
  } finally {
    client?.close();
  }
}

/**
 * Yields after every poll until `signal` aborts, and then removes the tool's own rows. Only the first poll's failure is
 * thrown, as it is more likely a wrong address or community than an outage.
 */
export async function* watch(options: WatchOptions, signal: AbortSignal): AsyncGenerator<Snapshot, void> {
  let connection: Connection | undefined;
  let last: Snapshot | undefined;
  let hasWritten = false;
  const disconnect = () => {
    connection?.client.close();
    connection = undefined;
  };
  signal.addEventListener('abort', disconnect);
  try {
    while (!signal.aborted) {
      const began = performance.now();
      let busyMs = 0;
      try {
        connection ??= new Connection(await SnmpClient.connect(options.snmp), options, () => (hasWritten = true));
        if (!signal.aborted) last = await connection.poll();
        busyMs = performance.now() - began;
      } catch (error) {
        disconnect();
        if (signal.aborted) return;
        if (!last || !(error instanceof UserError)) throw error;
        last = {
          ...last,
          failure: error instanceof NoAnswerError ? `${last.status.address} does not answer` : error.message,
        };
      }
      if (signal.aborted) return;
      yield last!;
      // However large its table, the meter is left alone for a third of the time.
      const pause = Math.max(options.intervalMs - (performance.now() - began), busyMs / 2);
      await sleep(pause, undefined, { signal }).catch(() => {});
    }
  } finally {
    disconnect();
    if (hasWritten) await leave(options.snmp, options.ownTask!);
  }
}

/** Passes the snapshots on, and tells when polls begin to fail and when they work again. */
export async function* withOutagesLogged(snapshots: AsyncIterable<Snapshot>, log: (message: string) => void) {
  let failing = false;
  for await (const snapshot of snapshots) {
    const { failure } = snapshot;
    if (failing !== (failure !== undefined)) log(failing ? 'the meter answers again' : `warning: ${failure}`);
    failing = failure !== undefined;
    yield snapshot;
  }
}
