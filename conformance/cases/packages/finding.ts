import { readPackages } from '../../../manager/flows';
import { describeBinding, instance } from '../../../manager/snmp/binding';
import { getNext } from '../../../manager/snmp/walk';
import { meterMib as mib, meterTables } from '../../../mib/meter-mib';
import { nameOid } from '../../../mib/names';
import { type Oid, startsWith } from '../../../mib/oid';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectAbsent, expectEqual, expectThat } from '../../fixture/expect';
import { compareFlows, expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import { sourceOf } from '../../fixture/flow-table';
import { hostPairs } from '../../fixture/rule-sets';
import { indexesOf, nextAfter, threeAges } from '../aged-flows';
import { oneFlow, valuesIn } from './octets';

const through = readPackages;
const ONLY_TO_PDUS = [1, 28];

async function expectNoPackage({ snmp }: Fixture, name: Oid, why: string): Promise<void> {
  const [found] = await snmp.getAll([name]);
  expectThat(found.value === undefined, `There must be no package, as ${why}, but ${describeBinding(found)}.`);
}

export const findingCases = [
  defineCase({
    id: 'packages/empty-selector',
    title: 'A selector with no attribute has no package',
    level: 'must',
    requirements: ['flowDataPackageTable.valid-selector'],
    async run(fixture) {
      const { name } = await oneFlow(fixture);

      await expectNoPackage(fixture, name(0), 'the selector is empty');
    },
  }),

  defineCase({
    id: 'packages/unknown-attribute-in-selector',
    title: 'A selector with a number that is no flow attribute has no package',
    level: 'must',
    requirements: ['flowDataPackageTable.valid-selector'],
    async run(fixture) {
      const { name } = await oneFlow(fixture);

      // Not 42 and its neighbours, which later RFCs may assign.
      for (const number of [0, 255, 256 + 28]) {
        await expectNoPackage(fixture, name(2, 28, number), `${number} is no flow attribute`);
      }
    },
  }),

  defineCase({
    id: 'packages/selector-length-counts',
    title: 'A selector whose length is not that of its list has no package',
    level: 'must',
    requirements: ['flowPackageData.index'],
    async run(fixture) {
      const { name } = await oneFlow(fixture);

      await expectNoPackage(fixture, name(3, 28, 30), 'the selector is shorter than it says');
      await expectNoPackage(fixture, [...name(...ONLY_TO_PDUS), 1], 'the index has a part too many');
    },
  }),

  defineCase({
    id: 'packages/only-of-the-rule-set',
    title: 'Packages under a rule set are those of its own flows',
    level: 'must',
    requirements: ['flowDataPackageTable.by-rule-set'],
    async run({ meter, wire, snmp }) {
      const task = await meter.run(hostPairs);
      const [other, unused] = [await meter.download(hostPairs), await meter.download(hostPairs)];
      await wire.send(udp(alice, bob));
      await task.switchTo(other);
      await wire.send(udp(carol, bob));

      await expectFlows(task, [{ source: alice }], { through });
      await expectFlows(other, [{ source: carol }], { through });
      const index = [...ONLY_TO_PDUS, unused.number, 0, (await other.onlyFlow()).flowIndex];
      await expectAbsent(snmp, mib.flowPackageData, index, 'under a rule set that has no flows');
    },
  }),

  defineCase({
    id: 'packages/get-at-last-active-time',
    title: "There is a package for a flow's LastActiveTime, and none for the tick after",
    level: 'must',
    requirements: ['flowDataPackageTable.at-or-after'],
    async run(fixture) {
      const { ruleSet, middle } = await threeAges(fixture);
      const at = (time: number) => [...ONLY_TO_PDUS, ruleSet.number, time, middle.index];

      const data = await fixture.snmp.find(mib.flowPackageData, at(middle.lastActive));

      expectEqual("The package at the flow's own LastActiveTime", data && valuesIn(data), ['46 01']);
      await expectAbsent(fixture.snmp, mib.flowPackageData, at(middle.lastActive + 1), 'one tick after LastActiveTime');
    },
  }),

  defineCase({
    id: 'packages/walk-since-a-time',
    title: 'A walk gives the packages of the flows that were active at or after its time',
    level: 'must',
    requirements: ['flowDataPackageTable.at-or-after', 'flowDataPackageTable.get-next'],
    async run(fixture) {
      const { ruleSet, middle } = await threeAges(fixture);
      const otherwise = 'The packages are not those of the flows last active at or after the time in the index.';

      await expectFlows(ruleSet, [{ source: carol }, { source: dave }], {
        through,
        since: middle.lastActive,
        otherwise,
      });
      await expectFlows(ruleSet, [{ source: dave }], { through, since: middle.lastActive + 1, otherwise });
    },
  }),

  defineCase({
    id: 'packages/get-next-keeps-the-index',
    title: 'GetNext gives the following flow under the same selector, rule set and time',
    level: 'must',
    requirements: ['flowDataPackageTable.get-next', 'flowPackageData.index'],
    async run(fixture) {
      const { ruleSet, middle, newest, afterAlice } = await threeAges(fixture);
      const subtree = instance(mib.flowPackageData, [2, 9, 28, ruleSet.number, afterAlice]);
      const [first, second] = indexesOf(middle, newest);
      const after = async (index: number) => (await nextAfter(fixture.snmp, ruleSet, subtree, index)).oid;

      expectEqual('The first package', nameOid(await after(0)), nameOid([...subtree, first]));
      expectEqual('The second package', nameOid(await after(first)), nameOid([...subtree, second]));
      const beyond = await nextAfter(fixture.snmp, ruleSet, subtree, second);
      const stays = beyond.value !== undefined && startsWith(beyond.oid, subtree);
      expectThat(!stays, `${nameOid(beyond.oid)} follows the last flow of its time.`);
    },
  }),

  defineCase({
    id: 'packages/whole-collection',
    title: 'GetBulk brings the package of each of 300 flows, once',
    level: 'must',
    requirements: ['flowDataPackageTable.get-next'],
    async run({ meter, wire, table }) {
      const task = await meter.run(hostPairs);
      const packets = table.newFlows(300);

      await wire.send(packets);

      const expected = packets.map((packet) => ({ source: sourceOf(packet), dest: bob, toPDUs: 1 }));
      await expectFlows(task, expected, { through });
    },
  }),

  defineCase({
    id: 'packages/counters-under-snmpv1',
    title: 'A package is a string, so it brings its counters under SNMPv1 too',
    level: 'must',
    needs: ['snmpv1'],
    requirements: ['v1.same-values'],
    async run(fixture) {
      const { ruleSet } = await oneFlow(fixture);
      const v1 = await fixture.connect({ version: '1' });

      const flows = await readPackages(v1, { ruleSet: ruleSet.number, attributes: ['toPDUs', 'fromPDUs'] });

      const markers = await ruleSet.markerFlows();
      compareFlows(
        flows.filter(({ flowIndex }) => !markers.includes(flowIndex)),
        [{ toPDUs: 3, fromPDUs: 2 }],
      );
    },
  }),

  defineCase({
    id: 'packages/walk-from-above',
    title: 'A walk that comes from above may enter the package table, or pass over it',
    level: 'info',
    requirements: ['flowDataPackageTable.walk'],
    async run(fixture) {
      await oneFlow(fixture);

      const { oid, value } = await getNext(fixture.snmp, meterTables.dataPackage.oid);

      const enters = value !== undefined && startsWith(oid, meterTables.dataPackage.oid);
      fixture.note(enters ? `A walk enters the table at ${nameOid(oid)}.` : 'A walk passes over the table.');
    },
  }),
];
