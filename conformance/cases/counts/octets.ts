// Octet counts. The RFCs do not say which headers count, so the probe learns that, and these cases hold the meter to it.
import { fragments, tcp, udp } from '../../../traffic-gen/builders';
import { alice, alice6, bob, bob6 } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectThat } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { sizeOf } from '../../oracle/from-description';
import { ruleCase } from '../rule-case';
import { both, saving, savingHosts } from '../rule-parts';

const AS_PROBED = 'as it does for a plain packet';
const TAG_OCTETS = 4;

export const octetCases = [
  ruleCase({
    id: 'counts/octets-by-direction',
    title: 'A packet adds its length to the octet counter of its direction',
    level: 'must',
    requirements: ['flowDataToOctets.counts', 'flowDataFromOctets.counts'],
    rules: savingHosts,
    send: [udp(alice, bob, { payload: 100 }), udp(bob, alice, { payload: 1472 }), tcp(alice, bob, { payload: 301 })],
    flows: (octets) => [
      {
        toOctets: { ip: 469, frame: 497, frameWithFcs: 505 }[octets],
        fromOctets: { ip: 1500, frame: 1514, frameWithFcs: 1518 }[octets],
      },
    ],
    otherwise: "ToOctets must be the sum of the forward packets' lengths, and FromOctets that of the replies.",
  }),

  ruleCase({
    id: 'counts/octets-in-second-attempt',
    title: 'A packet that matches in reverse adds its length to FromOctets',
    level: 'must',
    requirements: ['flowDataFromOctets.counts', 'second-attempt.creates'],
    rules: `
      MatchingStoD & 255 = 1: NoMatch, 0;
      ${savingHosts}`,
    send: [udp(bob, alice, { payload: 100 }), udp(bob, alice, { payload: 200 })],
    flows: (octets) => [{ toOctets: 0, fromOctets: { ip: 356, frame: 384, frameWithFcs: 392 }[octets] }],
    otherwise: 'Both packets matched in reverse, so their octets must be in FromOctets, and ToOctets must stay 0.',
  }),

  ruleCase({
    id: 'counts/padding',
    title: 'Padding is part of a frame, and no part of an IP packet',
    level: 'must',
    requirements: ['octets.one-layer', 'flowDataToOctets.counts'],
    rules: savingHosts,
    send: [udp(alice, bob, { payload: 1 })],
    flows: (octets) => [{ toOctets: { ip: 29, frame: 60, frameWithFcs: 64 }[octets] }],
    otherwise:
      'This 29-octet IP packet is padded to a 60-octet frame. 46 is padding counted as IP, 43 a frame without it.',
  }),

  ruleCase({
    id: 'counts/ipv4-options',
    title: 'IPv4 options count as octets',
    level: 'must',
    requirements: ['octets.one-layer'],
    rules: savingHosts,
    send: [udp(alice, bob, { payload: 100, options: 40 })],
    flows: (octets) => [{ toOctets: { ip: 168, frame: 182, frameWithFcs: 186 }[octets] }],
    otherwise: `The meter must count the whole IP header, ${AS_PROBED}.`,
  }),

  ruleCase({
    id: 'counts/fragment-octets',
    title: 'A fragment counts with its own length',
    level: 'must',
    requirements: ['octets.one-layer'],
    rules: savingHosts,
    send: fragments(udp(alice, bob, { payload: 2000 }), 1480),
    flows: (octets) => [{ toOctets: { ip: 2048, frame: 2076, frameWithFcs: 2084 }[octets] }],
    otherwise: "Each fragment must count with its own headers and payload, not with the datagram's or UDP's length.",
  }),

  ruleCase({
    id: 'counts/ipv6-octets',
    title: 'An IPv6 packet counts with its header and extension headers',
    level: 'must',
    requirements: ['octets.one-layer'],
    needs: ['ipv6'],
    rules: saving(...both('PeerType')),
    send: [udp(alice6, bob6, { payload: 100 }), udp(alice6, bob6, { payload: 100, extensions: ['destination'] })],
    flows: (octets) => [{ toOctets: { ip: 304, frame: 332, frameWithFcs: 340 }[octets] }],
    otherwise: "IPv6's Payload Length leaves out the 40-octet header, which must count as IPv4's does.",
  }),

  defineCase({
    id: 'counts/vlan-octets',
    title: 'A VLAN tag is no part of an IP packet, and may be part of a frame',
    level: 'must',
    requirements: ['octets.one-layer'],
    needs: ['vlan'],
    async run({ meter, wire, profile, note }) {
      const task = await meter.run(savingHosts);
      const untagged = sizeOf(udp(alice, bob), profile.octets).octets;

      await wire.send(udp(alice, bob, { vlans: [7] }));

      const [flow] = await task.ruleSet.flows(['toOctets']);
      const counted = Number(flow?.toOctets ?? 0);
      // A network card may take the tag off before the meter sees the frame.
      const allowed = profile.octets === 'ip' ? [untagged] : [untagged + TAG_OCTETS, untagged];
      expectThat(
        allowed.includes(counted),
        `A tagged packet counts as ${counted} octets, not ${allowed.join(' or ')}.`,
      );
      if (profile.octets !== 'ip') note(`A frame counts ${counted === untagged ? 'without' : 'with'} its VLAN tag.`);
    },
  }),

  ruleCase({
    id: 'counts/original-length',
    title: 'A packet that was captured only in part counts with its whole length',
    level: 'must',
    requirements: ['flowDataToOctets.counts'],
    rules: savingHosts,
    send: [udp(alice, bob, { payload: 1000, snapLength: 128 })],
    flows: (octets) => [{ toOctets: { ip: 1028, frame: 1042, frameWithFcs: 1046 }[octets], toPDUs: 1 }],
    otherwise: 'The octets that flowed must count, not the 128 that were captured.',
  }),

  defineCase({
    id: 'counts/small-counts-are-not-scaled',
    title: 'A flow whose counters hold the true counts has scale factors 0',
    level: 'must',
    requirements: ['flowDataPDUScale.shift', 'flowDataOctetScale.shift'],
    needs: ['scale'],
    async run({ meter, wire, profile }) {
      const task = await meter.run(savingHosts);
      const packet = udp(alice, bob, { payload: 101 });

      await wire.send(packet);

      const toOctets = sizeOf(packet, profile.octets).octets;
      const otherwise = 'A counter shifted left by its scale factor must give the true count.';
      await expectFlows(task, [{ toPDUs: 1, pduScale: 0, toOctets, octetScale: 0 }], { otherwise });
    },
  }),
];
