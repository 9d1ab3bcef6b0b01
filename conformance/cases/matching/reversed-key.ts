// The key that current(D->S) looks for after a match in wire order.
import { udp } from '../../../traffic-gen/builders';
import { alice, at, bob, carol, dave } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { both, fromAlice, HOST, MAC, PORT, saving, savingFiveTuple, savingHosts } from '../rule-parts';

const requestAndReply = [udp(alice, bob), udp(bob, alice)];

/** Saves the hosts, after one set of values for Alice's packets and another for the rest. */
function savingBySender(alices: string[], others: string[]): string {
  const pushes = (values: string[]) => values.map((value) => `${value}: PushRuleToAct, Next;`).join('\n');
  return `
    ${fromAlice}: GotoAct, alice;
    Null & 0 = 0: GotoAct, Next;
    ${pushes(others)}
    Null & 0 = 0: Goto, count;
    alice: ${pushes(alices)}
    count: ${savingHosts}`;
}

/** Each layer, with masks that keep more and less of an address, and Alice's and Bob's addresses under them. */
const layers = [
  { name: 'Adjacent', long: MAC, short: 'FF-FF-FF-00-00-00', alices: alice.mac, bobs: '02-00-C6-00-00-00' },
  { name: 'Peer', long: HOST, short: '255.255.0.0', alices: alice.address, bobs: '198.18.0.0' },
  { name: 'Trans', long: 0xffff, short: 0xff00, alices: alice.port, bobs: 0x9c00 },
];

export const reversedKeyCases = [
  ...layers.map(({ name, long, short, alices, bobs }) =>
    ruleCase({
      id: `matching/${name.toLowerCase()}-addresses-change-ends`,
      title: `In the reverse look-up, the ${name}Addresses change ends together with their masks`,
      level: 'must',
      requirements: ['reversed-key.addresses'],
      rules: `
        ${fromAlice}: Goto, request;
        ${saving(`Source${name}Address & ${short}`, `Dest${name}Address & ${long}`)}
        request: ${saving(`Source${name}Address & ${long}`, `Dest${name}Address & ${short}`)}`,
      send: requestAndReply,
      flows: [
        {
          [`source${name}Address`]: alices,
          [`source${name}Mask`]: long,
          [`dest${name}Address`]: bobs,
          [`dest${name}Mask`]: short,
          toPDUs: 1,
          fromPDUs: 1,
        },
      ],
      otherwise: `The reply's key mirrors the request's, so it must find that flow: each ${name}Mask moves with its address.`,
    }),
  ),

  ruleCase({
    id: 'matching/ends-change-as-a-whole',
    title: 'A packet joins a flow backward only if all of its addresses are reversed',
    level: 'must',
    requirements: ['reversed-key.addresses'],
    rules: savingFiveTuple,
    send: [
      udp(at(alice, 1001), at(bob, 1002)),
      udp(at(bob, 1001), at(alice, 1002)),
      udp(at(bob, 1002), at(alice, 1001)),
    ],
    flows: [
      { source: alice, sourceTransAddress: 1001, dest: bob, destTransAddress: 1002, toPDUs: 1, fromPDUs: 1 },
      { source: bob, sourceTransAddress: 1001, dest: alice, destTransAddress: 1002, toPDUs: 1, fromPDUs: 0 },
    ],
    otherwise: 'A port belongs to its host: with the hosts exchanged and the ports not, a packet is of another flow.',
  }),

  ruleCase({
    id: 'matching/reverse-look-up-keeps-masks',
    title: 'A reply whose key does not mirror the flow makes a flow of its own',
    level: 'must',
    requirements: ['reversed-key.addresses', 'flow.identity'],
    rules: saving(`SourcePeerAddress & ${HOST}`, 'DestPeerAddress & 255.255.255.0'),
    send: [udp(alice, carol), udp(carol, alice)],
    flows: [
      { source: alice, dest: '198.18.1.0', toPDUs: 1, fromPDUs: 0 },
      { source: carol, dest: '198.18.0.0', toPDUs: 1, fromPDUs: 0 },
    ],
    otherwise: 'The reverse look-up exchanges the ends of the key that was built. It does not run the rules again.',
  }),

  ruleCase({
    id: 'matching/one-ended-keys',
    title: 'A key with only a source finds, in reverse, the flow with only that dest',
    level: 'must',
    requirements: ['reversed-key.addresses'],
    rules: `
      ${fromAlice}: Count, 0;
      DestPeerAddress & ${HOST} = ${alice.address}: Count, 0;
      Null & 0 = 0: Ignore, 0;`,
    send: [udp(bob, alice), udp(alice, carol), udp(alice, dave)],
    flows: [{ sourcePeerAddress: 0, dest: alice, toPDUs: 1, fromPDUs: 2 }],
    otherwise: 'An address changes ends in the reverse look-up even if its twin was not saved.',
  }),

  ...(['Class', 'Kind', 'Interface'] as const).map((name) =>
    ruleCase({
      id: `matching/${name.toLowerCase()}-changes-ends`,
      title: `In the reverse look-up, Source${name} and Dest${name} change ends`,
      level: 'should',
      requirements: ['reversed-key.other-attributes'],
      rules: savingBySender(
        [`Source${name} & 255 = 1`, `Dest${name} & 255 = 2`],
        [`Source${name} & 255 = 2`, `Dest${name} & 255 = 1`],
      ),
      send: requestAndReply,
      flows: [{ source: alice, [`source${name}`]: 1, [`dest${name}`]: 2, toPDUs: 1, fromPDUs: 1 }],
      otherwise: `Alice has ${name} 1 and Bob ${name} 2 in both packets, so the reply should join the request's flow.`,
    }),
  ),

  ruleCase({
    id: 'matching/flow-class-and-kind-stay',
    title: 'FlowClass and FlowKind stay as they are in the reverse look-up',
    level: 'should',
    requirements: ['reversed-key.other-attributes'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      FlowClass & 255 = 1: PushRuleToAct, Next;
      FlowKind & 255 = 2: PushRuleToAct, Next;
      ${saving(...both('TransAddress', PORT))}`,
    send: requestAndReply,
    flows: [{ sourceTransAddress: alice.port, flowClass: 1, flowKind: 2, toPDUs: 1, fromPDUs: 1 }],
    otherwise: "Both packets have the same FlowClass and FlowKind, so the reply should join the request's flow.",
  }),

  ruleCase({
    id: 'matching/reply-of-another-kind',
    title: 'A reply with another FlowKind makes a flow of its own',
    level: 'should',
    requirements: ['reversed-key.other-attributes'],
    rules: savingBySender(['FlowKind & 255 = 1'], ['FlowKind & 255 = 2']),
    send: requestAndReply,
    flows: [
      { source: alice, flowKind: 1, toPDUs: 1, fromPDUs: 0 },
      { source: bob, flowKind: 2, toPDUs: 1, fromPDUs: 0 },
    ],
    otherwise: 'FlowKind should be part of the key in the reverse look-up too.',
  }),
];
