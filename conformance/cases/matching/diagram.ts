// Each path through the diagram of RFC 2722 section 4.3.
import { tcp, times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectFlows } from '../../fixture/expect-flows';
import { ruleCase } from '../rule-case';
import { both, fromAlice, fromBob, HOST, kinds, MAC, PORT, saving, savingHosts } from '../rule-parts';

/** Succeeds only with Alice as the source. */
const aliceIsSource = `
  ${fromAlice}: Goto, count;
  Null & 0 = 0: NoMatch, 0;
  count: ${savingHosts}`;

/** UDP matches in wire order, and TCP only in the second attempt. */
const tcpOnlyReversed = `
  SourceTransType & 255 = udp: Goto, count;
  MatchingStoD & 255 = 1: NoMatch, 0;
  count: ${savingHosts}`;

export const diagramCases = [
  ruleCase({
    id: 'matching/first-packet-creates-flow',
    title: 'A packet that matches, and has no flow either way, creates one and counts forward',
    level: 'must',
    requirements: ['first-attempt.creates'],
    rules: savingHosts,
    send: [udp(alice, bob)],
    flows: [{ source: alice, dest: bob, toPDUs: 1, fromPDUs: 0 }],
    otherwise: 'The first packet must create a flow from its source to its dest, and count in the To counters.',
  }),

  ruleCase({
    id: 'matching/first-packet-sets-direction',
    title: "A flow's source is the sender of its first packet, whichever address is lower",
    level: 'must',
    requirements: ['first-attempt.creates'],
    rules: saving(...both('PeerAddress', HOST), ...both('TransAddress', PORT)),
    send: [udp(bob, alice), udp(alice, bob), udp(alice, bob), udp(carol, dave), udp(dave, carol), udp(dave, carol)],
    flows: [
      { source: bob, dest: alice, toPDUs: 1, fromPDUs: 2 },
      { source: carol, dest: dave, toPDUs: 1, fromPDUs: 2 },
    ],
    otherwise: 'Direction must come from the first packet, not from the order of the addresses or of the ports.',
  }),

  ruleCase({
    id: 'matching/later-packets-join-their-flow',
    title: 'A packet whose flow is current counts forward in it',
    level: 'must',
    requirements: ['first-attempt.forward'],
    rules: savingHosts,
    send: [udp(alice, bob), udp(carol, dave), tcp(alice, bob), udp(alice, bob)],
    flows: [
      { source: alice, dest: bob, toPDUs: 3, fromPDUs: 0 },
      { source: carol, dest: dave, toPDUs: 1, fromPDUs: 0 },
    ],
    otherwise: 'Packets with the same key must count in one record.',
  }),

  ruleCase({
    id: 'matching/reply-joins-its-flow',
    title: 'A packet whose reverse flow is current counts backward in it',
    level: 'must',
    requirements: ['first-attempt.reverse'],
    rules: savingHosts,
    send: [udp(alice, bob), udp(bob, alice), udp(alice, bob), udp(bob, alice), udp(alice, bob)],
    flows: [{ source: alice, dest: bob, toPDUs: 3, fromPDUs: 2 }],
    otherwise: 'A reply must count in the From counters of the flow that its request created.',
  }),

  ruleCase({
    id: 'matching/ignore-is-final',
    title: 'A packet that is ignored in wire order gets no second attempt',
    level: 'must',
    requirements: ['first-attempt.ignore-is-final'],
    rules: `
      ${fromBob}: Ignore, 0;
      ${savingHosts}`,
    send: [udp(bob, carol), udp(alice, bob), udp(bob, alice)],
    flows: [{ source: alice, dest: bob, toPDUs: 1, fromPDUs: 0 }],
    otherwise: "Only NoMatch leads to a second attempt. Bob's packets are ignored, even where their flow is current.",
  }),

  ruleCase({
    id: 'matching/success-is-final',
    title: 'A packet that matches in wire order gets no second attempt',
    level: 'must',
    requirements: ['counters.once-per-rule-set', 'first-attempt.creates'],
    rules: `
      ${fromAlice}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [udp(carol, dave), udp(alice, bob)],
    flows: [
      { flowKind: 1, toPDUs: 1, fromPDUs: 0 },
      { flowKind: 2, toPDUs: 1, fromPDUs: 0 },
    ],
    otherwise:
      "The rules must not run again after a success: in reverse, Alice's packet would find the flow of FlowKind 2.",
  }),

  ruleCase({
    id: 'matching/second-attempt-creates-flow',
    title: 'A packet that matches only in reverse creates the reverse flow, and counts backward',
    level: 'must',
    requirements: ['second-attempt.creates', 'no-match.ends'],
    rules: aliceIsSource,
    send: [udp(bob, alice)],
    flows: [{ source: alice, dest: bob, toPDUs: 0, fromPDUs: 1 }],
    otherwise:
      "After NoMatch the packet must be matched with its ends exchanged, and count in that flow's From counters.",
  }),

  ruleCase({
    id: 'matching/second-attempt-joins-flow',
    title: 'A packet that matches only in reverse counts backward in its current flow',
    level: 'must',
    requirements: ['second-attempt.current'],
    rules: aliceIsSource,
    send: [udp(alice, bob), times(2, udp(bob, alice)), udp(carol, alice), udp(carol, alice), udp(alice, carol)],
    flows: [
      { source: alice, dest: bob, toPDUs: 1, fromPDUs: 2 },
      { source: alice, dest: carol, toPDUs: 1, fromPDUs: 2 },
    ],
    otherwise: 'Both attempts must find the same record, whichever of them created it.',
  }),

  ruleCase({
    id: 'matching/no-match-either-way',
    title: 'A packet that matches in neither direction is not counted',
    level: 'must',
    requirements: ['second-attempt.not-counted'],
    rules: aliceIsSource,
    send: [udp(carol, dave), udp(alice, bob), udp(dave, bob)],
    flows: [{ source: alice, dest: bob, toPDUs: 1, fromPDUs: 0 }],
    otherwise: 'After two NoMatches a packet must be dropped.',
  }),

  ruleCase({
    id: 'matching/ignore-in-second-attempt',
    title: 'A packet that is ignored in the second attempt is not counted',
    level: 'must',
    requirements: ['second-attempt.not-counted', 'ignore.ends'],
    rules: `
      ${fromAlice}: NoMatch, 0;
      ${fromBob}: Ignore, 0;
      ${savingHosts}`,
    send: [udp(alice, bob), udp(alice, carol)],
    flows: [{ source: carol, dest: alice, toPDUs: 0, fromPDUs: 1 }],
    otherwise: 'An Ignore in the second attempt must drop the packet to Bob.',
  }),

  ruleCase({
    id: 'matching/end-of-rules-is-no-match',
    title: 'A failed test in the last rule is a NoMatch, and so leads to the second attempt',
    level: 'must',
    requirements: ['test.end-is-no-match'],
    rules: `${fromAlice}: Count, 0;`,
    send: [udp(bob, alice), udp(carol, dave)],
    flows: [{ source: alice, toPDUs: 0, fromPDUs: 1 }],
    otherwise: 'Running out of rules is NoMatch: neither Ignore, which has no second attempt, nor a match.',
  }),

  ruleCase({
    id: 'matching/second-attempt-exchanges-every-layer',
    title: 'The second attempt exchanges the adjacent, peer and transport addresses',
    level: 'must',
    requirements: ['second-attempt.reverses'],
    rules: `
      ${fromBob}: NoMatch, 0;
      ${saving(...both('AdjacentAddress', MAC), ...both('PeerAddress', HOST), ...both('TransAddress', PORT))}`,
    send: [udp(bob, alice)],
    flows: [
      {
        sourceAdjacentAddress: alice.mac,
        source: alice,
        sourceTransAddress: alice.port,
        destAdjacentAddress: bob.mac,
        dest: bob,
        destTransAddress: bob.port,
        fromPDUs: 1,
      },
    ],
    otherwise:
      "In the second attempt every Source attribute must have the packet's dest value, and the other way round.",
  }),

  ruleCase({
    id: 'matching/second-attempt-tests-every-layer',
    title: 'In the second attempt, tests too see the adjacent, peer and transport addresses exchanged',
    level: 'must',
    requirements: ['second-attempt.reverses'],
    rules: `
      SourceAdjacentAddress & ${MAC} = ${alice.mac}: Goto, destMac;
      Null & 0 = 0: NoMatch, 0;
    destMac:
      DestAdjacentAddress & ${MAC} = ${bob.mac}: Goto, destPeer;
      Null & 0 = 0: NoMatch, 0;
    destPeer:
      DestPeerAddress & ${HOST} = ${bob.address}: Goto, destPort;
      Null & 0 = 0: NoMatch, 0;
    destPort:
      DestTransAddress & ${PORT} = ${bob.port}: Count, 0;`,
    send: [udp(bob, alice)],
    flows: [{ destTransAddress: bob.port, toPDUs: 0, fromPDUs: 1 }],
    otherwise:
      "In the second attempt a test of a Source attribute must see the packet's dest, and the other way round.",
  }),

  ruleCase({
    id: 'matching/second-attempt-starts-afresh',
    title: 'The second attempt starts with testing on and an empty pattern queue',
    level: 'must',
    requirements: ['match.stands-alone', 'test.initially-on'],
    rules: `
      ${fromBob}: GotoAct, first;
      ${savingHosts}
      first: SourceTransAddress & ${PORT} = 0: PushPktToAct, Next;
      FlowClass & 255 = 7: PushRuleToAct, Next;
      Null & 0 = 0: NoMatch, 0;`,
    send: [udp(bob, alice)],
    flows: [{ source: alice, dest: bob, sourceTransAddress: 0, destTransAddress: 0, flowClass: 0, fromPDUs: 1 }],
    otherwise: 'Nothing of the first attempt may remain: not its pushes, and not its cleared test indicator.',
  }),

  ruleCase({
    id: 'matching/second-attempt-looks-one-way',
    title: 'The second attempt looks only for its own flow, and creates it though the opposite one is current',
    level: 'must',
    requirements: ['second-attempt.creates'],
    rules: tcpOnlyReversed,
    send: [udp(alice, bob), tcp(alice, bob)],
    flows: [
      { source: alice, dest: bob, toPDUs: 1, fromPDUs: 0 },
      { source: bob, dest: alice, toPDUs: 0, fromPDUs: 1 },
    ],
    otherwise: 'After match(D->S), the diagram has current(D->S) and create(D->S), and no current(S->D).',
  }),

  ruleCase({
    id: 'matching/forward-flow-comes-first',
    title: 'When a flow and its opposite are both current, a packet counts forward in its own',
    level: 'must',
    requirements: ['first-attempt.forward'],
    rules: tcpOnlyReversed,
    send: [udp(alice, bob), tcp(alice, bob), times(2, udp(bob, alice)), times(4, udp(alice, bob))],
    flows: [
      { source: alice, dest: bob, toPDUs: 5, fromPDUs: 0 },
      { source: bob, dest: alice, toPDUs: 2, fromPDUs: 1 },
    ],
    otherwise: 'current(S->D) must be tried before current(D->S), whichever of the two flows is older.',
  }),

  defineCase({
    id: 'matching/opposite-flows-over-time',
    title: 'A flow and its opposite stay apart when their packets come one at a time',
    level: 'must',
    requirements: ['second-attempt.creates', 'first-attempt.forward'],
    async run({ meter, wire }) {
      const task = await meter.run(tcpOnlyReversed);

      // A meter that takes packets in batches may have a short cut for the flows of earlier ones.
      for (const packet of [udp(alice, bob), tcp(alice, bob), udp(bob, alice), udp(alice, bob)])
        await wire.send(packet);

      const flows = [
        { source: alice, dest: bob, toPDUs: 2, fromPDUs: 0 },
        { source: bob, dest: alice, toPDUs: 1, fromPDUs: 1 },
      ];
      await expectFlows(task, flows, {
        otherwise: 'A packet must count in its own flow, though the opposite is older.',
      });
    },
  }),

  ruleCase({
    id: 'matching/same-key-both-ways',
    title: 'When both ends have the same key, packets of both directions count forward',
    level: 'must',
    requirements: ['first-attempt.forward'],
    rules: saving(...both('PeerAddress', '255.255.255.0')),
    send: [udp(alice, bob), udp(bob, alice), udp(bob, alice)],
    flows: [{ source: '198.18.0.0', dest: '198.18.0.0', toPDUs: 3, fromPDUs: 0 }],
    otherwise: 'Within one network current(S->D) succeeds for a reply too, so it must count forward, and only once.',
  }),
];
