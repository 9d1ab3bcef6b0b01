// RFC 2720's virtual meters: a tenant that is confined to some rows, and a neighbour whose rows lie outside them.
import { readColumn, readFlowTable, readPackages } from '../../../manager/flows';
import { controlTables, type NumberChoice } from '../../../manager/rows';
import { assign, describeBinding, instance } from '../../../manager/snmp/binding';
import type { SnmpClient } from '../../../manager/snmp/client';
import { selectorIndex } from '../../../mib/data-package';
import { Action } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { compareOids, type Oid } from '../../../mib/oid';
import { RowStatus } from '../../../mib/smi';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectAbsent, expectEqual, expectRefused, expectThat, expectValue, expectValues } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { hostPairs } from '../../fixture/rule-sets';
import { Skip } from '../../outcomes';

const common = { level: 'should', requirements: ['flowRuleSetInfoTable.views'] } as const;

async function tenantAndNeighbour({ meter, principals }: Fixture) {
  const { credentials, view } = principals.find(({ access, view }) => access === 'read-write' && view) ?? {};
  if (!view) throw new Skip('the target names no manager that is confined to some rows');
  const rows = new Map<unknown, readonly number[]>([
    [controlTables.ruleSet, view.ruleSets],
    [controlTables.task, view.tasks],
    [controlTables.reader, view.readers],
  ]);
  const inside: NumberChoice = (table, from) => Math.min(...(rows.get(table) ?? []).filter((row) => row >= from));
  const outside: NumberChoice = (table, from) => (rows.get(table)?.includes(from) ? outside(table, from + 1) : from);
  return {
    tenant: await meter.anotherManager({ credentials, numbers: inside }),
    neighbour: await meter.anotherManager({ numbers: outside }),
  };
}

/** The neighbour sees each instance. No kind of request shows it to the tenant. */
async function expectHidden(neighbour: SnmpClient, tenant: SnmpClient, instances: readonly Oid[]): Promise<void> {
  for (const seen of await neighbour.getAll(instances)) {
    expectThat(seen.value !== undefined, `The row's own manager finds ${describeBinding(seen)}.`);
    const before = [seen.oid.with(-1, seen.oid[seen.oid.length - 1] - 1)];
    const requests = [
      { type: 'Get', names: [seen.oid] },
      { type: 'GetNext', names: before },
      { type: 'GetBulk', names: before, nonRepeaters: 0, maxRepetitions: 3 },
    ] as const;
    for (const request of requests) {
      const { bindings } = await tenant.channel.exchange(request);
      const leaks = bindings.some(({ oid, value }) => value !== undefined && compareOids(oid, seen.oid) === 0);
      expectThat(!leaks, `${request.type} shows a confined manager ${describeBinding(seen)}, which is another's.`);
    }
  }
}

/** Both run a rule set, which has one flow. */
async function bothMetering(fixture: Fixture) {
  const { tenant, neighbour } = await tenantAndNeighbour(fixture);
  const own = (await tenant.run(hostPairs)).ruleSet;
  const other = (await neighbour.run(hostPairs)).ruleSet;
  await fixture.wire.send(udp(alice, bob));
  return { tenant, neighbour, own, other, otherFlow: (await other.onlyFlow()).flowIndex };
}

