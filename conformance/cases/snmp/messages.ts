import { instance } from '../../../manager/snmp/binding';
import { LEAST_MESSAGE } from '../../../manager/snmp/client';
import { RuleAttribute } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { MAX_INTEGER32, TypeTag } from '../../../mib/smi';
import type { Random } from '../../../traffic-gen/random';
import { defineCase } from '../../case';
import { PduTag } from '../../fixture/datagrams';
import { expectEqual, expectStillAnswering, expectThat, expectValue } from '../../fixture/expect';
import { expectNames, expectStatus, expectTypes, sysUpTime } from './names';

/** Every way to cut a message short, and some with one octet changed. */
function damaged(message: Uint8Array, random: Random): Uint8Array[] {
  const cut = Array.from({ length: message.length - 1 }, (_, i) => message.subarray(0, i + 1));
  // Never the PDU's tag, which might turn the Get into a Set.
  const places = [...message.keys()].filter((at) => message[at] !== PduTag.Get);
  const changed = cut.map(() => message.with(random.pick(places), random.pick([0x00, 0x7f, 0x80, 0x84, 0xff])));
  return [...cut, ...changed];
}

export const messageCases = [
  defineCase({
    id: 'snmp/request-id-comes-back',
    title: "A response has its request's id, from the least to the greatest",
    level: 'must',
    scope: 'agent',
    requirements: ['pdu.request-id'],
    async run({ datagrams }) {
      for (const requestId of [0, 128, -1, -214_783_648, MAX_INTEGER32]) {
        const response = await datagrams.ask({ requestId });

        expectEqual("The response's request-id", response?.requestId, requestId);
      }
    },
  }),

  defineCase({
    id: 'snmp/unused-fields-are-ignored',
    title: "A Get's values, error-status and error-index are ignored",
    level: 'must',
    scope: 'agent',
    requirements: ['pdu.unused-fields'],
    async run({ datagrams }) {
      const response = await datagrams.ask({
        fields: [5, 1],
        bindings: [{ oid: sysUpTime, type: 'Integer32', value: 7 }],
      });

      expectThat(response, 'The request got no response.');
      expectStatus(response, 'noError', 0);
      expectTypes(response.bindings, ['TimeTicks']);
    },
  }),

  defineCase({
    id: 'snmp/no-bindings',
    title: 'A Get with no bindings gets a response with none',
    level: 'should',
    scope: 'agent',
    requirements: ['pdu.any-number-of-bindings'],
    async run({ datagrams }) {
      const response = await datagrams.ask({ bindings: [] });

      expectThat(response, 'The request got no response.');
      expectStatus(response, 'noError', 0);
      expectNames(response.bindings, []);
    },
  }),

  defineCase({
    id: 'snmp/takes-484-octets',
    title: 'A message of 484 octets is answered',
    level: 'must',
    scope: 'agent',
    requirements: ['message.least-size'],
    async run({ datagrams }) {
      const padded = (length: number) =>
        datagrams.encode({ bindings: [{ oid: sysUpTime, type: 'OctetString', value: new Uint8Array(length) }] });
      const longEnoughForLongLengths = 300;
      const message = padded(longEnoughForLongLengths + LEAST_MESSAGE - padded(longEnoughForLongLengths).length);

      const response = await datagrams.ask(message);

      expectThat(response, `A Get of ${message.length} octets got no response.`);
      expectTypes(response.bindings, ['TimeTicks']);
    },
  }),

  defineCase({
    id: 'snmp/takes-long-lengths',
    title: 'A length may be written in more octets than it needs',
    level: 'must',
    scope: 'agent',
    requirements: ['message.long-lengths'],
    async run({ datagrams }) {
      const response = await datagrams.ask({ longLengths: true });

      expectThat(response, 'A message whose length has a leading zero octet got no response.');
      expectTypes(response.bindings, ['TimeTicks']);
    },
  }),

  defineCase({
    id: 'snmp/unknown-version-is-dropped',
    title: 'A message of an unknown SNMP version gets no response',
    level: 'must',
    scope: 'agent',
    requirements: ['message.unknown-version'],
    async run({ datagrams }) {
      expectThat(!(await datagrams.ask({ version: 9 })), 'A message of version 9 was answered.');
    },
  }),

  defineCase({
    id: 'snmp/unknown-community-is-dropped',
    title: 'A message with an unknown community gets no response',
    level: 'should',
    scope: 'agent',
    disturbs: 'others', // it may raise an alarm
    requirements: ['community.unknown', 'security.access-control'],
    async run({ datagrams }) {
      const response = await datagrams.ask({ community: 'meterkit-has-no-such-community' });

      expectThat(!response, 'A message with an unknown community was answered.');
    },
  }),

  defineCase({
    id: 'snmp/response-is-not-answered',
    title: 'A Response-PDU gets no response, so two agents cannot keep each other busy',
    level: 'should',
    scope: 'agent',
    requirements: ['response.not-answered'],
    async run({ datagrams }) {
      expectThat(!(await datagrams.ask({ pdu: PduTag.Response })), 'A Response-PDU was answered.');
    },
  }),

  defineCase({
    id: 'snmp/survives-malformed-messages',
    title: 'Messages that are cut short or damaged do not stop the agent',
    level: 'must',
    scope: 'agent',
    disturbs: 'meter',
    requirements: ['message.malformed'],
    async run({ datagrams, snmp, random }) {
      const negativeBulk = datagrams.encode({ pdu: PduTag.GetBulk, fields: [-1, -1] });
      const nested = new Uint8Array(400).map((_, i) => (i % 2 === 0 ? 0x30 : 0x80));

      // Its silence is judged below.
      await datagrams.send([...damaged(datagrams.encode(), random), negativeBulk, nested]).catch(() => {});

      await expectStillAnswering(snmp, 'malformed messages');
    },
  }),

  defineCase({
    id: 'snmp/set-wrong-encoding',
    title: 'An integer with no octets is not assigned',
    level: 'must',
    scope: 'control',
    disturbs: 'meter',
    requirements: ['set.wrong-encoding'],
    async run({ meter, snmp, datagrams }) {
      const { number } = await meter.draft('SourcePeerAddress & 255.0.0.0 = 0: Ignore, 0;');
      const oid = instance(mib.flowRuleSelector, [number, 1]);
      const withEmptyInteger = datagrams.encode({
        pdu: PduTag.Set,
        bindings: [{ oid, type: 'OctetString', value: new Uint8Array(0) }],
        damage: (pdu) => pdu.with(-2, TypeTag.Integer32),
      });

      // The response repeats the binding, and so is as malformed as the request.
      await datagrams.send([withEmptyInteger]);

      const when = 'after a Set of an integer with no octets';
      await expectValue(snmp, mib.flowRuleSelector, [number, 1], RuleAttribute.sourcePeerAddress, when);
    },
  }),
];
