import { instance } from '../../../manager/snmp/binding';
import type { SnmpClient } from '../../../manager/snmp/client';
import { hostMib } from '../../../mib/host-mib';
import { meterMib as mib } from '../../../mib/meter-mib';
import type { Oid } from '../../../mib/oid';
import { MAX_INTEGER32 } from '../../../mib/smi';
import { defineCase } from '../../case';
import { expectThat } from '../../fixture/expect';
import { answerTo, expectNames, expectTypes, pastTheEnd, sysObjectID, sysUpTime } from './names';

function getBulk(snmp: SnmpClient, nonRepeaters: number, maxRepetitions: number, ...names: Oid[]) {
  return answerTo(snmp, { type: 'GetBulk', names, nonRepeaters, maxRepetitions });
}

const beforeObjectID = hostMib.sysObjectID.oid;
const beforeUpTime = hostMib.sysUpTime.oid;

/** Short values, so that these few bindings fit any agent's message. */
const threeRules = 'Null & 0 = 0: Ignore, 0;'.repeat(3);

export const getBulkCases = [
  defineCase({
    id: 'snmp/get-bulk-repeats',
    title: 'GetBulk gives a repeater as many successors as max-repetitions asks',
    level: 'must',
    scope: 'agent',
    requirements: ['get-bulk.repetitions'],
    async run({ snmp }) {
      expectNames(await getBulk(snmp, 0, 2, beforeObjectID), [sysObjectID, sysUpTime]);
    },
  }),

  defineCase({
    id: 'snmp/get-bulk-non-repeaters',
    title: 'GetBulk gives each non-repeater one successor, ahead of the repetitions',
    level: 'must',
    scope: 'agent',
    requirements: ['get-bulk.non-repeaters'],
    async run({ snmp }) {
      expectNames(await getBulk(snmp, 1, 2, beforeUpTime, beforeObjectID), [sysUpTime, sysObjectID, sysUpTime]);
    },
  }),

  defineCase({
    id: 'snmp/get-bulk-round-by-round',
    title: 'GetBulk takes its repeaters in turn, max-repetitions times each',
    level: 'must',
    scope: 'control',
    requirements: ['get-bulk.repetitions'],
    async run({ meter, snmp }) {
      const { number } = await meter.download(threeRules);
      const round = (...rule: number[]) =>
        [mib.flowRuleAction, mib.flowRuleSelector].map((column) => instance(column, [number, ...rule]));

      const bindings = await getBulk(snmp, 0, 3, ...round());

      expectNames(bindings, [...round(1), ...round(2), ...round(3)]);
    },
  }),

  defineCase({
    id: 'snmp/get-bulk-no-repetitions',
    title: 'With max-repetitions 0, GetBulk answers only the non-repeaters',
    level: 'must',
    scope: 'agent',
    requirements: ['get-bulk.repetitions'],
    async run({ snmp }) {
      expectNames(await getBulk(snmp, 1, 0, beforeUpTime, beforeObjectID), [sysUpTime]);
    },
  }),

  defineCase({
    id: 'snmp/get-bulk-all-non-repeaters',
    title: 'With more non-repeaters than bindings, GetBulk acts as GetNext',
    level: 'must',
    scope: 'agent',
    requirements: ['get-bulk.non-repeaters'],
    async run({ snmp }) {
      expectNames(await getBulk(snmp, 5, 3, beforeUpTime, beforeObjectID), [sysUpTime, sysObjectID]);
    },
  }),

  defineCase({
    id: 'snmp/get-bulk-end-of-view',
    title: 'A repeater that has run out keeps its place with endOfMibView, while the others go on',
    level: 'must',
    scope: 'agent',
    requirements: ['get-bulk.end-of-view'],
    async run({ snmp }) {
      const bindings = await getBulk(snmp, 0, 2, pastTheEnd, beforeObjectID);

      expectTypes(bindings, ['endOfMibView', 'ObjectIdentifier', 'endOfMibView', 'TimeTicks']);
      expectNames(bindings, [pastTheEnd, sysObjectID, pastTheEnd, sysUpTime]);
    },
  }),

  defineCase({
    id: 'snmp/get-bulk-never-too-big',
    title: 'A GetBulk for more than a message holds gets what fits',
    level: 'must',
    scope: 'agent',
    requirements: ['get-bulk.shortened'],
    async run({ snmp }) {
      const repeaters = new Array<Oid>(25).fill(beforeObjectID);

      const bindings = await getBulk(snmp, 0, MAX_INTEGER32, ...repeaters);

      expectThat(bindings.length > 0, 'The response has no binding, though one would fit.');
      expectNames(bindings.slice(0, 1), [sysObjectID]);
    },
  }),

  defineCase({
    id: 'snmp/get-bulk-cut-at-the-end',
    title: 'A shortened GetBulk response lacks bindings only at its end',
    level: 'must',
    scope: 'control',
    requirements: ['get-bulk.shortened'],
    async run({ meter, snmp }) {
      const [rules, repeaters] = [200, 18];
      const { number } = await meter.draft('SourcePeerAddress & 255.255.255.255 = 0: Ignore, 0;'.repeat(rules));
      const mask = (...rule: number[]) => instance(mib.flowRuleMask, [number, ...rule]);

      const bindings = await getBulk(snmp, 0, rules, ...new Array<Oid>(repeaters).fill(mask()));

      expectThat(bindings.length > 0, 'The response has no binding, though one would fit.');
      const expected = bindings.map((_, i) => mask(1 + Math.floor(i / repeaters)));
      const firstWrong = expected.findIndex((name, i) => String(name) !== String(bindings[i].oid));
      if (firstWrong >= 0) expectNames([bindings[firstWrong]], [expected[firstWrong]]);
    },
  }),
];
