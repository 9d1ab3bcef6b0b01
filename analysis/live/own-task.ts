// With --rules, a live tool runs a task of its own. Its rows are known by their owner, so that none is lost track of.
import { controlTables, Rows } from '../../manager/rows';
import { downloadRuleSet, listRuleSets } from '../../manager/rule-sets';
import type { RuleFile } from '../../manager/rules/rule-file';
import { textOf } from '../../manager/snmp/binding';
import type { SnmpClient } from '../../manager/snmp/client';
import { removeOwned } from '../../manager/status/owners';
import type { MeterStatus } from '../../manager/status/status';
import { startTask } from '../../manager/tasks';

export interface OwnTask {
  readonly rules: RuleFile;
  readonly owner: string;
}

/** The number of its rule set, unless the meter has restarted or somebody has removed the task. */
export function ownRuleSet({ tasks }: MeterStatus, { owner }: OwnTask): number | undefined {
  return tasks.find((task) => task.owner === owner && task.status === 'active')?.current || undefined;
}

export async function removeOwnTask(client: SnmpClient, { owner }: OwnTask): Promise<void> {
  // The rule set is made first and removed last.
  const owners = Array.from((await listRuleSets(client)).values(), (row) => textOf(row.owner));
  if (owners.includes(owner)) await removeOwned(client, owner, [controlTables.task, controlTables.ruleSet], () => {});
}

/** Returns the number of its rule set. */
export async function startOwnTask(client: SnmpClient, task: OwnTask): Promise<number> {
  await removeOwnTask(client, task);
  const rows = new Rows(client, task.owner);
  const current = await downloadRuleSet(rows, task.rules.rules, task.rules.name);
  await startTask(rows, { current });
  return current;
}
