// Clearing away what one owner has in a meter.
import { didYouMean } from '../../text/suggest';
import { UserError } from '../../text/user-error';
import { type ControlTable, controlTables, Rows } from '../rows';
import { textOf } from '../snmp/binding';
import type { SnmpClient } from '../snmp/client';
import { isRefusal } from '../snmp/errors';
import { readTable } from '../snmp/table';

/** Destroys the owner's rows in the given tables, telling of each. A refusal does not keep it from the rest. */
export async function removeOwned(
  client: SnmpClient,
  owner: string,
  tables: readonly ControlTable[],
  removed: (row: string) => void,
): Promise<void> {
  const rows = new Rows(client, owner);
  const owners = new Set<string>();
  const refusals: string[] = [];
  for (const table of tables) {
    for (const [number, row] of await readTable(client, { owner: table.owner })) {
      if (number < table.numbers[0]) continue; // the built-in rule set
      owners.add(textOf(row.owner));
      if (textOf(row.owner) !== owner) continue;
      try {
        await rows.destroy(table, number);
        removed(`${table.noun} ${number}`);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        const inUse = table === controlTables.ruleSet && error.status === 'inconsistentValue';
        refusals.push(`${table.noun} ${number} stays: ${inUse ? 'stop the task that runs it first' : error.message}`);
      }
    }
  }
  if (refusals.length > 0) throw new UserError(refusals.join('\n'));
  if (owners.has(owner)) return;
  const what = tables.map(({ noun }) => noun).join(' or ');
  throw new UserError(`"${owner}" owns no ${what}: ${didYouMean(owner, owners, 'meterkit status lists the owners')}`);
}
