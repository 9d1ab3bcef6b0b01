// What does not come from the packet: Class and Kind, MatchingStoD, and the subscriber attributes.
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, HOST, kinds, oneTwoFour, PORT } from '../rule-parts';

const computed = [
  { attribute: 'SourceClass', name: 'sourceClass', column: 'flowDataSourceClass', slug: 'source-class' },
  { attribute: 'DestClass', name: 'destClass', column: 'flowDataDestClass', slug: 'dest-class' },
  { attribute: 'FlowClass', name: 'flowClass', column: 'flowDataClass', slug: 'flow-class' },
  { attribute: 'SourceKind', name: 'sourceKind', column: 'flowDataSourceKind', slug: 'source-kind' },
  { attribute: 'DestKind', name: 'destKind', column: 'flowDataDestKind', slug: 'dest-kind' },
  { attribute: 'FlowKind', name: 'flowKind', column: 'flowDataKind', slug: 'flow-kind' },
];

const noneComputed = Object.fromEntries(computed.map(({ name }) => [name, 0]));

const eachComputed = computed.flatMap(({ attribute, name, column, slug }) => [
  ruleCase({
    id: `attributes/${slug}-is-saved`,
    title: `${attribute} holds what a rule pushed, from 1 to 255, and tells flows apart`,
    level: 'must',
    requirements: [`${column}.value`],
    rules: `
      ${fromAlice}: GotoAct, high;
      Null & 0 = 0: GotoAct, Next;
      ${attribute} & 255 = 1: PushRuleToAct, count;
      high: ${attribute} & 255 = 255: PushRuleToAct, count;
      count: Null & 0 = 0: Count, 0;`,
    send: oneTwoFour,
    flows: [
      { ...noneComputed, [name]: 255, toPDUs: 1 },
      { ...noneComputed, [name]: 1, toPDUs: 6 },
    ],
    otherwise: `Each pushed value of ${attribute} must have its own flow, in which no other Class or Kind is set.`,
  }),
  ruleCase({
    id: `attributes/${slug}-is-tested`,
    title: `A later rule can test the ${attribute} that an earlier one pushed`,
    level: 'must',
    requirements: ['computed.testable'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      ${attribute} & 255 = 7: PushRuleToAct, Next;
      ${computed.map((other) => (other.name === name ? '' : `${other.attribute} & 255 = 9: PushRuleToAct, Next;`)).join('')}
      Null & 0 = 0: Goto, Next;
      ${attribute} & 255 = 9: Ignore, 0;
      ${attribute} & 255 = 7: Count, 0;
      Null & 0 = 0: Ignore, 0;`,
    send: [udp(alice, bob)],
    flows: [{ [name]: 7, toPDUs: 1 }],
    otherwise: `A test of ${attribute} must see the 7 that was pushed for it, not 0 or the 9 of the other five.`,
  }),
]);

export const computedCases = [
  ...eachComputed,

  ruleCase({
    id: 'attributes/computed-test-sees-latest',
    title: 'A test of a Class sees its latest push, under the mask',
    level: 'must',
    requirements: ['computed.testable', 'key.later-replaces'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      FlowClass & 255 = 3: PushRuleToAct, Next;
      FlowClass & 255 = 0x54: PushRuleTo, Next;
      FlowClass & 15 = 3: GotoAct, kind1;
      FlowClass & 15 = 4: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: [udp(alice, bob)],
    flows: [{ flowClass: 0x54, flowKind: 2, toPDUs: 1 }],
    otherwise:
      'The test must see the later push, 0x54 & 15 = 4 (FlowKind 2). FlowKind 1 means that it saw the earlier.',
  }),

  ruleCase({
    id: 'attributes/computed-is-per-packet',
    title: 'A Class pushed for one packet is not seen by the next',
    level: 'must',
    requirements: ['computed.testable', 'match.stands-alone'],
    rules: `
      FlowClass & 255 = 7: GotoAct, kind1;
      Null & 0 = 0: GotoAct, Next;
      FlowClass & 255 = 7: PushRuleToAct, kind2;
      ${kinds(2)}`,
    send: [udp(alice, bob), udp(carol, dave)],
    flows: [{ flowKind: 2, toPDUs: 2 }],
    otherwise: 'FlowKind 1 means that a test saw the Class that was pushed for the packet before.',
  }),

  ruleCase({
    id: 'attributes/computed-after-pop',
    title: 'Whether a test still sees a Class that was popped',
    level: 'info',
    requirements: ['computed.after-pop'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      FlowClass & 255 = 7: PushRuleToAct, Next;
      Null & 0 = 0: PopTo, Next;
      FlowClass & 255 = 7: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind1;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    either: {
      'A popped Class is no longer seen.': [{ flowKind: 1, toPDUs: 1 }],
      'A popped Class is still seen by tests.': [{ flowKind: 2, toPDUs: 1 }],
    },
    otherwise: 'The packet was not counted once.',
  }),

  ruleCase({
    id: 'attributes/computed-in-second-attempt',
    title: 'Whether the second attempt sees a Class that the first pushed',
    level: 'info',
    requirements: ['computed.second-attempt'],
    rules: `
      ${fromAlice}: GotoAct, first;
      FlowClass & 255 = 7: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind1;
      first: FlowClass & 255 = 7: PushRuleToAct, Next;
      Null & 0 = 0: NoMatch, 0;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    either: {
      'The second attempt starts with no Class.': [{ flowKind: 1, fromPDUs: 1 }],
      'The second attempt sees a Class from the first.': [{ flowKind: 2, fromPDUs: 1 }],
    },
    otherwise: 'The packet was not counted once, in reverse.',
  }),

  ruleCase({
    id: 'attributes/matching-s-to-d-in-wire-order',
    title: 'MatchingStoD is 1 in the first attempt, for a request and for its reply',
    level: 'must',
    requirements: ['flowRuleSelector.matching-s-to-d'],
    rules: `
      MatchingStoD & 255 = 1: GotoAct, save;
      Null & 0 = 0: Ignore, 0;
      save: SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      DestPeerAddress & ${HOST} = 0: CountPkt, 0;`,
    send: [udp(alice, bob), udp(bob, alice)],
    flows: [{ source: alice, dest: bob, toPDUs: 1, fromPDUs: 1 }],
    otherwise: "MatchingStoD must be 1 while the addresses are in wire order, whichever way the packet's flow runs.",
  }),

  ruleCase({
    id: 'attributes/matching-s-to-d-reversed',
    title: 'MatchingStoD is not 1 in the second attempt, and is 1 again for the next packet',
    level: 'must',
    requirements: ['flowRuleSelector.matching-s-to-d'],
    rules: `
      MatchingStoD & 255 = 1: NoMatch, 0;
      Null & 0 = 0: GotoAct, Next;
      SourceTransAddress & ${PORT} = 0: CountPkt, 0;`,
    send: [udp(alice, bob), udp(alice, bob)],
    flows: [{ sourceTransAddress: bob.port, toPDUs: 0, fromPDUs: 2 }],
    otherwise: 'A test for MatchingStoD = 1 must succeed in each first attempt, and fail in each second.',
  }),

  ruleCase({
    id: 'attributes/matching-s-to-d-false',
    title: 'Which value MatchingStoD has in the second attempt',
    level: 'info',
    requirements: ['flowRuleSelector.matching-false'],
    // A lone 0 would be downloaded as 2.
    rules: `
      MatchingStoD & 255 = 1: NoMatch, 0;
      MatchingStoD & 255 = 2: GotoAct, kind1;
      MatchingStoD & 255 = 0.0: GotoAct, kind2;
      Null & 0 = 0: Ignore, 0;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    either: {
      'It is 2, as RFC 2720 says.': [{ flowKind: 1, fromPDUs: 1 }],
      'It is 0, as RFC 2722 says.': [{ flowKind: 2, fromPDUs: 1 }],
    },
    otherwise: 'It is neither 0 nor 2.',
  }),

  ruleCase({
    id: 'attributes/subscriber-ids-from-rules',
    title: 'Whether rules can give a flow subscriber and session IDs',
    level: 'info',
    requirements: ['flowDataSourceSubscriberID.value', 'flowDataDestSubscriberID.value', 'flowDataSessionID.value'],
    needs: ['subscribers'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourceSubscriberID & FF-FF-FF-FF = 61-62-63-64: PushRuleToAct, Next;
      DestSubscriberID & FF-FF-FF-FF = 65-66-67-68: PushRuleToAct, Next;
      SessionID & FF-FF-FF-FF = 31-32-33-34: Count, 0;`,
    send: [udp(alice, bob)],
    either: {
      'A flow holds the IDs that its rules pushed.': [
        { sourceSubscriberID: '61-62-63-64', destSubscriberID: '65-66-67-68', sessionID: '31-32-33-34' },
      ],
      'Rules do not set the IDs.': [{ sourceSubscriberID: 0, destSubscriberID: 0, sessionID: 0 }],
    },
    otherwise: 'The flow holds other IDs than its rules pushed.',
  }),
];
