// The goto and test flags of each opcode.
import { tcp, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, kinds } from '../rule-parts';

const TESTED = 1;
const NOT_TESTED = 2;
const LEGEND = `FlowKind ${TESTED} means that the target was tested, ${NOT_TESTED} that it was not, and 3 no jump.`;

/** A UDP packet fails the test at `target`, and so shows whether it was performed. */
const target = `
  Null & 0 = 0: GotoAct, kind3;
  target: SourceTransType & 255 = tcp: GotoAct, kind${NOT_TESTED};
  Null & 0 = 0: GotoAct, kind${TESTED};
  ${kinds(3)}`;

/** Each opcode that comes with and without Act, with a test that succeeds for a packet from Alice. */
const pairs = [
  { slug: 'goto', opcode: 'Goto', test: fromAlice },
  { slug: 'gosub', opcode: 'Gosub', test: fromAlice },
  { slug: 'assign', opcode: 'Assign', test: 'v1 & 0 = SourcePeerAddress' },
  { slug: 'push-rule-to', opcode: 'PushRuleTo', test: fromAlice },
  { slug: 'push-pkt-to', opcode: 'PushPktTo', test: fromAlice },
  { slug: 'pop-to', opcode: 'PopTo', test: 'Null & 0 = 0' },
];

// Each opcode is reached with the indicator the other way, after a push that gives PopTo something to take.
const flagCases = pairs.flatMap(({ slug, opcode, test }) => [
  ruleCase({
    id: `opcodes/${slug}-tests-its-target`,
    title: `${opcode} sets the test indicator, and goes to its parameter`,
    level: 'must',
    requirements: ['opcode.test-flag', 'opcode.goto-flag'],
    rules: `
      ${fromAlice}: PushRuleToAct, Next;
      ${test}: ${opcode}, target;
      ${target}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: TESTED, toPDUs: 1 }],
    otherwise: `${opcode} must turn testing on. ${LEGEND}`,
  }),
  ruleCase({
    id: `opcodes/${slug}-act-skips-the-test`,
    title: `${opcode}Act clears the test indicator, and goes to its parameter`,
    level: 'must',
    requirements: ['opcode.test-flag', 'opcode.goto-flag', 'flowRuleAction.when-not-testing'],
    rules: `
      ${fromAlice}: PushRuleTo, Next;
      ${test}: ${opcode}Act, target;
      ${target}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: NOT_TESTED, toPDUs: 1 }],
    otherwise: `${opcode}Act must turn testing off. ${LEGEND}`,
  }),
]);

export const testIndicatorCases = [
  ...flagCases,

  ...[
    { slug: 'goto', opcode: 'Goto' },
    { slug: 'goto-act', opcode: 'GotoAct' },
  ].map(({ slug, opcode }) =>
    ruleCase({
      id: `opcodes/${slug}-only-jumps`,
      title: `${opcode} is no call, and assigns nothing to a variable that it tests`,
      level: 'must',
      requirements: ['key.from-queue', 'goto.jumps'],
      rules: `
        Null & 0 = 0: Gosub, subroutine;
        ${kinds(1)}
      subroutine:
        v1 & 0 = SourcePeerAddress: AssignAct, Next;
        v1 & 0.0.0.0 = 19.0.0.0: ${opcode}, save;
        Null & 0 = 0: Ignore, 0;
      save:
        v1 & 255.255.255.255 = ${alice.address}: PushRuleToAct, Next;
        Null & 0 = 0: Return, 1;`,
      send: [udp(alice, bob)],
      flows: [{ source: alice, flowKind: 1, toPDUs: 1 }],
      otherwise: `No flow means that Return came back to the ${opcode}, and a dest address that it assigned attribute 19.`,
    }),
  ),

  ruleCase({
    id: 'opcodes/return-skips-the-test',
    title: 'Return clears the test indicator',
    level: 'must',
    requirements: ['return.clears-indicator'],
    rules: `
      Null & 0 = 0: Gosub, subroutine;
      SourceTransType & 255 = tcp: GotoAct, kind${NOT_TESTED};
      Null & 0 = 0: GotoAct, kind${TESTED};
      subroutine: Null & 0 = 0: Return, 1;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: NOT_TESTED, toPDUs: 1 }],
    otherwise: `Return must turn testing off. FlowKind ${TESTED} means that the rule it returned to was tested.`,
  }),

  ruleCase({
    id: 'opcodes/untested-rule-sets-the-indicator',
    title: 'A rule reached with testing off acts though its test would fail, and its own flag then holds',
    level: 'must',
    requirements: ['flowRuleAction.when-not-testing', 'opcode.test-flag'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      SourceTransType & 255 = icmp: GotoAct, Next;
      SourceTransType & 255 = icmp: Goto, target;
      ${target}`,
    send: [udp(alice, bob), tcp(alice, bob), tcp(alice, bob)],
    flows: [
      { flowKind: TESTED, toPDUs: 1 },
      { flowKind: NOT_TESTED, toPDUs: 2 },
    ],
    otherwise:
      'Testing stays off through each Act opcode, and comes back with the first opcode that has the test flag.',
  }),

  ruleCase({
    id: 'opcodes/each-packet-starts-testing',
    title: 'The test indicator is set at the start of each match',
    level: 'must',
    requirements: ['test.initially-on'],
    rules: `
      SourceTransType & 255 = tcp: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [udp(alice, bob), udp(alice, bob), tcp(alice, bob), udp(alice, bob)],
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 3 },
    ],
    otherwise: 'The first rule must be tested for each packet, though the match before it ended with testing off.',
  }),
];
