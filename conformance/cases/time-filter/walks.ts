import { instance } from '../../../manager/snmp/binding';
import { getNext } from '../../../manager/snmp/walk';
import { flowColumns } from '../../../mib/flow';
import { isMandatory } from '../../../mib/groups';
import { meterMib as mib } from '../../../mib/meter-mib';
import { nameOid } from '../../../mib/names';
import { compareOids, startsWith } from '../../../mib/oid';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectEqual, expectThat } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { sourceOf } from '../../fixture/flow-table';
import { everyAttribute, hostPairs } from '../../fixture/rule-sets';
import { indexesOf, nextAfter, threeAges } from '../aged-flows';

export const walkCases = [
  defineCase({
    id: 'time-filter/every-column-is-filtered',
    title: 'The time mark filters every column alike',
    level: 'must',
    requirements: ['flowDataTable.time-filtered'],
    async run(fixture) {
      const { ruleSet, oldest, newest, afterCarol } = await threeAges(fixture, everyAttribute);
      const columns = Object.values(flowColumns).filter((column) => isMandatory(column) && !column.deprecated);
      const present = async (mark: number, index: number) => {
        const found = await fixture.snmp.getAll(
          columns.map((column) => instance(column, [ruleSet.number, mark, index])),
        );
        return columns.filter((_, i) => found[i].value !== undefined).map(({ name }) => name);
      };

      expectEqual('The list of columns that show an older flow', await present(afterCarol, oldest.index), []);
      const all = await present(0, newest.index);
      expectEqual('The list of columns that show a newer flow', await present(afterCarol, newest.index), all);
    },
  }),

  defineCase({
    id: 'time-filter/get-next-resumes-anywhere',
    title: 'GetNext from any index gives the next flow that passes the time mark',
    level: 'must',
    requirements: ['flowDataTable.time-filtered', 'get-next.successor'],
    async run(fixture) {
      const { ruleSet, oldest, middle, newest } = await threeAges(fixture);
      const since = await fixture.clock.mark();
      await fixture.wire.send(udp(alice, bob), udp(dave, bob));
      const subtree = instance(mib.flowDataToPDUs, [ruleSet.number, since]);
      const passing = indexesOf(oldest, newest);

      for (const from of [0, ...indexesOf(oldest, middle, newest)]) {
        const { oid } = await nextAfter(fixture.snmp, ruleSet, subtree, from);

        const found = startsWith(oid, subtree) ? oid[subtree.length] : undefined;
        const expected = passing.find((index) => index > from);
        expectEqual(`The flow that follows ${nameOid([...subtree, from])}`, found, expected);
      }
    },
  }),

  defineCase({
    id: 'time-filter/partial-index-starts-at-mark-0',
    title: 'GetNext from a rule set alone starts at time mark 0',
    level: 'must',
    requirements: ['flowDataTable.lists-all', 'get-next.successor'],
    async run(fixture) {
      const { ruleSet, oldest, middle, newest } = await threeAges(fixture);
      const first = Math.min(...indexesOf(oldest, middle, newest), ...(await ruleSet.markerFlows()));
      const column = (...index: number[]) => instance(mib.flowDataToPDUs, index);

      const { oid } = await getNext(fixture.snmp, column(ruleSet.number));

      expectEqual("The rule set's first instance", nameOid(oid), nameOid(column(ruleSet.number, 0, first)));
    },
  }),

  defineCase({
    id: 'time-filter/walk-from-a-bare-column',
    title: 'GetNext from a column with no index finds a flow, as a walk of the whole table needs',
    level: 'must',
    requirements: ['flowDataTable.lists-all', 'get-next.successor'],
    async run({ meter, wire, snmp }) {
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const { flowIndex } = await ruleSet.onlyFlow();
      const column = mib.flowDataToPDUs.oid;
      const ours = instance(mib.flowDataToPDUs, [ruleSet.number, 0, flowIndex]);

      const { oid, type } = await getNext(snmp, column);

      // Other flows may come first.
      const isInTime = type !== 'endOfMibView' && startsWith(oid, column) && compareOids(oid, ours) <= 0;
      expectThat(isInTime, `GetNext ${nameOid(column)} gave ${nameOid(oid)}, and so passed over ${nameOid(ours)}.`);
    },
  }),

  defineCase({
    id: 'time-filter/after-the-last-flow',
    title: "After a time mark's last flow comes the next mark's first, or no more of the rule set",
    level: 'must',
    requirements: ['TimeFilter.walk'],
    async run(fixture) {
      const { ruleSet, middle, newest, afterAlice } = await threeAges(fixture);
      const passing = [...indexesOf(middle, newest), ...(await ruleSet.markerFlows())];
      const column = (...index: number[]) => instance(mib.flowDataToPDUs, [ruleSet.number, ...index]);
      const last = column(afterAlice, Math.max(...passing));

      const { oid, type } = await getNext(fixture.snmp, last);

      if (type === 'endOfMibView' || !startsWith(oid, column())) return fixture.note('A walk makes one pass.');
      const traditional = column(afterAlice + 1, Math.min(...passing));
      expectEqual(`The successor of ${nameOid(last)}`, nameOid(oid), nameOid(traditional));
      fixture.note('A walk is traditional: it takes every time mark in turn.');
    },
  }),

  defineCase({
    id: 'time-filter/rule-set-in-the-index',
    title: 'A flow is found only under the rule set that made it',
    level: 'must',
    requirements: ['flowDataTable.by-rule-set'],
    async run({ meter, wire, snmp }) {
      const task = await meter.run(hostPairs);
      const other = await meter.download(hostPairs);
      await wire.send(udp(alice, bob));
      await task.switchTo(other);
      await wire.send(udp(carol, bob));

      await expectFlows(task, [{ source: alice }]);
      await expectFlows(other, [{ source: carol }]);

      // Indexes may be a rule set's own, so the same one may stand for the other's flow.
      const { flowIndex } = await task.ruleSet.onlyFlow();
      const stray = await snmp.find(mib.flowDataSourcePeerAddress, [other.number, 0, flowIndex]);
      expectThat(stray?.join('.') !== alice.address, "A Get finds one rule set's flow under another rule set.");
    },
  }),

  defineCase({
    id: 'time-filter/long-walk',
    title: 'A walk picks the 100 active flows out of 300',
    level: 'must',
    requirements: ['flowDataTable.lists-all', 'flowDataTable.time-filtered'],
    async run({ meter, wire, clock, table, random }) {
      const task = await meter.run(hostPairs);
      const packets = table.newFlows(300);
      await wire.send(packets);
      const since = await clock.mark();
      const again = random.shuffled(packets).slice(0, 100);

      await wire.send(again);

      expectEqual('The number of flows under time mark 0', (await task.ruleSet.flows()).length, 300);
      const expected = again.map((packet) => ({ source: sourceOf(packet), toPDUs: 2 }));
      await expectFlows(task, expected, { since });
    },
  }),

  defineCase({
    id: 'time-filter/second-walk-finds-the-same',
    title: 'A walk over many idle flows hides none from the next walk',
    level: 'must',
    requirements: ['flowDataTable.time-filtered'],
    async run({ meter, wire, clock, table }) {
      const task = await meter.run(hostPairs);
      const packets = table.newFlows(1100);
      await wire.send(packets);
      // A meter that keeps times for blocks of flows has its edges at round indexes.
      const roundness = ({ flowIndex }: { flowIndex: number }) => flowIndex & -flowIndex;
      const flows = await task.ruleSet.flows(['sourcePeerAddress']);
      const atEdges = flows.toSorted((a, b) => roundness(b) - roundness(a)).slice(0, 4);
      const sources = atEdges.map(({ sourcePeerAddress }) => sourcePeerAddress?.join('.'));
      const again = packets.filter((packet) => sources.includes(sourceOf(packet)));
      expectEqual('The number of flows under time mark 0', flows.length, packets.length);
      const since = await clock.mark();

      await wire.send(again);

      const expected = again.map((packet) => ({ source: sourceOf(packet), toPDUs: 2 }));
      await expectFlows(task, expected, { since });
      const otherwise = 'The first walk under this time mark found them all, and a second must too.';
      await expectFlows(task, expected, { since, otherwise });
    },
  }),
];
