// The three ways to read flows. Each stays below one time mark, so it makes one pass under either style of TimeFilter.
import { MalformedError } from '../mib/ber-reader';
import { type ColumnPiece, decodeColumnPiece } from '../mib/column-activity';
import { decodePackage, selectorIndex } from '../mib/data-package';
import { type BasicAttributeName, FlowAttribute, type FlowAttributeName } from '../mib/enumerations';
import { type Flow, flowColumns, type FlowValue, isBasic } from '../mib/flow';
import { meterMib as mib } from '../mib/meter-mib';
import { nameOid } from '../mib/names';
import { compareOids, startsWith } from '../mib/oid';
import { isDistribution } from './flow-data/distributions';
import { type Binding, instance, valueOf } from './snmp/binding';
import type { SnmpClient } from './snmp/client';
import { isRefusal, ProtocolError } from './snmp/errors';
import { readTable, rowNumber } from './snmp/table';
import { getNext, walkEach } from './snmp/walk';

export interface FlowQuery {
  readonly ruleSet: number;
  readonly attributes: readonly FlowAttributeName[];
  /** Only flows last active at or after this Uptime. */
  readonly since?: number;
}

export type IndexedFlow = Flow & { readonly flowIndex: number };
export type FlowReader = (client: SnmpClient, query: FlowQuery) => Promise<IndexedFlow[]>;

/** No walk goes on beyond this, whatever the meter claims to hold. */
const MOST_FLOWS = 20_000_000;

/** Twice the table, since a slot that was passed may be freed and its successor put further on. */
async function believableFlows(client: SnmpClient): Promise<number> {
  return Math.min(MOST_FLOWS, 2 * Math.max(1000, await client.get(mib.flowMaxFlows)));
}

function decoding<T>(binding: Binding, decode: (data: Uint8Array) => T): T {
  const data = valueOf(mib.flowPackageData, binding);
  if (data === undefined) throw new ProtocolError(`a walk met ${binding.type} at ${nameOid(binding.oid)}`);
  try {
    return decode(data);
  } catch (error) {
    throw error instanceof MalformedError ? new ProtocolError(`${nameOid(binding.oid)}: ${error.message}`) : error;
  }
}

type Visit = (flow: IndexedFlow) => void;

/**
 * One binding a flow: the fastest way, and the only one in which a flow's values are of one moment. From the first
 * package that is too big for a message, distributions are fetched apart.
 */
export async function visitPackages(client: SnmpClient, query: FlowQuery, visit: Visit): Promise<void> {
  let last = 0;
  try {
    await walkPackages(client, query, (flow) => {
      last = flow.flowIndex;
      visit(flow);
    });
  } catch (error) {
    const apart = query.attributes.filter(isDistribution);
    if (!isRefusal(error, 'tooBig') || apart.length === 0) throw error;
    const others = query.attributes.filter((name) => !isDistribution(name));
    const attributes = [...new Set([...others, 'firstTime' as const])];
    for (const flow of await readPackages(client, { ...query, attributes })) {
      if (flow.flowIndex <= last) continue;
      for (const name of apart)
        Object.assign(flow, await readPackage(client, { ...flow, ruleSet: query.ruleSet }, [name]));
      visit(flow);
    }
  }
}

/** Some attributes of one flow; undefined if it has gone, or they are too big for a message. */
export async function readPackage(
  client: SnmpClient,
  { ruleSet, flowIndex, firstTime }: { ruleSet: number; flowIndex: number; firstTime?: number },
  attributes: readonly FlowAttributeName[],
): Promise<Flow | undefined> {
  const selector = ['firstTime', ...attributes] as const;
  const oid = instance(mib.flowPackageData, [...selectorIndex(selector), ruleSet, 0, flowIndex]);
  try {
    const [binding] = await client.getAll([oid]);
    if (valueOf(mib.flowPackageData, binding) === undefined) return undefined;
    const flow = decoding(binding, (data) => decodePackage(selector, data));
    return flow.firstTime === firstTime ? flow : undefined;
  } catch (error) {
    if (isRefusal(error, 'tooBig')) return undefined;
    throw error;
  }
}

