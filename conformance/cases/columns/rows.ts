import { readColumnActivity } from '../../../manager/flows';
import { assign } from '../../../manager/snmp/binding';
import { getNext } from '../../../manager/snmp/walk';
import { meterMib as mib, meterTables } from '../../../mib/meter-mib';
import { nameOid } from '../../../mib/names';
import { startsWith } from '../../../mib/oid';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { expectAbsent, expectEqual, expectThat, expectValue, expectValues } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import { hostPairs } from '../../fixture/rule-sets';
import { indexesOf, threeAges } from '../aged-flows';
import {
  type Column,
  defineColumnCase,
  readPieces,
  requireListable,
  sourcePeerAddress,
  toPDUs,
  valueInColumn,
} from './octets';

const LONGEST_PIECE = 1000;

/** More flows than two pieces hold. */
async function longColumn({ meter, wire, clock, table, snmp }: Fixture, column: Column) {
  const { ruleSet } = await meter.run(hostPairs);
  const since = await clock.mark();
  await wire.send(table.newFlows(400));
  const indexes = (await ruleSet.flows()).map(({ flowIndex }) => flowIndex);
  requireListable(...indexes);
  return { indexes, pieces: await readPieces(snmp, column, since) };
}

async function expectNoPairLost(fixture: Fixture, column: Column): Promise<void> {
  const { indexes, pieces } = await longColumn(fixture, column);
  const listed = new Set(pieces.flatMap(({ pairs }) => pairs.map(([row]) => row)));
  const lost = indexes.filter((index) => !listed.has(index));
  const ends = pieces.map(({ pairs }) => pairs.at(-1)?.[0]).join(', ');
  expectThat(lost.length === 0, `The column lacks flow ${lost.slice(0, 5).join(', ')}. Its pieces end at ${ends}.`);
  const longest = Math.max(...pieces.map(({ octets }) => octets));
  expectThat(longest <= LONGEST_PIECE, `A piece has ${longest} octets.`);
}

