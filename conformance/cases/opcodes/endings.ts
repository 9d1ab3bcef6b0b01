// The four opcodes that end a match.
import { udp } from '../../../traffic-gen/builders';
import { alice, at, bob, carol, dave } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, fromBob, HOST, oneTwoFour, PORT, savingHosts } from '../rule-parts';

export const endingCases = [
  ruleCase({
    id: 'opcodes/ignore-counts-nothing',
    title: 'Ignore ends the match, and the packet is not counted',
    level: 'must',
    requirements: ['ignore.ends'],
    rules: `
      SourceTransType & 255 = udp: Goto, Next;
      SourceTransAddress & ${PORT} = 7: Ignore, 0;
      DestTransAddress & ${PORT} = 7: Ignore, 0;
      ${savingHosts}`,
    send: [udp(at(alice, 7), bob), udp(carol, dave), udp(carol, at(dave, 7))],
    flows: [{ source: carol, dest: dave, toPDUs: 1, fromPDUs: 0 }],
    otherwise: 'A packet that reaches Ignore must neither create a flow nor count in one.',
  }),

  ruleCase({
    id: 'opcodes/no-match-ends-the-attempt',
    title: 'NoMatch ends the attempt: the rules after it are not executed',
    level: 'must',
    requirements: ['no-match.ends'],
    rules: `
      SourcePeerAddress & 255.255.255.0 = 198.18.0.0: NoMatch, 0;
      ${savingHosts}`,
    send: [udp(alice, bob), udp(carol, dave)],
    flows: [{ source: carol, dest: dave, toPDUs: 1, fromPDUs: 0 }],
    otherwise: 'A packet that reaches NoMatch in both directions must not go on to the rules that count.',
  }),

  ruleCase({
    id: 'opcodes/no-match-has-no-target',
    title: 'NoMatch goes to no rule, whatever its parameter',
    level: 'must',
    requirements: ['no-match.ends'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      FlowKind & 255 = 1: PushRuleTo, Next;
      ${fromAlice}: NoMatch, 4;
      ${savingHosts}`,
    send: [udp(alice, bob)],
    flows: [{ source: bob, dest: alice, toPDUs: 0, fromPDUs: 1 }],
    otherwise: 'NoMatch must end the first attempt, though its parameter is the number of a rule.',
  }),

  ruleCase({
    id: 'opcodes/count-saves-its-own-rule',
    title: "Count saves its rule's attribute, mask and value, not the packet's value",
    level: 'must',
    requirements: ['count.saves-rule'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      DestPeerAddress & 255.255.255.0 = 203.0.113.0: Count, 0;`,
    send: [udp(alice, bob), udp(carol, dave)],
    flows: [{ dest: '203.0.113.0', destPeerMask: '255.255.255.0', toPDUs: 2 }],
    otherwise: 'Count must save the mask and value of its own rule before it builds the flow key.',
  }),

  ruleCase({
    id: 'opcodes/count-pkt-saves-the-packet',
    title: "CountPkt saves its rule's mask and the packet's masked value",
    level: 'must',
    requirements: ['count-pkt.saves-packet'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & 255.255.255.0 = 203.0.113.0: CountPkt, 0;`,
    send: oneTwoFour,
    flows: [
      { source: '198.18.0.0', sourcePeerMask: '255.255.255.0', toPDUs: 3 },
      { source: '198.18.1.0', sourcePeerMask: '255.255.255.0', toPDUs: 4 },
    ],
    otherwise: "CountPkt must save the packet's value under the rule's mask, and not the rule's value.",
  }),

  ruleCase({
    id: 'opcodes/counts-obey-their-tests',
    title: 'With testing on, Count and CountPkt act only when their test succeeds',
    level: 'must',
    requirements: ['test.falls-through', 'flowRuleAction.on-success'],
    rules: `
      ${fromAlice}: CountPkt, 0;
      ${fromBob}: Count, 0;
      Null & 0 = 0: Ignore, 0;`,
    send: oneTwoFour,
    flows: [
      { source: alice, sourcePeerMask: HOST, toPDUs: 1 },
      { source: bob, sourcePeerMask: HOST, toPDUs: 2 },
    ],
    otherwise: 'Count and CountPkt are tested like any other rule while the test indicator is set.',
  }),

  ruleCase({
    id: 'opcodes/count-of-null',
    title: 'A match that saves nothing counts in a flow with no attributes',
    level: 'must',
    requirements: ['count.saves-rule', 'key.from-queue'],
    rules: 'Null & 0 = 0: Count, 0;',
    send: [udp(alice, bob), udp(carol, dave)],
    flows: [{ sourcePeerAddress: 0, destPeerAddress: 0, toPDUs: 2 }],
    otherwise: 'A key of all zeros is a key like any other: both packets must count in one flow.',
  }),
];
