// The six addresses and their masks.
import { tcp, udp } from '../../../traffic-gen/builders';
import { alice, at, bob, carol, dave, type Host } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { both, HOST, kinds, MAC, PORT, saving, savingPorts } from '../rule-parts';

/** Each layer, with a mask that cuts through an octet, and what it leaves of Carol's and Dave's addresses. */
const layers = [
  {
    name: 'Adjacent',
    whole: MAC,
    of: (end: Host) => end.mac,
    mask: 'FF-FF-0F-FF-FF-06',
    masked: { source: '02-00-06-12-01-02', dest: '02-00-06-13-00-04' },
  },
  {
    name: 'Peer',
    whole: HOST,
    of: (end: Host) => end.address,
    mask: '255.15.255.6',
    masked: { source: '198.2.1.2', dest: '198.3.0.4' },
  },
  {
    name: 'Trans',
    whole: PORT,
    of: (end: Host) => end.port,
    mask: 0xf0f6,
    masked: { source: 0x9042, dest: 0x9044 },
  },
];

const eachAddress = layers.flatMap(({ name, whole, of, mask, masked }) =>
  (['source', 'dest'] as const).flatMap((side) => {
    const end = side === 'source' ? 'Source' : 'Dest';
    const attribute = `${end}${name}Address`;
    const slug = `${side}-${name.toLowerCase()}-address`;
    const withAlice = (other: Host) => (side === 'source' ? udp(alice, other) : udp(other, alice));
    const aliceAtOtherEnd = side === 'source' ? udp(bob, alice) : udp(alice, bob);
    return [
      ruleCase({
        id: `attributes/${slug}-is-tested`,
        title: `A test of ${attribute} sees that address of the packet`,
        level: 'must',
        requirements: [`flowData${attribute}.value`, 'flowRuleSelector.attribute'],
        rules: `
          ${attribute} & ${whole} = ${of(alice)}: GotoAct, kind1;
          Null & 0 = 0: GotoAct, kind2;
          ${kinds(2)}`,
        send: [withAlice(bob), withAlice(carol), withAlice(dave), aliceAtOtherEnd, udp(carol, dave)],
        flows: [
          { flowKind: 1, toPDUs: 3 },
          { flowKind: 2, toPDUs: 2 },
        ],
        otherwise: `Three of the packets have ${of(alice)} as their ${attribute}, and must pass the test (FlowKind 1).`,
      }),
      ruleCase({
        id: `attributes/${slug}-is-saved`,
        title: `A flow holds the masked ${attribute}, and its mask`,
        level: 'must',
        requirements: [`flowData${end}${name}Mask.value`, `flowData${attribute}.value`],
        rules: saving(`${attribute} & ${mask}`),
        send: [udp(carol, dave)],
        flows: [{ [`${side}${name}Address`]: masked[side], [`${side}${name}Mask`]: mask, toPDUs: 1 }],
        otherwise: `The flow must hold the rule's mask, and the packet's ${attribute} ANDed with it.`,
      }),
    ];
  }),
);

export const addressCases = [
  ...eachAddress,

  ruleCase({
    id: 'attributes/tcp-ports',
    title: "TCP's ports are its transport addresses, high octet first, over their whole range",
    level: 'must',
    requirements: ['TransportAddress.ports'],
    rules: savingPorts,
    send: [tcp(at(alice, 1), at(bob, 65535)), tcp(at(alice, 0x8000), at(bob, 0x1234))],
    flows: [
      { sourceTransAddress: 1, destTransAddress: 65535, toPDUs: 1 },
      { sourceTransAddress: 0x8000, destTransAddress: 0x1234, toPDUs: 1 },
    ],
    otherwise: 'A transport address is the two octets of the port, in the order that they have in the packet.',
  }),

  ruleCase({
    id: 'attributes/adjacent-is-not-peer',
    title: 'The adjacent address is that of the frame, whichever hosts are behind it',
    level: 'must',
    requirements: ['AdjacentAddress.mac'],
    rules: saving(...both('AdjacentAddress', MAC)),
    send: [alice, carol].map((from) => udp({ ...from, mac: '82-01-02-04-08-F0' }, { ...dave, mac: bob.mac })),
    flows: [{ sourceAdjacentAddress: '82-01-02-04-08-F0', destAdjacentAddress: bob.mac, toPDUs: 2 }],
    otherwise:
      "Packets between the same two routers must have the same adjacent addresses: the frame's, in canonical order.",
  }),

  ruleCase({
    id: 'attributes/unsaved-are-zero',
    title: 'A flow holds nothing that no rule saved',
    level: 'must',
    requirements: ['key.from-queue'],
    rules: saving(`DestTransAddress & ${PORT}`),
    send: [udp(alice, bob)],
    flows: 'oracle',
    otherwise: 'An attribute that no rule saved must be zero, empty or absent, and not copied from the packet.',
  }),

  ruleCase({
    id: 'attributes/mask-shorter-than-address',
    title: 'How a two-octet mask and value lie against an IPv4 address',
    level: 'info',
    requirements: ['RuleAddress.other-length'],
    rules: `
      SourcePeerAddress & 255.255 = 198.18: GotoAct, kind1;
      SourcePeerAddress & 255.255 = 0.1: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: [udp(alice, bob)],
    either: {
      'A short mask and value are left-aligned.': [{ flowKind: 1, toPDUs: 1 }],
      'A short mask and value are right-aligned.': [{ flowKind: 2, toPDUs: 1 }],
      'A short mask and value match nothing.': [{ flowKind: 3, toPDUs: 1 }],
    },
    otherwise: 'A packet that met a short mask was not counted once.',
  }),
];
