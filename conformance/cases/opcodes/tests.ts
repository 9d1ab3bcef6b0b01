// A rule's test, and the order in which rules are executed.
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave, host } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, fromBob, HOST, kinds, oneTwoFour } from '../rule-parts';

const BEYOND_ONE_OCTET = 256;

export const testCases = [
  ruleCase({
    id: 'opcodes/failed-test-falls-through',
    title: 'A rule whose test fails does nothing, and the next rule is tested',
    level: 'must',
    requirements: ['test.falls-through', 'flowRuleMatchedValue.compared'],
    rules: `
      ${fromAlice}: GotoAct, kind1;
      ${fromBob}: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: oneTwoFour,
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 2 },
      { flowKind: 3, toPDUs: 4 },
    ],
    otherwise:
      'A packet must take the action of the first rule whose test succeeds. FlowKind is the rule that it took.',
  }),

  ruleCase({
    id: 'opcodes/test-masks-bit-by-bit',
    title: 'A test ANDs the attribute with the mask, which need not be a prefix',
    level: 'must',
    requirements: ['test.mask-and-compare', 'flowRuleMatchedValue.compared'],
    rules: `
      SourcePeerAddress & 0.1.0.5 = 0.0.0.1: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: ['198.18.0.1', '198.18.7.3', '198.18.0.249', '198.18.0.5', '198.19.0.1'].map((from) => udp(host(from), bob)),
    flows: [
      { flowKind: 1, toPDUs: 3 },
      { flowKind: 2, toPDUs: 2 },
    ],
    otherwise: 'Under the mask 0.1.0.5, just three of the five addresses equal 0.0.0.1 (FlowKind 1).',
  }),

  ruleCase({
    id: 'opcodes/test-compares-every-octet',
    title: 'A test fails when any one octet differs',
    level: 'must',
    requirements: ['test.mask-and-compare'],
    rules: `
      SourcePeerAddress & ${HOST} = 70.18.0.1: GotoAct, kind1;
      SourcePeerAddress & ${HOST} = 198.19.0.1: GotoAct, kind2;
      DestPeerAddress & ${HOST} = 198.18.128.2: GotoAct, kind3;
      DestPeerAddress & ${HOST} = 198.18.0.3: GotoAct, kind4;
      ${fromAlice}: GotoAct, kind5;
      Null & 0 = 0: Ignore, 0;
      ${kinds(5)}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: 5, toPDUs: 1 }],
    otherwise: 'Only an equal address may pass a test. FlowKind 1 to 4 is the octet whose difference was overlooked.',
  }),

  ruleCase({
    id: 'opcodes/value-is-not-masked',
    title: 'A test fails when its value has bits outside its mask',
    level: 'must',
    requirements: ['flowRuleMatchedValue.compared', 'test.mask-and-compare'],
    rules: `
      SourcePeerAddress & 255.255.255.0 = ${alice.address}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: 2, toPDUs: 1 }],
    otherwise: 'The mask applies to the attribute and not to the value, so nothing & 255.255.255.0 equals 198.18.0.1.',
  }),

  ruleCase({
    id: 'opcodes/zero-mask-succeeds',
    title: 'A test with a zero mask succeeds, whatever its value',
    level: 'must',
    requirements: ['flowRuleMask.zero-succeeds'],
    rules: `
      SourcePeerAddress & 0.0.0.0 = ${carol.address}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: 1, toPDUs: 1 }],
    otherwise: 'A test with a zero mask must succeed (FlowKind 1), even if its value is not zero.',
  }),

  ruleCase({
    id: 'opcodes/null-succeeds',
    title: 'A test of Null succeeds, whatever its mask and value',
    level: 'must',
    requirements: ['flowRuleSelector.null-succeeds'],
    rules: `
      Null & 255 = 7: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: 1, toPDUs: 1 }],
    otherwise: 'A test of Null must succeed (FlowKind 1): Null is not an attribute whose value is 0.',
  }),

  ruleCase({
    id: 'opcodes/test-saves-nothing',
    title: 'An attribute that is only tested is not saved',
    level: 'must',
    requirements: ['key.from-queue', 'goto.jumps'],
    rules: `
      SourcePeerAddress & 255.255.0.0 = 198.18.0.0: Goto, Next;
      DestPeerAddress & ${HOST} = ${dave.address}: GotoAct, kind1;
      ${kinds(1)}`,
    send: oneTwoFour,
    flows: [{ sourcePeerAddress: 0, sourcePeerMask: 0, destPeerAddress: 0, flowKind: 1, toPDUs: 7 }],
    otherwise: 'Goto and GotoAct must not save the attribute that their rule tested.',
  }),

  ruleCase({
    id: 'opcodes/jumps-backwards',
    title: 'A jump may go to an earlier rule, and to the last',
    level: 'must',
    requirements: ['goto.jumps', 'flowRuleParameter.next-rule'],
    rules: `
      Null & 0 = 0: Goto, last;
      ${kinds(2)}
      back: ${fromAlice}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      last: Null & 0 = 0: Goto, back;`,
    send: oneTwoFour,
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 6 },
    ],
    otherwise: 'The parameter is the number of the next rule, wherever that is in the rule set.',
  }),

  ruleCase({
    id: 'opcodes/jumps-past-rule-255',
    title: 'Rule numbers above 255 serve for jumps and returns',
    level: 'must',
    requirements: ['flowRuleParameter.next-rule', 'return.adds-parameter'],
    rules: `
      Null & 0 = 0: GotoAct, far;
      ${'FlowKind & 255 = 9: Count, 0;\n'.repeat(BEYOND_ONE_OCTET + 2)}
      far: Null & 0 = 0: Gosub, subroutine;
      ${kinds(1)}
      subroutine: Null & 0 = 0: Return, 1;`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: 1, toPDUs: 1 }],
    otherwise: 'A rule number may need more than one octet. FlowKind 9 means that a jump or a Return fell short.',
  }),
];
