// For each table of the MIB, how a case comes by a row of it.
import { readerAssignments } from '../../../manager/readers';
import type { Index } from '../../../manager/snmp/binding';
import type { MibObject, MibTable } from '../../../mib/define';
import { FlowAttribute } from '../../../mib/enumerations';
import { meterTables as tables } from '../../../mib/meter-mib';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import type { Fixture } from '../../fixture/fixture';
import { everyAttribute, hostPairs } from '../../fixture/rule-sets';
import { requireListable } from '../columns/octets';

type RowMaker = (fixture: Fixture) => Promise<Index> | Index;

async function flow({ meter, wire }: Fixture, rules: string) {
  const { ruleSet } = await meter.run(rules);
  await wire.send(udp(alice, bob), udp(bob, alice));
  return { ruleSet: ruleSet.number, index: (await ruleSet.onlyFlow()).flowIndex };
}

const ofFlows = new Map<MibTable, RowMaker>([
  [
    tables.data,
    async (fixture) => {
      const { ruleSet, index } = await flow(fixture, everyAttribute);
      return [ruleSet, 0, index];
    },
  ],
  [
    tables.dataPackage,
    async (fixture) => {
      const { ruleSet, index } = await flow(fixture, hostPairs);
      return [1, FlowAttribute.toPDUs, ruleSet, 0, index];
    },
  ],
  [
    tables.columnActivity,
    async (fixture) => {
      const { index } = await flow(fixture, hostPairs);
      requireListable(index);
      return [FlowAttribute.toPDUs, 0, index];
    },
  ],
]);

const inService = new Map<MibTable, RowMaker>([
  ...ofFlows,
  [tables.interface, ({ profile }) => profile.interface],
  [tables.ruleSetInfo, async ({ meter }) => (await meter.download(hostPairs)).number],
  [tables.rule, async ({ meter }) => [(await meter.download(hostPairs)).number, 2]],
  [tables.managerInfo, async ({ meter }) => (await meter.run(hostPairs)).number],
  [
    tables.readerInfo,
    async ({ meter }) => {
      const reader = await meter.register(await meter.download(hostPairs));
      await reader.collect(2);
      return reader.number;
    },
  ],
]);

const writable = new Map<MibTable, RowMaker>([
  [tables.ruleSetInfo, async ({ meter }) => (await meter.draft(hostPairs)).number],
  [tables.rule, async ({ meter }) => [(await meter.draft(hostPairs)).number, 2]],
  [tables.managerInfo, ({ meter }) => meter.waitingRow('task')],
  [
    tables.readerInfo,
    async ({ meter, snmp }) => {
      const reader = await meter.waitingRow('reader');
      await snmp.set(...readerAssignments(reader, (await meter.download(hostPairs)).number, 0));
      return reader;
    },
  ],
]);

export function needsTraffic({ table }: MibObject): boolean {
  return table !== undefined && ofFlows.has(table);
}

/** The index of an instance that has a value. */
export async function readableInstance(fixture: Fixture, { table }: MibObject): Promise<Index> {
  return table ? inService.get(table)!(fixture) : 0;
}

/** The index of an instance in a row that is not active, so that only the object's own definition limits a Set. */
export async function writableInstance(fixture: Fixture, object: MibObject): Promise<Index> {
  const make = object.table && writable.get(object.table);
  return make ? make(fixture) : readableInstance(fixture, object);
}