export const viewCases = [
  defineCase({
    ...common,
    id: 'security/view-is-a-whole-meter',
    title: 'A confined manager downloads, runs, registers and collects in its own rows',
    async run(fixture) {
      const { tenant } = await tenantAndNeighbour(fixture);
      const task = await tenant.run(hostPairs);
      const reader = await tenant.register(task);

      await fixture.wire.send(udp(alice, bob));
      await reader.collect();

      for (const through of [readFlowTable, readPackages]) {
        const counts = (await task.ruleSet.flows(['toPDUs'], { through })).map(({ toPDUs }) => toPDUs);
        expectEqual('The list of packet counts that the confined manager sees', counts, [1n]);
      }
    },
  }),

  defineCase({
    ...common,
    id: 'security/view-hides-rows',
    title: "A confined manager cannot see another's rule set, rules, task or reader",
    scope: 'control',
    async run(fixture) {
      const { tenant, neighbour } = await tenantAndNeighbour(fixture);
      const task = await neighbour.run(hostPairs);
      const reader = await neighbour.register(task);

      await expectHidden(neighbour.snmp, tenant.snmp, [
        instance(mib.flowRuleInfoOwner, task.ruleSet.number),
        instance(mib.flowRuleMask, [task.ruleSet.number, 2]),
        instance(mib.flowManagerCurrentRuleSet, task.number),
        instance(mib.flowReaderRuleSet, reader.number),
      ]);
    },
  }),

  defineCase({
    ...common,
    id: 'security/view-hides-flows',
    title: "A confined manager cannot see another's flows, in the flow table or in packages",
    async run(fixture) {
      const { tenant, neighbour, other, otherFlow } = await bothMetering(fixture);
      const index = [other.number, 0, otherFlow];

      await expectHidden(neighbour.snmp, tenant.snmp, [
        instance(mib.flowDataSourcePeerAddress, index),
        instance(mib.flowDataToOctets, index),
        instance(mib.flowPackageData, [...selectorIndex(['sourcePeerAddress', 'toOctets']), ...index]),
      ]);
    },
  }),

  defineCase({
    ...common,
    id: 'security/view-hides-column-activity',
    title: "The column activity table lists none of another's flows to a confined manager",
    needs: ['columnActivity'],
    async run(fixture) {
      const { tenant, neighbour, otherFlow } = await bothMetering(fixture);
      const lists = async (client: SnmpClient) => (await readColumn(client, 'toPDUs')).has(otherFlow);

      expectThat(await lists(neighbour.snmp), `The column does not list flow ${otherFlow} to its own manager.`);
      expectThat(!(await lists(tenant.snmp)), `The column lists flow ${otherFlow}, which is another's.`);
    },
  }),

  defineCase({
    ...common,
    id: 'security/view-protects-rows',
    title: "A confined manager cannot change another's rule set, rules, task or reader",
    scope: 'control',
    async run(fixture) {
      const { tenant, neighbour } = await tenantAndNeighbour(fixture);
      const draft = await neighbour.draft(hostPairs);
      const task = await neighbour.run(hostPairs);
      const reader = await neighbour.register(task);
      const attempts = [
        assign(mib.flowRuleAction, [draft.number, 1], Action.ignore),
        assign(mib.flowRuleInfoStatus, draft.number, RowStatus.destroy),
        assign(mib.flowManagerCurrentRuleSet, task.number, 0),
        assign(mib.flowManagerStatus, task.number, RowStatus.destroy),
        assign(mib.flowReaderLastTime, reader.number, 0),
        assign(mib.flowReaderStatus, reader.number, RowStatus.destroy),
      ];
      const before = await neighbour.snmp.getAll(attempts.map(({ oid }) => oid));

      for (const attempt of attempts) await expectRefused(tenant.snmp, attempt);

      const values = before.filter((binding) => binding.value !== undefined);
      await expectValues(neighbour.snmp, values, 'after the refused Sets');
    },
  }),

  defineCase({
    ...common,
    id: 'security/view-bounds-new-rows',
    title: 'A confined manager cannot make a row outside its view, even beside one inside it',
    scope: 'control',
    async run(fixture) {
      const { tenant, neighbour } = await tenantAndNeighbour(fixture);
      const own = await tenant.freeNumber('ruleSet');

      for (const table of ['ruleSet', 'task', 'reader'] as const) {
        const { status } = controlTables[table];
        const number = await neighbour.freeNumber(table);

        await expectRefused(tenant.snmp, [
          assign(mib.flowRuleInfoStatus, own, RowStatus.createAndWait),
          assign(status, number, RowStatus.createAndWait),
        ]);

        await expectAbsent(fixture.snmp, status, number, 'after the refused Set');
        await expectAbsent(fixture.snmp, mib.flowRuleInfoStatus, own, 'after the refused Set');
      }
    },
  }),

  defineCase({
    ...common,
    id: 'security/view-bounds-pointers',
    title: "A confined manager cannot point its task or reader at another's rule set",
    scope: 'control',
    async run(fixture) {
      const { tenant, neighbour } = await tenantAndNeighbour(fixture);
      const { number: other } = await neighbour.download(hostPairs);
      const task = await tenant.run(hostPairs);
      const reader = await tenant.waitingRow('reader');

      await expectRefused(tenant.snmp, assign(mib.flowManagerCurrentRuleSet, task.number, other));
      await expectRefused(tenant.snmp, assign(mib.flowManagerStandbyRuleSet, task.number, other));
      await expectRefused(tenant.snmp, assign(mib.flowReaderRuleSet, reader, other));

      const own = task.ruleSet.number;
      await expectValue(fixture.snmp, mib.flowManagerCurrentRuleSet, task.number, own, 'after the refused Set');
    },
  }),
];
