import { assign, instance } from '../../../manager/snmp/binding';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { Version } from '../../fixture/datagrams';
import { expectRefused, expectThat } from '../../fixture/expect';
import { hostPairs } from '../../fixture/rule-sets';
import {
  answerTo,
  expectNames,
  expectStatus,
  expectTypes,
  noSuchInstance,
  noSuchObject,
  pastTheEnd,
  sysObjectID,
  sysUpTime,
} from './names';

export const version1Cases = [
  defineCase({
    id: 'snmp/v1-reads-values',
    title: 'Get and GetNext work under SNMPv1',
    level: 'must',
    scope: 'agent',
    needs: ['snmpv1'],
    requirements: ['v1.same-values'],
    async run({ connect }) {
      const v1 = await connect({ version: '1' });

      expectTypes(await answerTo(v1, { type: 'Get', names: [sysUpTime] }), ['TimeTicks']);
      expectNames(await answerTo(v1, { type: 'GetNext', names: [sysObjectID] }), [sysUpTime]);
    },
  }),

  defineCase({
    id: 'snmp/v1-has-no-exceptions',
    title: 'Under SNMPv1, a missing object or instance is noSuchName, with the bindings as they were sent',
    level: 'must',
    scope: 'agent',
    needs: ['snmpv1'],
    requirements: ['v1.exceptions'],
    async run({ connect }) {
      const v1 = await connect({ version: '1' });

      for (const missing of [noSuchObject, noSuchInstance]) {
        const response = await v1.channel.exchange({ type: 'Get', names: [sysUpTime, missing] });

        expectStatus(response, 'noSuchName', 2);
        expectNames(response.bindings, [sysUpTime, missing]);
        expectTypes(response.bindings, ['unSpecified', 'unSpecified']);
      }
    },
  }),

  defineCase({
    id: 'snmp/v1-end-of-view',
    title: 'Under SNMPv1, GetNext past the last variable is noSuchName',
    level: 'must',
    scope: 'agent',
    needs: ['snmpv1'],
    requirements: ['v1.exceptions'],
    async run({ connect }) {
      const v1 = await connect({ version: '1' });

      expectStatus(await v1.channel.exchange({ type: 'GetNext', names: [sysUpTime, pastTheEnd] }), 'noSuchName', 2);
    },
  }),

  defineCase({
    id: 'snmp/v1-set-errors',
    title: "Under SNMPv1, a Set's errors are badValue and noSuchName",
    level: 'must',
    scope: 'control',
    needs: ['snmpv1'],
    requirements: ['v1.error-mapping'],
    async run({ meter, connect }) {
      const v1 = await connect({ version: '1' });
      const { number } = await meter.waitingRuleSet(1);

      await expectRefused(v1, assign(mib.flowRuleAction, [number, 1], 99), 'badValue');
      await expectRefused(v1, assign(mib.flowRuleMask, [number, 1], new Uint8Array(21)), 'badValue');
      await expectRefused(v1, { oid: instance(mib.flowRuleInfoSize, number), type: 'Gauge32', value: 1 }, 'badValue');
      await expectRefused(v1, assign(mib.flowRuleInfoStatus, number, RowStatus.createAndWait), 'badValue');
      await expectRefused(v1, assign(mib.flowRuleInfoFlowRecords, number, 0), 'noSuchName');
      await expectRefused(v1, assign(mib.flowRuleInfoStatus, 0, RowStatus.createAndWait), 'noSuchName');
    },
  }),

  defineCase({
    id: 'snmp/v1-cannot-get-counter64',
    title: "Under SNMPv1, a Get of a flow's counter is noSuchName",
    level: 'must',
    needs: ['snmpv1'],
    requirements: ['v1.counter64-get'],
    async run({ meter, wire, connect }) {
      const v1 = await connect({ version: '1' });
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const index = [ruleSet.number, 0, (await ruleSet.onlyFlow()).flowIndex];

      const names = [instance(mib.flowDataFirstTime, index), instance(mib.flowDataToPDUs, index)];

      expectStatus(await v1.channel.exchange({ type: 'Get', names }), 'noSuchName', 2);
    },
  }),

  defineCase({
    id: 'snmp/v1-walks-past-counter64',
    title: 'Under SNMPv1, GetNext passes over the four columns of counters',
    level: 'must',
    needs: ['snmpv1'],
    requirements: ['v1.counter64-get-next'],
    async run({ meter, wire, snmp, connect }) {
      const v1 = await connect({ version: '1' });
      await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const [topOfFirstTime] = await answerTo(snmp, { type: 'GetNext', names: [mib.flowDataFirstTime.oid] });

      const bindings = await answerTo(v1, { type: 'GetNext', names: [mib.flowDataToOctets.oid] });

      expectNames(bindings, [topOfFirstTime.oid]);
    },
  }),

  defineCase({
    id: 'snmp/v1-request-with-counter64',
    title: 'An SNMPv1 request that holds a Counter64 gets no response',
    level: 'should', // RFC 3584 is a Best Current Practice that came after RFC 2720, and no manager sends this
    scope: 'agent',
    needs: ['snmpv1'],
    requirements: ['v1.counter64-request'],
    async run({ datagrams }) {
      const bindings = [{ oid: sysUpTime, type: 'Counter64', value: 1n }] as const;

      expectThat(!(await datagrams.ask({ version: Version.v1, bindings })), 'The request was answered.');
    },
  }),
];
