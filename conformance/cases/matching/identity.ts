// When two keys are one flow.
import { tcp, udp } from '../../../traffic-gen/builders';
import { alice, alice6, at, bob, carol, dave, host } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectFlows } from '../../fixture/expect-flows';
import { ruleCase } from '../rule-case';
import { both, fromAlice, HOST, HOST6, MAC, oneTwoFour, PORT, saving, savingHosts } from '../rule-parts';

/** Two masks that leave the same value of every sender's address. */
const layers = [
  { name: 'Adjacent', masks: ['FF-00-00-00-00-00', 'FF-FF-00-00-00-00'], value: '02-00-00-00-00-00' },
  { name: 'Peer', masks: ['255.254.0.0', '255.254.128.0'], value: '198.18.0.0' },
  { name: 'Trans', masks: [0xfc00, 0xff00], value: 0x9c00 },
];

const maskCases = layers.flatMap(({ name, masks, value }) =>
  (['Source', 'Dest'] as const).map((end) => {
    const side = end.toLowerCase();
    return ruleCase({
      id: `matching/${side}-${name.toLowerCase()}-mask-tells-flows-apart`,
      title: `Keys that differ only in ${end}${name}Mask are different flows`,
      level: 'must',
      requirements: ['flow.identity'],
      rules: `
        ${fromAlice}: Goto, alice;
        ${saving(`${end}${name}Address & ${masks[0]}`)}
        alice: ${saving(`${end}${name}Address & ${masks[1]}`)}`,
      send: oneTwoFour,
      flows: [
        { [`${side}${name}Address`]: value, [`${side}${name}Mask`]: masks[0], toPDUs: 6 },
        { [`${side}${name}Address`]: value, [`${side}${name}Mask`]: masks[1], toPDUs: 1 },
      ],
      otherwise: `The masked values are equal, but ${end}${name}Mask is part of a flow's identity too.`,
    });
  }),
);

/** Enough that some meet in a hash table, where only a comparison of the whole key tells them apart. */
const NEIGHBOURS = 300;

const neighbourCases = (['source', 'dest'] as const).map((end) =>
  defineCase({
    id: `matching/many-ipv6-${end}-addresses`,
    title: `Many keys that differ only at the end of an IPv6 ${end} address are different flows`,
    level: 'must',
    needs: ['ipv6'],
    requirements: ['flow.identity'],
    async run({ meter, wire, table }) {
      const task = await meter.run(saving(...both('PeerAddress', HOST6)));
      const pairs = Array.from({ length: await table.roomFor(NEIGHBOURS) }, (_, i) => {
        const neighbour = host(`2001:db8::1:${i.toString(16)}`);
        return end === 'source' ? { source: neighbour, dest: alice6 } : { source: alice6, dest: neighbour };
      });
      const packets = pairs.map(({ source, dest }) => udp(source, dest));

      await wire.send(packets, packets);

      const flows = pairs.map((pair) => ({ ...pair, toPDUs: 2 }));
      await expectFlows(task, flows, {
        otherwise: `All 16 octets of the ${end} address are part of a flow's identity.`,
      });
    },
  }),
);

