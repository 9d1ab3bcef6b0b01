// What a killed run leaves in a meter that outlives it: the kit's rows, and the settings and tasks that a case
// had changed.
import { mkdirSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { controlTables, Rows } from '../../manager/rows';
import { assign, textOf } from '../../manager/snmp/binding';
import type { SnmpClient } from '../../manager/snmp/client';
import { readTable } from '../../manager/snmp/table';
import { meterMib as mib } from '../../mib/meter-mib';
import { formatEndpoint } from '../../text/endpoint';
import { readJsonFile } from '../../text/json';
import { causeOf, UserError } from '../../text/user-error';
import { isKitOwner } from '../fixture/context';
import { otherManagersTasks, recreateTask, type SavedTask } from '../fixture/task-room';

/** Flood mode comes last: a meter may enter it again until its flood mark is back. */
const SETTINGS = ['flowInterfaceSampleRate', 'flowInactivityTimeout', 'flowFloodMark', 'flowFloodMode'] as const;

interface Setting {
  readonly name: (typeof SETTINGS)[number];
  readonly index: number;
  readonly value: number;
}

interface Note {
  readonly settings: Setting[];
  readonly tasks: (Omit<SavedTask, 'owner'> & { readonly number: number; readonly owner: string })[];
}

const listOf = (properties: object) => ({
  type: 'array',
  items: { type: 'object', required: Object.keys(properties), properties },
});
const noteSchema = {
  type: 'object',
  required: ['settings', 'tasks'],
  properties: {
    settings: listOf({ name: { enum: SETTINGS }, index: { type: 'integer' }, value: { type: 'integer' } }),
    tasks: listOf({ number: { type: 'integer' }, owner: { type: 'string' } }),
  },
};

/** @returns How many rows of the kit's it found. */
async function clearRows(client: SnmpClient): Promise<number> {
  let found = 0;
  for (const table of Object.values(controlTables)) {
    for (const [number, row] of await readTable(client, { owner: table.owner })) {
      const owner = textOf(row.owner);
      if (!isKitOwner(owner)) continue;
      await new Rows(client, owner).destroy(table, number);
      found++;
    }
  }
  return found;
}

function notePath({ channel }: SnmpClient): string {
  const folder = join(process.env.XDG_STATE_HOME ?? join(homedir(), '.local', 'state'), 'meterkit');
  return join(folder, `settings-${formatEndpoint(channel.options.endpoint).replace(/[^\w.]/g, '-')}.json`);
}

/** Writes the meter-wide settings and the others' tasks down, for `clearLeftovers` to restore if this run cannot. */
export async function noteSettings(client: SnmpClient): Promise<void> {
  const settings: Setting[] = [];
  for (const name of SETTINGS) {
    for (const [index, { value }] of await readTable(client, { value: mib[name] })) {
      if (value !== undefined) settings.push({ name, index, value });
    }
  }
  if (settings.length === 0) return;
  const tasks = (await otherManagersTasks(client)).map(([number, task]) => ({
    ...task,
    number,
    owner: textOf(task.owner),
  }));
  const path = notePath(client);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify({ settings, tasks } satisfies Note));
  } catch (error) {
    throw new UserError(`cannot note the meter's settings in ${path}: ${causeOf(error)}. Set XDG_STATE_HOME`);
  }
}

export async function clearLeftovers(client: SnmpClient): Promise<void> {
  const rows = await clearRows(client);
  const path = notePath(client);
  if (!existsSync(path)) return;
  // With no row left, the meter has been restarted or put right since, and its settings are its manager's choice.
  const { settings, tasks } = rows > 0 ? readJsonFile<Note>(path, noteSchema) : { settings: [], tasks: [] };
  for (const task of tasks) await recreateTask(client, task.number, { ...task, owner: Buffer.from(task.owner) });
  for (const { name, index, value } of settings) {
    const now = await client.find(mib[name], index);
    if (now !== undefined && now !== value) await client.set(assign(mib[name], index, value));
  }
  rmSync(path);
}
