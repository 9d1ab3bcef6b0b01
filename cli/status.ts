import { type Command, Option } from 'commander';
import type { SnmpClient } from '../manager/snmp/client';
import { printable, printableJson } from '../text/escape';
import { UserError } from '../text/user-error';
import { examples } from './options';
import { addSnmpOptions, connectTo, METER_ARGUMENT, type SnmpFlags } from './snmp-options';

interface Flags extends SnmpFlags {
  json?: boolean;
  ruleSet?: string;
  stop?: string;
  remove?: string;
}

async function printStatus(client: SnmpClient, json = false): Promise<void> {
  const { readStatus } = await import('../manager/status/status');
  const { summaryLines } = await import('../manager/status/summary');
  const status = await readStatus(client);
  console.log(json ? printableJson({ format: 1, ...status }) : summaryLines(status).join('\n'));
}

async function printRuleSet(client: SnmpClient, wanted: string): Promise<void> {
  const { findRuleSet, listRuleSets, readRules } = await import('../manager/rule-sets');
  const { printRules } = await import('../manager/rules/print');
  const { textOf } = await import('../manager/snmp/binding');
  const ruleSets = await listRuleSets(client);
  const number = findRuleSet(ruleSets, wanted) ?? 0;
  const row = ruleSets.get(number);
  if (!row) {
    const known = Array.from(ruleSets, ([each, { name }]) => `${each} (${printable(textOf(name))})`).join(', ');
    throw new UserError(`the meter has no rule set ${wanted}: it has ${known || 'none'}`);
  }
  const rules = await readRules(client, number);
  if (rules.length === 0) throw new UserError(`the meter shows no rules for rule set ${number}`);
  process.stdout.write(printRules(rules, { name: textOf(row.name) }));
}

async function clear(client: SnmpClient, owner: string, tasksOnly: boolean): Promise<void> {
  const { controlTables } = await import('../manager/rows');
  const { removeOwned } = await import('../manager/status/owners');
  const tables = tasksOnly ? [controlTables.task] : Object.values(controlTables);
  await removeOwned(client, owner, tables, (row) => console.log(`removed ${row}`));
}

async function status(address: string, flags: Flags): Promise<void> {
  const owner = flags.stop ?? flags.remove;
  const client = await connectTo(address, flags, owner === undefined ? 'read' : 'write');
  try {
    if (owner !== undefined) await clear(client, owner, flags.stop !== undefined);
    else if (flags.ruleSet !== undefined) await printRuleSet(client, flags.ruleSet);
    else await printStatus(client, flags.json);
  } finally {
    client.close();
  }
}

export function addStatusCommand(program: Command): void {
  const jobs = [
    new Option('--json', 'print JSON'),
    new Option('--rule-set <number|name>', 'print one rule set as a rule file'),
    new Option('--stop <owner>', "remove the owner's tasks, so that counting stops; the flows stay"),
    new Option('--remove <owner>', "remove the owner's tasks, readers and rule sets, with their flows"),
  ];
  const command = program
    .command('status')
    .summary('show what a meter is doing')
    .description(
      "Show a meter's uptime, flow table, interfaces, rule sets, tasks and readers. --stop and --remove need a " +
        'community that may write, and try "private".',
    )
    .argument('<meter>', METER_ARGUMENT);
  for (const job of jobs) {
    command.addOption(job.conflicts(jobs.filter((other) => other !== job).map((other) => other.attributeName())));
  }
  addSnmpOptions(command)
    .addHelpText(
      'after',
      examples(
        'meterkit status localhost',
        'meterkit status 192.0.2.7 --community lab --json | jq .flowTable',
        'meterkit status localhost --rule-set 2 > running.rules',
        'meterkit status localhost --remove night-shift',
      ),
    )
    .action(status);
}