export const identityCases = [
  ...maskCases,
  ...neighbourCases,

  ruleCase({
    id: 'matching/every-saved-attribute-counts',
    title: 'Packets that differ in any one saved attribute are different flows',
    level: 'must',
    requirements: ['flow.identity'],
    rules: saving(
      ...both('AdjacentAddress', MAC),
      ...both('PeerAddress', HOST),
      ...both('TransType'),
      ...both('TransAddress', PORT),
    ),
    send: [
      udp(alice, bob),
      tcp(alice, bob),
      ...[{ mac: carol.mac }, { mac: '06-00-C6-12-00-01' }, { address: carol.address }, { port: carol.port }].flatMap(
        (change) => [udp({ ...alice, ...change }, bob), udp(alice, { ...bob, ...change })],
      ),
    ],
    flows: 'oracle',
    otherwise: 'Each packet differs from the first in one attribute, and must have a flow of its own.',
  }),

  ruleCase({
    id: 'matching/push-order-is-no-identity',
    title: 'Keys with the same attributes are one flow, in whatever order and by whatever opcode they were pushed',
    level: 'must',
    requirements: ['key.from-queue', 'flow.identity'],
    rules: `
      SourceTransType & 255 = tcp: Goto, other;
      ${savingHosts}
      other: DestPeerAddress & ${HOST} = ${bob.address}: PushRuleTo, Next;
      ${fromAlice}: Count, 0;`,
    send: [udp(alice, bob), tcp(alice, bob)],
    flows: [{ source: alice, dest: bob, toPDUs: 2 }],
    otherwise: 'A flow is known by its key, not by the rules or the queue that built it.',
  }),

  ruleCase({
    id: 'matching/zero-mask-is-no-identity',
    title: 'An address saved under a zero mask is the same as one not saved',
    level: 'must',
    requirements: ['key.from-queue', 'flow.identity'],
    rules: `
      ${fromAlice}: Goto, alice;
      ${saving(`DestPeerAddress & ${HOST}`)}
      alice: ${saving('SourcePeerAddress & 0.0.0.0', 'SourceTransAddress & 0', `DestPeerAddress & ${HOST}`)}`,
    send: oneTwoFour,
    flows: [{ sourcePeerAddress: 0, sourceTransAddress: 0, dest: dave, toPDUs: 7 }],
    otherwise: 'A key starts as all zeros, so pushing a zero mask and value changes nothing.',
  }),

  ruleCase({
    id: 'matching/zero-value-is-an-identity',
    title: 'An address that is saved as zero is not the same as one not saved',
    level: 'must',
    requirements: ['flow.identity'],
    rules: `
      DestTransAddress & FC-00 = 0: Count, 0;
      Null & 0 = 0: Count, 0;`,
    send: [udp(alice, at(bob, 9)), udp(alice, bob), udp(alice, bob)],
    flows: [
      { destTransAddress: 0, destTransMask: 0xfc00, toPDUs: 1 },
      { destTransAddress: 0, destTransMask: 0, toPDUs: 2 },
    ],
    otherwise: 'Zeros under a mask are not "don\'t care" bits: ports below 1024 and "any port" are two flows.',
  }),

  ruleCase({
    id: 'matching/kind-has-no-mask',
    title: 'A Kind is the same under any mask, as a flow holds no mask for it',
    level: 'must',
    requirements: ['flow.identity'],
    rules: `
      ${fromAlice}: GotoAct, alice;
      Null & 0 = 0: GotoAct, Next;
      FlowKind & 255 = 3: Count, 0;
      alice: FlowKind & 15 = 3: Count, 0;`,
    send: oneTwoFour,
    flows: [{ flowKind: 3, toPDUs: 7 }],
    otherwise: 'Two records that agree in every attribute and mask are one flow, and must be one record.',
  }),

  ruleCase({
    id: 'matching/ipv4-is-not-ipv6',
    title: 'An IPv6 flow is not confused with an IPv4 flow whose addresses begin alike',
    level: 'must',
    requirements: ['flow.identity'],
    needs: ['ipv6'],
    rules: `
      SourcePeerType & 255 = 1: Goto, ipv4;
      ${saving(...both('PeerType'), `SourcePeerAddress & ${HOST6.slice(0, 9)}::`)}
      ipv4: Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & ${HOST} = 32.1.13.184: PushRuleToAct, Next;
      ${saving(...both('PeerType'))}`,
    send: [udp(host('2001:db8::1'), host('2001:db8::2')), udp(alice, bob), udp(alice, bob)],
    flows: [
      { sourcePeerType: 2, source: '2001:db8::', toPDUs: 1 },
      { sourcePeerType: 1, source: '32.1.13.184', toPDUs: 2 },
    ],
    otherwise: 'The octets of the two addresses are the same, but their peer types and lengths are not.',
  }),

  ruleCase({
    id: 'matching/queue-starts-empty',
    title: "Nothing that was pushed for one packet reaches the next one's key",
    level: 'must',
    requirements: ['match.stands-alone'],
    rules: `
      SourceTransType & 255 = udp: Goto, count;
      Null & 0 = 0: GotoAct, Next;
      SourceTransAddress & ${PORT} = 0: PushPktToAct, Next;
      FlowClass & 255 = 7: PushRuleTo, Next;
      ${fromAlice}: Ignore, 0;
      count: ${savingHosts}`,
    send: [tcp(alice, bob), udp(alice, bob), tcp(carol, dave), udp(alice, bob)],
    flows: [
      { source: alice, toPDUs: 2 },
      { source: carol, sourceTransAddress: carol.port, flowClass: 7, toPDUs: 1 },
    ],
    otherwise: 'The pattern queue and the key must start empty, whether the packet before was counted or ignored.',
  }),

  defineCase({
    id: 'matching/rule-sets-keep-their-own-flows',
    title: "A packet's flow is looked for only among those of the rule set that matched it",
    level: 'must',
    requirements: ['rule-sets.separate-flows'],
    async run({ meter, wire }) {
      const earlier = await meter.run(savingHosts);
      await wire.send(udp(alice, bob), udp(carol, dave));
      const later = await meter.run(savingHosts);

      await wire.send(udp(bob, alice), udp(carol, dave));

      const otherwise =
        "Two rule sets build the same keys, but neither may find the other's flows, forward or in reverse.";
      const joined = [
        { source: alice, dest: bob, toPDUs: 1, fromPDUs: 1 },
        { source: carol, dest: dave, toPDUs: 2 },
      ];
      const created = [
        { source: bob, dest: alice, toPDUs: 1, fromPDUs: 0 },
        { source: carol, dest: dave, toPDUs: 1 },
      ];
      await expectFlows(earlier, joined, { otherwise });
      await expectFlows(later, created, { otherwise });
    },
  }),

  defineCase({
    id: 'matching/rule-sets-match-independently',
    title: "One rule set's Ignore, NoMatch or pushes do not touch another's match",
    level: 'must',
    requirements: ['rule-sets.each-sees-every-packet'],
    async run({ meter, wire }) {
      const choosy = (ignored: string, reversed: string, flowClass: number) => `
        SourcePeerAddress & ${HOST} = ${ignored}: Ignore, 0;
        SourcePeerAddress & ${HOST} = ${reversed}: NoMatch, 0;
        Null & 0 = 0: GotoAct, Next;
        FlowClass & 255 = ${flowClass}: PushRuleToAct, Next;
        ${savingHosts}`;
      const first = await meter.run(choosy(alice.address, bob.address, 1));
      const second = await meter.run(choosy(bob.address, carol.address, 2));

      await wire.send(oneTwoFour);

      const otherwise = 'Each rule set must get every packet in wire order, whatever another made of it.';
      const firsts = [
        { source: dave, dest: bob, flowClass: 1, fromPDUs: 2 },
        { source: carol, dest: dave, flowClass: 1, toPDUs: 4 },
      ];
      const seconds = [
        { source: alice, dest: dave, flowClass: 2, toPDUs: 1 },
        { source: dave, dest: carol, flowClass: 2, fromPDUs: 4 },
      ];
      await expectFlows(first, firsts, { otherwise });
      await expectFlows(second, seconds, { otherwise });
    },
  }),
];
