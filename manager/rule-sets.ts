// Downloading rule sets, and reading them back.
import { Action } from '../mib/enumerations';
import { meterMib as mib } from '../mib/meter-mib';
import { jumps, type Rule } from '../mib/rule';
import { TruthValue } from '../mib/smi';
import { controlTables, type Rows } from './rows';
import { assign, type Assignment, textOf } from './snmp/binding';
import type { SnmpClient } from './snmp/client';
import { ProtocolError } from './snmp/errors';
import { readTable } from './snmp/table';

/** RFC 2123's rule files write 0 for a parameter that is not used, but the MIB's range starts at 1. */
function parameterOf({ action, parameter }: Rule): number {
  return parameter === 0 && !jumps(action) && action !== Action.return ? 1 : parameter;
}

export function ruleAssignments(ruleSet: number, number: number, rule: Rule): Assignment[] {
  const index = [ruleSet, number];
  return [
    assign(mib.flowRuleSelector, index, rule.selector),
    assign(mib.flowRuleMask, index, rule.mask),
    assign(mib.flowRuleMatchedValue, index, rule.value),
    assign(mib.flowRuleAction, index, rule.action),
    assign(mib.flowRuleParameter, index, parameterOf(rule)),
  ];
}

/** Gives a rule set that is not active its size, name and rules. */
export async function fillRuleSet(client: SnmpClient, number: number, rules: readonly Rule[], name: string) {
  await client.set(assign(mib.flowRuleInfoSize, number, rules.length), assign(mib.flowRuleInfoName, number, name));
  await client.setEach(rules.flatMap((rule, i) => ruleAssignments(number, i + 1, rule)));
}

/** RulesReady is deprecated, so a meter may lack it; but one that has it may refuse to run a rule set without it. */
export async function declareRulesReady(client: SnmpClient, number: number): Promise<void> {
  if ((await client.find(mib.flowRuleInfoRulesReady, number)) === TruthValue.true) return;
  await client.channel.exchange({
    type: 'Set',
    bindings: [assign(mib.flowRuleInfoRulesReady, number, TruthValue.true)],
  });
}

/** Downloads and activates a rule set under a free number, which it returns. */
export async function downloadRuleSet(rows: Rows, rules: readonly Rule[], name: string): Promise<number> {
  const number = await rows.createAndWait(controlTables.ruleSet);
  return rows.complete(controlTables.ruleSet, number, async () => {
    await fillRuleSet(rows.client, number, rules, name);
    await declareRulesReady(rows.client, number);
  });
}

const ruleColumns = {
  selector: mib.flowRuleSelector,
  mask: mib.flowRuleMask,
  value: mib.flowRuleMatchedValue,
  action: mib.flowRuleAction,
  parameter: mib.flowRuleParameter,
};

export async function readRules(client: SnmpClient, ruleSet: number): Promise<Rule[]> {
  const rows = await readTable(client, ruleColumns, { under: [ruleSet] });
  return [...rows].map(([number, rule], i) => {
    const whole = number === i + 1 && Object.keys(ruleColumns).every((column) => column in rule);
    if (!whole) throw new ProtocolError(`rule ${i + 1} of rule set ${ruleSet} is missing, or lacks a column`);
    return rule as Rule;
  });
}

export function listRuleSets(client: SnmpClient) {
  return readTable(client, {
    size: mib.flowRuleInfoSize,
    owner: mib.flowRuleInfoOwner,
    timeStamp: mib.flowRuleInfoTimeStamp,
    status: mib.flowRuleInfoStatus,
    name: mib.flowRuleInfoName,
    flowRecords: mib.flowRuleInfoFlowRecords,
  });
}

/** The number of the rule set that the user means by a number or a name; undefined if the meter has no such name. */
export function findRuleSet(ruleSets: Awaited<ReturnType<typeof listRuleSets>>, wanted: string): number | undefined {
  if (/^\d+$/.test(wanted)) return Number(wanted);
  return [...ruleSets].findLast(([, { name }]) => textOf(name) === wanted)?.[0];
}
