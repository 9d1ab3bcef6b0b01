// Meter readers: registering, telling the meter that a collection begins, and the meter's Uptime.
import { hostMib } from '../mib/host-mib';
import { meterMib as mib } from '../mib/meter-mib';
import { UserError } from '../text/user-error';
import { controlTables, type Rows } from './rows';
import { assign, type Assignment, instance, valueOf } from './snmp/binding';
import type { SnmpClient } from './snmp/client';
import { isRefusal, NoAnswerError } from './snmp/errors';
import { readTable } from './snmp/table';

export interface ReaderTimes {
  readonly lastTime: number;
  readonly previousTime: number;
}

/** The reader's row is gone: it timed out, a manager destroyed it, or the meter restarted. */
export class ReaderGoneError extends UserError {
  override name = 'ReaderGoneError';
}

const MOST_TRIES = 20;
const BUILT_IN_RULE_SET = 1;
const SCRATCH_TIMEOUT_SECONDS = 60;

export function readerAssignments(reader: number, ruleSet: number, timeoutSeconds: number): Assignment[] {
  return [assign(mib.flowReaderRuleSet, reader, ruleSet), assign(mib.flowReaderTimeout, reader, timeoutSeconds)];
}

/** Returns the new reader's number. With a time-out of 0 the meter keeps its flows for ever. */
export function registerReader(rows: Rows, ruleSet: number, timeoutSeconds: number): Promise<number> {
  return rows.create(controlTables.reader, (reader) => readerAssignments(reader, ruleSet, timeoutSeconds));
}

async function readState(client: SnmpClient, reader: number) {
  const [last, previous, serial] = await client.getAll([
    instance(mib.flowReaderLastTime, reader),
    instance(mib.flowReaderPreviousTime, reader),
    instance(hostMib.snmpSetSerialNo),
  ]);
  const lastTime = valueOf(mib.flowReaderLastTime, last);
  if (lastTime === undefined && (await client.find(mib.flowReaderStatus, reader)) === undefined) {
    throw new ReaderGoneError(`the meter no longer knows reader ${reader}`);
  }
  const times = { lastTime: lastTime ?? 0, previousTime: valueOf(mib.flowReaderPreviousTime, previous) ?? 0 };
  return { times, serial: valueOf(hostMib.snmpSetSerialNo, serial) };
}

export async function readerTimes(client: SnmpClient, reader: number): Promise<ReaderTimes> {
  return (await readState(client, reader)).times;
}

/**
 * Writes LastTime, once. A second write would move PreviousTime up to now, and free flows that nobody has read.
 *
 * So the Set is never sent again before the row has shown that it did not arrive, and it carries snmpSetSerialNo,
 * which makes the agent refuse a copy that the network made. An agent without that object cannot be shielded from
 * such a copy; `doubled` then tells that PreviousTime is not the LastTime of before.
 */
export async function beginCollection(client: SnmpClient, reader: number): Promise<ReaderTimes & { doubled: boolean }> {
  const first = await readState(client, reader);
  const before = first.times;
  let { serial } = first;
  for (let tries = 1; ; tries++) {
    const guard = serial === undefined ? [] : [assign(hostMib.snmpSetSerialNo, 0, serial)];
    const bindings = [...guard, assign(mib.flowReaderLastTime, reader, 0)];
    const failure = await client.request({ type: 'Set', bindings }, true).then(
      () => undefined,
      (error: Error) => error,
    );
    const guardRefused = guard.length > 0 && isRefusal(failure) && failure.errorIndex === 1;
    const after = await readState(client, reader);
    const moved = after.times.lastTime !== before.lastTime || after.times.previousTime !== before.previousTime;
    if (!failure || moved) return { ...after.times, doubled: after.times.previousTime !== before.lastTime };
    if (tries === MOST_TRIES || !(guardRefused || failure instanceof NoAnswerError)) throw failure;
    // A stale number only means that another manager came first. Any other refusal means that we may not use it.
    serial =
      serial === undefined || (guardRefused && !isRefusal(failure, 'inconsistentValue')) ? undefined : after.serial;
  }
}

/** The meter's Uptime, through a reader that collects nothing, so that repeated writes do no harm. */
export async function uptimeThrough(client: SnmpClient, scratchReader: number): Promise<number> {
  await client.set(assign(mib.flowReaderLastTime, scratchReader, 0));
  return client.get(mib.flowReaderLastTime, scratchReader);
}

export function registerScratchReader(rows: Rows): Promise<number> {
  return registerReader(rows, BUILT_IN_RULE_SET, SCRATCH_TIMEOUT_SECONDS);
}

/** The clock of flow times and time marks, in centiseconds. It need not be sysUpTime (RFC 2720 section 3.2). */
export async function readUptime(rows: Rows): Promise<number> {
  const reader = await registerScratchReader(rows);
  const uptime = await uptimeThrough(rows.client, reader);
  await rows.destroy(controlTables.reader, reader);
  return uptime;
}

export function listReaders(client: SnmpClient) {
  return readTable(client, {
    timeout: mib.flowReaderTimeout,
    owner: mib.flowReaderOwner,
    lastTime: mib.flowReaderLastTime,
    previousTime: mib.flowReaderPreviousTime,
    status: mib.flowReaderStatus,
    ruleSet: mib.flowReaderRuleSet,
  });
}
