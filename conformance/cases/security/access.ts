// Those who may only read, and those who may also register as readers.
import { assign } from '../../../manager/snmp/binding';
import type { SnmpClient } from '../../../manager/snmp/client';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectAbsent, expectEqual, expectRefused, expectValue } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { hostPairs } from '../../fixture/rule-sets';
import { Skip } from '../../outcomes';

const STATUS = { ruleSet: mib.flowRuleInfoStatus, task: mib.flowManagerStatus, reader: mib.flowReaderStatus };

async function expectCannotCreate({ meter, snmp }: Fixture, client: SnmpClient, table: keyof typeof STATUS) {
  const number = await meter.freeNumber(table);
  await expectRefused(client, assign(STATUS[table], number, RowStatus.createAndWait));
  await expectAbsent(snmp, STATUS[table], number, 'after the refused Set');
}

async function expectCannotManage(fixture: Fixture, client: SnmpClient): Promise<void> {
  const { meter, snmp } = fixture;
  await expectCannotCreate(fixture, client, 'ruleSet');
  await expectCannotCreate(fixture, client, 'task');
  const task = await meter.run(hostPairs);
  await expectRefused(client, assign(mib.flowManagerStatus, task.number, RowStatus.destroy));
  await expectValue(snmp, mib.flowManagerStatus, task.number, RowStatus.active, 'after the refused Set');
  // With the value that it has, so that a meter which takes the Set comes to no harm.
  await expectRefused(client, assign(mib.flowFloodMark, 0, await snmp.get(mib.flowFloodMark)));
}

function registrarOf({ meter, principals }: Fixture) {
  const registrar = principals.find(({ access, view }) => access === 'register' && !view);
  if (!registrar) throw new Skip('the target names nobody who may only register');
  return meter.anotherManager({ credentials: registrar.credentials });
}

export const accessCases = [
  defineCase({
    id: 'security/read-only-user',
    title: 'A user who may only read can change nothing',
    level: 'should',
    scope: 'control',
    requirements: ['security.access-control'],
    async run(fixture) {
      const user = fixture.principals.find(
        ({ access, view, credentials }) => access === 'read-only' && !view && credentials.version === '3',
      );
      if (!user) throw new Skip('the target names no read-only user');
      const { snmp } = await fixture.meter.anotherManager({ credentials: user.credentials });

      await snmp.get(mib.flowMaxFlows);
      await expectCannotCreate(fixture, snmp, 'reader');
      await expectCannotManage(fixture, snmp);
    },
  }),

  defineCase({
    id: 'security/registrar-collects',
    title: 'A reader who may only register can do that, and collect',
    level: 'should',
    requirements: ['security.access-control'],
    async run(fixture) {
      const registrar = await registrarOf(fixture);
      const task = await fixture.meter.run(hostPairs);
      await fixture.wire.send(udp(alice, bob));

      const reader = await registrar.register(task);
      await reader.collect();

      const flows = await task.ruleSet.seenBy(registrar.snmp).flows(['toPDUs']);
      expectEqual(
        'The list of packet counts that the reader sees',
        flows.map(({ toPDUs }) => toPDUs),
        [1n],
      );
    },
  }),

  defineCase({
    id: 'security/registrar-cannot-manage',
    title: 'A reader who may only register cannot change rule sets, tasks or settings',
    level: 'should',
    scope: 'control',
    requirements: ['security.access-control'],
    async run(fixture) {
      await expectCannotManage(fixture, (await registrarOf(fixture)).snmp);
    },
  }),
];