export const rowCases = [
  defineColumnCase({
    id: 'columns/only-active-flows',
    title: 'A column leaves out the flows that were last active before its time',
    level: 'must',
    requirements: ['flowColumnActivityTime.at-or-after'],
    async run(fixture) {
      const { oldest, middle, newest } = await threeAges(fixture);
      const valueOf = ({ index }: typeof oldest) => valueInColumn(fixture.snmp, toPDUs, middle.lastActive + 1, index);

      expectEqual('The value for an old flow', await valueOf(oldest), undefined);
      expectEqual('The value for a flow last active one tick before the time', await valueOf(middle), undefined);
      expectEqual('The value for a later flow', await valueOf(newest), '00-00-00-01');
    },
  }),

  defineColumnCase({
    id: 'columns/includes-last-active-time',
    title: 'A column lists a flow that was last active at its very time',
    level: 'must',
    requirements: ['flowColumnActivityTime.at-or-after'],
    async run(fixture) {
      const { middle } = await threeAges(fixture);

      const value = await valueInColumn(fixture.snmp, toPDUs, middle.lastActive, middle.index);

      expectEqual("The value under the flow's own LastActiveTime", value, '00-00-00-01');
    },
  }),

  defineColumnCase({
    id: 'columns/spans-rule-sets',
    title: 'A column lists the flows of every rule set',
    level: 'must',
    requirements: ['flowColumnActivityData.pairs'],
    async run({ meter, wire, snmp, clock }) {
      const task = await meter.run(hostPairs);
      const other = await meter.download(hostPairs);
      const since = await clock.mark();
      await wire.send(udp(alice, bob));
      await task.switchTo(other);
      await wire.send(udp(carol, bob));

      const values = [];
      for (const ruleSet of [task.ruleSet, other]) {
        values.push(await valueInColumn(snmp, sourcePeerAddress, since, (await ruleSet.onlyFlow()).flowIndex));
      }

      expectEqual("The list of the two rule sets' addresses", values, ['04-C6-12-00-01', '04-C6-12-01-03']);
    },
  }),

  defineColumnCase({
    id: 'columns/long-column-of-numbers',
    title: 'A long column of counters comes in pieces of whole pairs, with none lost between them',
    level: 'must',
    requirements: ['flowColumnActivityData.pieces'],
    run: (fixture) => expectNoPairLost(fixture, toPDUs),
  }),

  defineColumnCase({
    id: 'columns/long-column-of-strings',
    title: 'A long column of strings, which differ in length, loses no pair either',
    level: 'must',
    requirements: ['flowColumnActivityData.pieces'],
    run: (fixture) => expectNoPairLost(fixture, sourcePeerAddress),
  }),

  defineColumnCase({
    id: 'columns/row-0-between-pieces',
    title: 'Row number 0 may end every piece, or only the last',
    level: 'info',
    requirements: ['flowColumnActivityData.walk'],
    async run(fixture) {
      const { pieces } = await longColumn(fixture, toPDUs);

      const early = pieces.slice(0, -1).some(({ endsWithRow0 }) => endsWithRow0);
      fixture.note(early ? 'Row 0 ends every piece.' : 'Row 0 ends only the last piece.');
    },
  }),

  defineColumnCase({
    id: 'columns/piece-starts-at-its-own-flow',
    title: "The piece at a flow's index starts with that flow",
    level: 'should',
    requirements: ['flowColumnActivityData.start'],
    async run(fixture) {
      const { oldest, middle, newest } = await threeAges(fixture);
      const [, second] = indexesOf(oldest, middle, newest);
      requireListable(second);

      const data = await fixture.snmp.get(mib.flowColumnActivityData, [toPDUs.attribute, 0, second]);

      expectEqual('The first pair', data.subarray(0, 6), Uint8Array.of(second >> 8, second & 0xff, 0, 0, 0, 1));
    },
  }),

  defineColumnCase({
    id: 'columns/index-columns',
    title: 'The attribute and index columns repeat the index of their row',
    level: 'must',
    requirements: ['flowColumnActivityIndex.flow', 'flowColumnActivityAttribute.selects'],
    async run(fixture) {
      const { middle, afterAlice } = await threeAges(fixture);
      requireListable(middle.index);
      const index = [toPDUs.attribute, afterAlice, middle.index];

      await expectValues(fixture.snmp, [
        assign(mib.flowColumnActivityAttribute, index, toPDUs.attribute),
        assign(mib.flowColumnActivityIndex, index, middle.index),
      ]);
    },
  }),

  defineColumnCase({
    id: 'columns/time-column',
    title: "The time column holds the flow's LastActiveTime",
    level: 'should', // an index column more usually repeats its index
    requirements: ['flowColumnActivityTime.copy'],
    async run(fixture) {
      const { middle, afterAlice } = await threeAges(fixture);
      requireListable(middle.index);
      const index = [toPDUs.attribute, afterAlice, middle.index];

      await expectValue(fixture.snmp, mib.flowColumnActivityTime, index, middle.lastActive);
    },
  }),

  defineColumnCase({
    id: 'columns/no-row-for-inactive-flow',
    title: 'There is no row for a flow that was last active before the time',
    level: 'should', // a meter may take the index as a place from which to search
    requirements: ['flowColumnActivityIndex.flow'],
    async run(fixture) {
      const { middle } = await threeAges(fixture);
      const index = [toPDUs.attribute, middle.lastActive + 1, middle.index];

      await expectAbsent(fixture.snmp, mib.flowColumnActivityData, index, "after the flow's LastActiveTime");
    },
  }),

  defineColumnCase({
    id: 'columns/unknown-attribute',
    title: 'There is no column for a number that is no flow attribute',
    level: 'must',
    requirements: ['flowColumnActivityAttribute.selects'],
    async run({ meter, wire, snmp }) {
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const { flowIndex } = await ruleSet.onlyFlow();

      for (const attribute of [0, 255]) {
        await expectAbsent(snmp, mib.flowColumnActivityData, [attribute, 0, flowIndex], `for attribute ${attribute}`);
      }
    },
  }),

  defineColumnCase({
    id: 'columns/index-too-long',
    title: "There is no instance below a flow's own",
    level: 'must',
    requirements: ['get.no-such-instance'],
    async run({ meter, wire, snmp }) {
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const { flowIndex } = await ruleSet.onlyFlow();

      await expectAbsent(snmp, mib.flowColumnActivityData, [toPDUs.attribute, 0, flowIndex, 0], 'with four indexes');
    },
  }),

  defineColumnCase({
    id: 'columns/whole-collection',
    title: "Columns put side by side give a rule set's flows",
    level: 'should', // it leans on the rule set's number taking one octet
    requirements: ['flowColumnActivityData.pairs', 'flowColumnActivityData.small-numbers'],
    async run(fixture) {
      const { ruleSet, afterAlice, middle, newest } = await threeAges(fixture);
      requireListable(middle.index, newest.index);
      await fixture.wire.send(udp(bob, dave));

      const expected = [
        { source: carol, dest: bob, toPDUs: 1, fromPDUs: 0 },
        { source: dave, dest: bob, toPDUs: 1, fromPDUs: 1 },
      ];
      await expectFlows(ruleSet, expected, { through: readColumnActivity, since: afterAlice });
    },
  }),

  defineColumnCase({
    id: 'columns/walk-from-above',
    title: 'A walk that comes from above may enter the column activity table, or pass over it',
    level: 'info',
    requirements: ['flowColumnActivityData.walk'],
    async run({ meter, wire, snmp, note }) {
      await meter.run(hostPairs);
      await wire.send(udp(alice, bob));

      const { oid, value } = await getNext(snmp, meterTables.columnActivity.oid);

      const enters = value !== undefined && startsWith(oid, meterTables.columnActivity.oid);
      note(enters ? `A walk enters the table at ${nameOid(oid)}.` : 'A walk passes over the table.');
    },
  }),
];
