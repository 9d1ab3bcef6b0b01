// One look at a meter's control tables, and removing a collector's own rows from them.
import { RowStatus } from '../../mib/smi';
import { listReaders } from '../readers';
import type { ControlTable } from '../rows';
import { listRuleSets } from '../rule-sets';
import { assign, textOf } from '../snmp/binding';
import type { SnmpClient } from '../snmp/client';
import { NoAnswerError } from '../snmp/errors';
import { readTableUse } from '../status/status';
import { listTasks } from '../tasks';

export type Survey = Awaited<ReturnType<typeof surveyMeter>>;

const MOST_TRIES = 10;

export async function surveyMeter(client: SnmpClient) {
  return {
    ruleSets: await listRuleSets(client),
    tasks: await listTasks(client),
    readers: await listReaders(client),
    // Last, or a task that has just gone on standby could be seen beside a table that still had room.
    table: await readTableUse(client),
  };
}

export const isActive = (row?: { status?: number }) => row?.status === RowStatus.active;

export function ownedBy<Row extends { owner?: Uint8Array }>(rows: ReadonlyMap<number, Row>, owner: string) {
  return [...rows].filter(([, row]) => textOf(row.owner) === owner);
}

/** Never sends the Set again blindly: by then, another manager may have made a row under the same number. */
export async function removeRow(client: SnmpClient, table: ControlTable, number: number, owner: string) {
  for (let tries = 1; textOf(await client.find(table.owner, number)) === owner; tries++) {
    try {
      await client.request({ type: 'Set', bindings: [assign(table.status, number, RowStatus.destroy)] }, true);
      return;
    } catch (error) {
      if (!(error instanceof NoAnswerError) || tries === MOST_TRIES) throw error;
    }
  }
}
