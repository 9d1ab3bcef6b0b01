// Requests whose responses may not fit a message. No RFC says how much must fit, so each case tries several sizes.
import { assign, type Binding } from '../../../manager/snmp/binding';
import { LEAST_MESSAGE } from '../../../manager/snmp/client';
import { hostMib } from '../../../mib/host-mib';
import { meterMib as mib } from '../../../mib/meter-mib';
import { defineCase } from '../../case';
import { type Datagrams, PduTag } from '../../fixture/datagrams';
import { expectEqual, expectThat, expectValue } from '../../fixture/expect';
import { expectStatus, sysDescr } from './names';

/** The first request fits 484 octets, even under SNMPv3. An agent may drop longer ones unread. */
const COUNTS = [15, 25, 100, 4000];

async function expectWholeOrTooBig(datagrams: Datagrams, operation: 'Get' | 'GetNext', binding: Binding) {
  for (const count of COUNTS) {
    const message = datagrams.encode({ pdu: PduTag[operation], bindings: new Array<Binding>(count).fill(binding) });

    const response = await datagrams.ask(message);

    if (!response && message.length > LEAST_MESSAGE) return;
    expectThat(response, `A ${operation} of ${count} bindings got no response.`);
    const tooBig = response.status === 'tooBig';
    expectStatus(response, tooBig ? 'tooBig' : 'noError', 0);
    expectEqual(`The number of bindings with ${response.status}`, response.bindings.length, tooBig ? 0 : count);
  }
}

export const tooBigCases = [
  defineCase({
    id: 'snmp/get-too-big',
    title: 'A Get of many long values is answered in full, or with an empty tooBig',
    level: 'must',
    scope: 'agent',
    requirements: ['get.too-big', 'pdu.any-number-of-bindings'],
    run: ({ datagrams }) => expectWholeOrTooBig(datagrams, 'Get', { oid: sysDescr, type: 'unSpecified' }),
  }),

  defineCase({
    id: 'snmp/get-next-too-big',
    title: 'A GetNext of many long values is answered in full, or with an empty tooBig, and is never cut short',
    level: 'must',
    scope: 'agent',
    requirements: ['get-next.too-big'],
    run: ({ datagrams }) =>
      expectWholeOrTooBig(datagrams, 'GetNext', { oid: hostMib.sysDescr.oid, type: 'unSpecified' }),
  }),

  defineCase({
    id: 'snmp/set-too-big',
    title: 'A long Set is carried out and repeated in full, or assigns nothing',
    level: 'must',
    scope: 'control',
    requirements: ['set.too-big', 'pdu.any-number-of-bindings'],
    async run({ meter, snmp, datagrams }) {
      const rules = 50;
      const { number } = await meter.draft('SourcePeerAddress & 255.0.0.0 = 0: Ignore, 1;'.repeat(rules));
      const bindings = Array.from({ length: rules }, (_, i) => assign(mib.flowRuleParameter, [number, i + 1], 2));

      const response = await datagrams.ask({ pdu: PduTag.Set, bindings });

      const done = response?.status === 'noError';
      if (response) {
        expectStatus(response, done ? 'noError' : 'tooBig', 0);
        expectEqual(`The number of bindings with ${response.status}`, response.bindings.length, done ? rules : 0);
      }
      const when = `after a Set of ${rules} bindings that got ${response?.status ?? 'no response'}`;
      for (const rule of [1, rules]) await expectValue(snmp, mib.flowRuleParameter, [number, rule], done ? 2 : 1, when);
    },
  }),
];
