// `meterkit/manager`: running rule sets on any meter, and reading its flows.
import { randomBytes } from 'node:crypto';
import { usualColumns } from '../manager/flow-data/columns';
import { distributionOf, isDistribution } from '../manager/flow-data/distributions';
import { readPackages } from '../manager/flows';
import { meterEndpoint } from '../manager/meter-address';
import { controlTables, Rows } from '../manager/rows';
import { downloadRuleSet, listRuleSets, readRules } from '../manager/rule-sets';
import { loadRules } from '../manager/rules/load';
import { textOf } from '../manager/snmp/binding';
import { SnmpClient } from '../manager/snmp/client';
import { type CredentialSettings, credentialsOf } from '../manager/snmp/credentials';
import { startTask } from '../manager/tasks';
import { displayValue } from '../mib/address';
import type { FlowAttributeName } from '../mib/enumerations';

export interface ConnectOptions extends CredentialSettings {
  /** How long to repeat a request that gets no answer. */
  readonly timeoutSeconds?: number;
}

/** Counters are bigints, a distribution is a list of them, addresses are text, and the rest, ports too, are numbers. */
export type Flow = {
  readonly [Name in FlowAttributeName]?: number | bigint | string | readonly bigint[];
};

export interface RuleSetInfo {
  readonly number: number;
  readonly name: string;
  readonly owner: string;
}

export interface Connection {
  ruleSets(): Promise<RuleSetInfo[]>;
  /** Downloads what `--rules` takes, and runs it until `close`. Resolves with the rule set's number. */
  run(rules: string): Promise<number>;
  /** With the attributes that the rule set can save, the counters and the times, unless others are given. */
  flows(ruleSet: number, attributes?: readonly FlowAttributeName[]): Promise<Flow[]>;
  /** Removes the tasks and rule sets that `run` made, and so their flows. */
  close(): Promise<void>;
}

async function readFlows(client: SnmpClient, ruleSet: number, wanted?: readonly FlowAttributeName[]) {
  const attributes = wanted ?? usualColumns(await readRules(client, ruleSet));
  const flows = await readPackages(client, { ruleSet, attributes });
  return flows.map((flow) => {
    const valueOf = (name: FlowAttributeName) =>
      isDistribution(name) ? distributionOf(flow[name])?.counters : displayValue(flow, name);
    return Object.fromEntries(attributes.map((name) => [name, valueOf(name)]));
  });
}

async function removeAll(rows: Rows): Promise<void> {
  for (const table of Object.values(controlTables)) {
    for (const number of rows.numbersIn(table)) await rows.destroy(table, number);
  }
}

/** @param address HOST[:PORT]. With no community and no user, the community is `public`. */
export async function connect(address: string, options: ConnectOptions = {}): Promise<Connection> {
  const { timeoutSeconds, community = options.user === undefined ? 'public' : undefined } = options;
  const source = {
    folder: '.',
    nameOf: String,
    warn: (text: string) => process.emitWarning(text),
  };
  const client = await SnmpClient.connect({
    endpoint: meterEndpoint(address),
    credentials: credentialsOf({ ...options, community }, source),
    patienceMs: timeoutSeconds && 1000 * timeoutSeconds,
  });
  const rows = new Rows(client, `meterkit library ${randomBytes(4).toString('hex')}`);
  return {
    async ruleSets() {
      const all = [...(await listRuleSets(client))];
      return all.map(([number, { name, owner }]) => ({
        number,
        name: textOf(name),
        owner: textOf(owner),
      }));
    },
    async run(nameOrPath) {
      const { rules, name } = await loadRules(nameOrPath, source.warn);
      const current = await downloadRuleSet(rows, rules, name);
      await startTask(rows, { current });
      return current;
    },
    flows: (ruleSet, attributes) => readFlows(client, ruleSet, attributes),
    close: () => removeAll(rows).finally(() => client.close()),
  };
}
