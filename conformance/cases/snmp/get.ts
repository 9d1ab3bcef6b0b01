import { instance } from '../../../manager/snmp/binding';
import { walk } from '../../../manager/snmp/walk';
import { hostMib } from '../../../mib/host-mib';
import { meterMib as mib, meterTables } from '../../../mib/meter-mib';
import { MAX_OID_LENGTH, MAX_SUBIDENTIFIER } from '../../../mib/oid';
import { defineCase } from '../../case';
import { expectThat } from '../../fixture/expect';
import { hostPairs } from '../../fixture/rule-sets';
import {
  answerTo,
  expectNames,
  expectTypes,
  noSuchInstance,
  noSuchObject,
  pastTheEnd,
  sysObjectID,
  sysUpTime,
} from './names';

export const getCases = [
  defineCase({
    id: 'snmp/serves-the-meter-mib',
    title: 'The agent serves the Meter MIB',
    level: 'must',
    scope: 'agent',
    requirements: ['flowMIBCompliance.mandatory-groups'],
    async run({ snmp, profile }) {
      const found = await snmp.find(mib.flowMaxFlows);

      expectThat(!profile.rfc2064, 'This is an RFC 2064 meter: it has none of the objects that RFC 2720 added.');
      expectThat(found !== undefined, 'There is no Meter MIB: the agent has no flowMaxFlows.0 in this view.');
    },
  }),

  defineCase({
    id: 'snmp/get-answers-each-binding',
    title: 'A Get answers each binding in its place, a repeated one too',
    level: 'must',
    scope: 'agent',
    requirements: ['get.value'],
    async run({ snmp }) {
      const names = [sysUpTime, sysObjectID, sysUpTime];

      const bindings = await answerTo(snmp, { type: 'Get', names });

      expectNames(bindings, names);
      expectTypes(bindings, ['TimeTicks', 'ObjectIdentifier', 'TimeTicks']);
    },
  }),

  defineCase({
    id: 'snmp/get-unknown-object',
    title: 'A Get of a name under no object gives noSuchObject',
    level: 'must',
    scope: 'agent',
    requirements: ['get.no-such-object'],
    async run({ snmp }) {
      const systemGroup = hostMib.sysDescr.oid.slice(0, -1);

      const bindings = await answerTo(snmp, { type: 'Get', names: [noSuchObject, systemGroup, pastTheEnd] });

      expectTypes(bindings, ['noSuchObject', 'noSuchObject', 'noSuchObject']);
    },
  }),

  defineCase({
    id: 'snmp/get-unknown-instance',
    title: 'A Get of a scalar under any index but 0 gives noSuchInstance',
    level: 'must',
    scope: 'agent',
    requirements: ['get.no-such-instance'],
    async run({ snmp }) {
      const bindings = await answerTo(snmp, { type: 'Get', names: [noSuchInstance, [...sysUpTime, 0]] });

      expectTypes(bindings, ['noSuchInstance', 'noSuchInstance']);
    },
  }),

  defineCase({
    id: 'snmp/get-unknown-row',
    title: 'A Get of a row that is not there, or of a row with an index too long or short, gives noSuchInstance',
    level: 'must',
    scope: 'control',
    requirements: ['get.no-such-instance'],
    async run({ meter, snmp }) {
      const { number } = await meter.download(hostPairs);
      const names = [
        instance(mib.flowRuleInfoSize, await meter.freeNumber('ruleSet')),
        instance(mib.flowRuleInfoSize, [number, 0]),
        instance(mib.flowRuleAction, [number]),
        instance(mib.flowRuleAction, [number, 0]),
        instance(mib.flowRuleAction, [number, 1, 1]),
        instance(mib.flowDataToPDUs, [number, 0, 1]),
      ];

      const bindings = await answerTo(snmp, { type: 'Get', names });

      expectTypes(bindings, new Array<'noSuchInstance'>(names.length).fill('noSuchInstance'));
    },
  }),

  defineCase({
    id: 'snmp/get-exception-spoils-nothing',
    title: 'An exception in one binding leaves the others their values',
    level: 'must',
    scope: 'agent',
    requirements: ['get.value', 'get.no-such-object'],
    async run({ snmp }) {
      const names = [noSuchObject, sysUpTime, noSuchInstance, sysObjectID];

      const bindings = await answerTo(snmp, { type: 'Get', names });

      expectNames(bindings, names);
      expectTypes(bindings, ['noSuchObject', 'TimeTicks', 'noSuchInstance', 'ObjectIdentifier']);
    },
  }),

  defineCase({
    id: 'snmp/get-next-successor',
    title: 'GetNext gives the first variable after a name, whether or not that name exists',
    level: 'must',
    scope: 'agent',
    requirements: ['get-next.successor'],
    async run({ snmp }) {
      const names = [hostMib.sysObjectID.oid, sysObjectID, [...sysObjectID, 7], instance(hostMib.sysDescr, 1)];

      const bindings = await answerTo(snmp, { type: 'GetNext', names });

      expectNames(bindings, [sysObjectID, sysUpTime, sysUpTime, sysObjectID]);
    },
  }),

  defineCase({
    id: 'snmp/get-next-end-of-view',
    title: 'GetNext past the last variable gives endOfMibView under the same name',
    level: 'must',
    scope: 'agent',
    requirements: ['get-next.end-of-view'],
    async run({ snmp }) {
      const bindings = await answerTo(snmp, { type: 'GetNext', names: [pastTheEnd, sysObjectID] });

      expectTypes(bindings, ['endOfMibView', 'TimeTicks']);
      expectNames(bindings, [pastTheEnd, sysUpTime]);
    },
  }),

  defineCase({
    id: 'snmp/get-next-longest-name',
    title: 'A name may have 128 sub-identifiers, and each may have 32 bits',
    level: 'must',
    scope: 'agent',
    requirements: ['pdu.long-names'],
    async run({ snmp }) {
      const longest = Array.from({ length: MAX_OID_LENGTH }, (_, i) => sysObjectID[i] ?? 1);
      const highest = instance(hostMib.sysObjectID, MAX_SUBIDENTIFIER);

      const bindings = await answerTo(snmp, { type: 'GetNext', names: [longest, highest] });

      expectNames(bindings, [sysUpTime, sysUpTime]);
    },
  }),

  defineCase({
    id: 'snmp/get-next-within-a-table',
    title: 'GetNext finds the next row from an index that is partial, too long or out of range',
    level: 'must',
    scope: 'control',
    requirements: ['get-next.successor'],
    async run({ meter, snmp }) {
      const { number } = await meter.download(hostPairs);
      const action = (...index: number[]) => instance(mib.flowRuleAction, index);
      const names = [action(number), action(number, 0), action(number, 1, 9), action(number - 1, MAX_SUBIDENTIFIER)];

      const bindings = await answerTo(snmp, { type: 'GetNext', names });

      expectNames(bindings, [action(number, 1), action(number, 1), action(number, 2), action(number, 1)]);
    },
  }),

  defineCase({
    id: 'snmp/get-next-between-columns',
    title: 'GetNext goes from the end of one column to the top of the next, and from scalar to scalar',
    level: 'must',
    scope: 'control',
    requirements: ['get-next.successor'],
    async run({ meter, snmp }) {
      await meter.download(hostPairs);
      const [top] = await answerTo(snmp, { type: 'GetNext', names: [mib.flowRuleInfoOwner.oid] });
      const firstRow = top.oid[top.oid.length - 1];
      const names = [
        meterTables.ruleSetInfo.oid,
        instance(mib.flowRuleInfoSize, MAX_SUBIDENTIFIER),
        instance(mib.flowFloodMark),
        instance(mib.flowMaxFlows),
      ];

      const bindings = await answerTo(snmp, { type: 'GetNext', names });

      expectNames(bindings, [
        instance(mib.flowRuleInfoSize, firstRow),
        instance(mib.flowRuleInfoOwner, firstRow),
        instance(mib.flowInactivityTimeout),
        instance(mib.flowFloodMode),
      ]);
    },
  }),

  defineCase({
    id: 'snmp/walk-orders-by-number',
    title: 'A walk puts rows in the order of their numbers, not of their digits or octets',
    level: 'must',
    scope: 'control',
    requirements: ['get-next.successor'],
    async run({ meter, snmp }) {
      const rules = 130;
      const { number } = await meter.draft('Null & 0 = 0: Ignore, 0;'.repeat(rules));

      const bindings = await walk(snmp, instance(mib.flowRuleAction, number), rules);

      const inOrder = Array.from({ length: rules }, (_, i) => instance(mib.flowRuleAction, [number, i + 1]));
      expectNames(bindings, inOrder);
    },
  }),
];