async function walkPackages(client: SnmpClient, query: FlowQuery, visit: Visit) {
  const { ruleSet, attributes, since = 0 } = query;
  const selector = attributes.length > 0 ? attributes : (['flowIndex'] as const);
  const subtree = instance(mib.flowPackageData, [...selectorIndex(selector), ruleSet, since]);
  const decode = (data: Uint8Array) => decodePackage(selector, data);
  await walkEach(client, [subtree], await believableFlows(client), (binding) => {
    const flow = decoding(binding, decode);
    flow.flowIndex ??= rowNumber(binding, subtree);
    visit(flow as IndexedFlow);
  });
}

export const readPackages: FlowReader = async (client, query) => {
  const flows: IndexedFlow[] = [];
  await visitPackages(client, query, (flow) => flows.push(flow));
  return flows;
};

/** These three are the flow table's index, so they have no column to read. */
function fromIndex({ ruleSet, attributes, since = 0 }: FlowQuery, flowIndex: number): IndexedFlow {
  return {
    flowIndex,
    ...(attributes.includes('ruleSet') && { ruleSet }),
    ...(attributes.includes('flowTimeMark') && { flowTimeMark: since }),
  };
}

function withColumns(attributes: readonly FlowAttributeName[]): BasicAttributeName[] {
  return attributes.filter(isBasic).filter((name) => flowColumns[name].access !== 'not-accessible');
}

/** Column by column. An attribute for which the meter has no instance is missing from its flow. */
export const readFlowTable: FlowReader = async (client, query) => {
  const scope = { under: [query.ruleSet, query.since ?? 0], limit: await believableFlows(client) };
  const births = () => readTable(client, { firstTime: mib.flowDataFirstTime }, scope);
  const columns = Object.fromEntries(withColumns(query.attributes).map((name) => [name, flowColumns[name]]));

  // A flow that came or went between two columns would be torn, so only those that were there throughout count.
  const before = await births();
  const rows = await readTable(client, columns, scope);
  const after = await births();
  return [...before]
    .filter(([index, { firstTime }]) => after.get(index)?.firstTime === firstTime)
    .map(([index]) => ({ ...rows.get(index), ...fromIndex(query, index) }));
};

/** One attribute of the flows of every rule set, by flow index, as the column activity table packs it. */
export async function readColumn(client: SnmpClient, attribute: BasicAttributeName, since = 0, width?: number) {
  const subtree = instance(mib.flowColumnActivityData, [FlowAttribute[attribute], since]);
  const values = new Map<number, ColumnPiece['pairs'][number]['value']>();
  // Row 0 does not end the column, as some meters put it after every piece. Row numbers rise, so this loop ends.
  for (let last = 0; ;) {
    const asked = [...subtree, last];
    const binding = await getNext(client, asked);
    if (binding.type === 'endOfMibView') return values;
    if (compareOids(binding.oid, asked) <= 0) {
      throw new ProtocolError(`the walk does not advance: ${nameOid(binding.oid)} follows ${nameOid(asked)}`);
    }
    if (!startsWith(binding.oid, subtree)) return values;
    const { pairs } = decoding(binding, (data) => decodeColumnPiece(attribute, data, width));
    if (pairs.length === 0) return values;
    for (const { row, value } of pairs) {
      if (row <= last) throw new ProtocolError(`${nameOid(binding.oid)} lists flow ${row} after flow ${last}`);
      values.set(row, value);
      last = row;
    }
  }
}

/** A value from a column in the type that the flow table gives it. Strings stay without their trailing zeros. */
function asFlowValue(name: BasicAttributeName, value: number | Uint8Array): FlowValue {
  if (typeof value === 'number') return flowColumns[name].syntax.type === 'Counter64' ? BigInt(value) : value;
  const [least] = flowColumns[name].syntax.size ?? [0];
  return value.length >= least ? value : Uint8Array.from({ length: least }, (_, i) => value[i] ?? 0);
}

/** Through the deprecated column activity table, which has only the low 32 bits of a counter. */
export const readColumnActivity: FlowReader = async (client, query) => {
  const owners = await readColumn(client, 'ruleSet', query.since);
  const flows = [...owners].filter(([, owner]) => owner === query.ruleSet).map(([index]) => fromIndex(query, index));
  for (const name of withColumns(query.attributes)) {
    const column = await readColumn(client, name, query.since);
    for (const flow of flows) {
      const value = column.get(flow.flowIndex);
      if (value !== undefined) Object.assign(flow, { [name]: asFlowValue(name, value) });
    }
  }
  return flows;
};
