// Pushing to the pattern queue, and popping from it.
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, fromBob, HOST, oneTwoFour, PORT } from '../rule-parts';

const count = 'Null & 0 = 0: Count, 0;';

const pushCases = [
  { slug: '', act: '' },
  { slug: '-act', act: 'Act' },
].flatMap(({ slug, act }) => [
  ruleCase({
    id: `opcodes/push-rule-to${slug}-saves-the-rule`,
    title: `PushRuleTo${act} saves its rule's mask and value, whatever the packet holds`,
    level: 'must',
    requirements: ['push-rule.saves-rule'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & 255.255.255.128 = 203.0.113.128: PushRuleTo${act}, Next;
      ${count}`,
    send: oneTwoFour,
    flows: [{ source: '203.0.113.128', sourcePeerMask: '255.255.255.128', toPDUs: 7 }],
    otherwise: `PushRuleTo${act} must save the value in the rule, not the one in the packet.`,
  }),
  ruleCase({
    id: `opcodes/push-pkt-to${slug}-saves-the-packet`,
    title: `PushPktTo${act} saves its rule's mask and the packet's masked value`,
    level: 'must',
    requirements: ['push-pkt.saves-packet'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & 255.255.255.128 = 203.0.113.128: PushPktTo${act}, Next;
      ${count}`,
    send: oneTwoFour,
    flows: [
      { source: '198.18.0.0', sourcePeerMask: '255.255.255.128', toPDUs: 3 },
      { source: '198.18.1.0', sourcePeerMask: '255.255.255.128', toPDUs: 4 },
    ],
    otherwise: `PushPktTo${act} must save the value in the packet, ANDed with the mask, not the one in the rule.`,
  }),
  ruleCase({
    id: `opcodes/pop-to${slug}-takes-the-latest`,
    title: `PopTo${act} deletes the most recent item from the pattern queue, and no other`,
    level: 'must',
    requirements: ['pop.deletes-latest'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      DestPeerAddress & ${HOST} = 0: PushPktToAct, Next;
      Null & 0 = 0: PopTo${act}, Next;
      ${count}`,
    send: [udp(alice, bob), udp(alice, carol)],
    flows: [{ source: alice, destPeerAddress: 0, destPeerMask: 0, toPDUs: 2 }],
    otherwise: `PopTo${act} must remove the dest address and its mask, which were pushed last, and leave the source.`,
  }),
]);

export const patternQueueCases = [
  ...pushCases,

  ruleCase({
    id: 'opcodes/pushes-obey-their-tests',
    title: 'With testing on, a push happens only when its test succeeds',
    level: 'must',
    requirements: ['flowRuleAction.on-success', 'push-rule.saves-rule', 'push-pkt.saves-packet'],
    rules: `
      ${fromAlice}: PushPktTo, done;
      ${fromBob}: PushRuleTo, done;
      done: ${count}`,
    send: oneTwoFour,
    flows: [
      { source: alice, toPDUs: 1 },
      { source: bob, toPDUs: 2 },
      { sourcePeerAddress: 0, toPDUs: 4 },
    ],
    otherwise: 'PushPktTo and PushRuleTo are tested like any other rule, and save nothing when the test fails.',
  }),

  ruleCase({
    id: 'opcodes/later-push-replaces',
    title: 'Of two pushes of one attribute, the later gives its value and mask',
    level: 'must',
    requirements: ['key.later-replaces'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      FlowKind & 255 = 5: PushRuleToAct, Next;
      SourcePeerAddress & 255.255.0.0 = 0: PushPktToAct, Next;
      FlowKind & 255 = 2: Count, 0;`,
    send: oneTwoFour,
    flows: [{ source: '198.18.0.0', sourcePeerMask: '255.255.0.0', flowKind: 2, toPDUs: 7 }],
    otherwise: 'The key is copied from the queue in order, so a later push replaces an earlier one: they are not ORed.',
  }),

  ruleCase({
    id: 'opcodes/later-push-of-another-kind-replaces',
    title: "A push of the packet's value replaces one of the rule's, and the other way round",
    level: 'must',
    requirements: ['key.later-replaces'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & ${HOST} = 203.0.113.200: PushRuleToAct, Next;
      DestPeerAddress & ${HOST} = 0: PushPktToAct, Next;
      SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      DestPeerAddress & ${HOST} = 192.0.2.200: Count, 0;`,
    send: [udp(alice, bob)],
    flows: [{ source: alice, dest: '192.0.2.200', toPDUs: 1 }],
    otherwise: 'Nothing of an earlier push may remain in the key, whichever opcode made it.',
  }),

  ruleCase({
    id: 'opcodes/pop-uncovers-earlier-push',
    title: 'Popping the second push of an attribute brings back the first',
    level: 'must',
    requirements: ['pop.deletes-latest', 'key.from-queue'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & 255.255.0.0 = 0: PushPktToAct, Next;
      FlowKind & 255 = 5: PushRuleToAct, Next;
      SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      FlowKind & 255 = 2: PushRuleToAct, Next;
      Null & 0 = 0: PopToAct, Next;
      Null & 0 = 0: PopToAct, Next;
      ${count}`,
    send: oneTwoFour,
    flows: [{ source: '198.18.0.0', sourcePeerMask: '255.255.0.0', flowKind: 5, toPDUs: 7 }],
    otherwise: 'A Pop deletes one item of the queue. An earlier item for the same attribute must still reach the key.',
  }),

  ruleCase({
    id: 'opcodes/pop-ignores-its-attribute',
    title: 'A Pop takes the latest item, whichever attribute its own rule tests, and only if that test succeeds',
    level: 'must',
    requirements: ['pop.deletes-latest', 'flowRuleAction.on-success'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      DestPeerAddress & ${HOST} = 0: PushPktTo, Next;
      ${fromAlice}: PopTo, Next;
      ${count}`,
    send: [udp(alice, dave), udp(carol, dave)],
    flows: [
      { source: alice, toPDUs: 1 },
      { source: carol, dest: dave, toPDUs: 1 },
    ],
    otherwise: "The Pop tests the source address, but must delete the dest address, and only for Alice's packet.",
  }),

  ruleCase({
    id: 'opcodes/push-after-pop',
    title: 'The queue can be emptied and filled again',
    level: 'must',
    requirements: ['pop.deletes-latest', 'key.from-queue'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourceTransAddress & ${PORT} = 0: PushPktToAct, Next;
      SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      Null & 0 = 0: PopToAct, Next;
      Null & 0 = 0: PopToAct, Next;
      DestPeerAddress & ${HOST} = 0: PushPktToAct, Next;
      ${count}`,
    send: oneTwoFour,
    flows: [{ sourcePeerAddress: 0, sourceTransAddress: 0, dest: dave, toPDUs: 7 }],
    otherwise: 'Two Pops must delete both earlier pushes, and the push after them must be kept.',
  }),

  ruleCase({
    id: 'opcodes/pushed-null-is-an-item',
    title: 'A push of Null is an item in the queue, for a Pop to take',
    level: 'should',
    requirements: ['push-rule.null-is-queued'],
    rules: `
      ${fromAlice}: PushRuleToAct, Next;
      Null & 0 = 0: PushRuleToAct, Next;
      Null & 0 = 0: PopToAct, Next;
      ${count}`,
    send: [udp(alice, bob)],
    flows: [{ source: alice, toPDUs: 1 }],
    otherwise: 'The Pop should take the Null that was pushed last, and leave the address before it.',
  }),

  ruleCase({
    id: 'opcodes/saved-value-outside-mask',
    title: "Whether a rule's value is masked when it is saved",
    level: 'info',
    requirements: ['push-rule.value-outside-mask'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourcePeerAddress & 255.255.255.0 = 203.0.113.9: Count, 0;`,
    send: [udp(alice, bob)],
    either: {
      'Bits outside the mask are cleared.': [{ source: '203.0.113.0', toPDUs: 1 }],
      'The value is saved as it stands in the rule.': [{ source: '203.0.113.9', toPDUs: 1 }],
    },
    otherwise: 'The value was saved neither masked nor whole.',
  }),
];
