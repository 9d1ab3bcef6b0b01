// Assign and the meter variables.
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, HOST, kinds, MAC, oneTwoFour, PORT, savingHosts } from '../rule-parts';

export const variableCases = [
  ...[
    { slug: 'assign', opcode: 'Assign' },
    { slug: 'assign-act', opcode: 'AssignAct' },
  ].map(({ slug, opcode }) =>
    ruleCase({
      id: `opcodes/${slug}-names-an-attribute`,
      title: `After ${opcode}, a test of the variable tests the attribute that it holds`,
      level: 'must',
      requirements: ['assign.sets-variable', 'flowRuleSelector.variables'],
      rules: `
        v1 & 0 = DestPeerAddress: ${opcode}, Next;
        Null & 0 = 0: Goto, Next;
        v1 & ${HOST} = ${bob.address}: GotoAct, kind1;
        Null & 0 = 0: GotoAct, kind2;
        ${kinds(2)}`,
      send: [udp(alice, bob), udp(bob, carol), udp(alice, dave)],
      flows: [
        { destPeerAddress: 0, flowKind: 1, toPDUs: 1 },
        { destPeerAddress: 0, flowKind: 2, toPDUs: 2 },
      ],
      otherwise: `${opcode} must give v1 the attribute in its value field, so that only the packet to Bob has FlowKind 1.`,
    }),
  ),

  ruleCase({
    id: 'opcodes/five-variables',
    title: 'v1 to v5 each hold an attribute of their own, and a push saves that attribute',
    level: 'must',
    requirements: ['flowRuleSelector.variables', 'variable.saved-as-attribute'],
    rules: `
      v1 & 0 = SourcePeerAddress: AssignAct, Next;
      v2 & 0 = DestPeerAddress: AssignAct, Next;
      v3 & 0 = SourceTransAddress: AssignAct, Next;
      v4 & 0 = DestTransAddress: AssignAct, Next;
      v5 & 0 = SourceAdjacentAddress: AssignAct, Next;
      v1 & ${HOST} = 0: PushPktToAct, Next;
      v2 & ${HOST} = 0: PushPktToAct, Next;
      v3 & ${PORT} = 0: PushPktToAct, Next;
      v4 & ${PORT} = 0: PushPktToAct, Next;
      v5 & ${MAC} = 0: CountPkt, 0;`,
    send: [udp(alice, bob)],
    flows: [
      {
        source: alice,
        dest: bob,
        sourceTransAddress: alice.port,
        destTransAddress: bob.port,
        sourceAdjacentAddress: alice.mac,
      },
    ],
    otherwise:
      "Each of the five variables must keep its attribute, and a push of it must save the packet's value there.",
  }),

  ruleCase({
    id: 'opcodes/variable-saves-the-rule',
    title: "PushRuleTo and Count on a variable save the rule's value in the attribute that it holds",
    level: 'must',
    requirements: ['variable.saved-as-attribute'],
    rules: `
      v1 & 0 = DestPeerAddress: AssignAct, Next;
      v1 & 255.255.255.0 = 203.0.113.0: PushRuleToAct, Next;
      v1 & 0 = SourcePeerAddress: AssignAct, Next;
      v1 & 255.255.255.128 = 192.0.2.128: Count, 0;`,
    send: [udp(alice, bob)],
    flows: [
      { source: '192.0.2.128', sourcePeerMask: '255.255.255.128', dest: '203.0.113.0', destPeerMask: '255.255.255.0' },
    ],
    otherwise: 'The queue must get the attribute that the variable holds at the time of the push.',
  }),

  ruleCase({
    id: 'opcodes/variable-as-parameter',
    title: 'One subroutine serves for several attributes through a variable',
    level: 'must',
    requirements: ['variable.passed-to-subroutine', 'assign.sets-variable'],
    rules: `
      v2 & 0 = SourcePeerAddress: AssignAct, Next;
      Null & 0 = 0: Gosub, network;
      v2 & 0 = DestPeerAddress: AssignAct, Next;
      Null & 0 = 0: Gosub, network;
      Null & 0 = 0: Count, 0;
      network: v2 & 255.255.255.0 = 198.18.0.0: PushRuleTo, done;
      v2 & 255.255.0.0 = 198.19.0.0: PushRuleTo, done;
      done: Null & 0 = 0: Return, 1;`,
    send: oneTwoFour,
    flows: [
      { source: '198.18.0.0', dest: '198.19.0.0', toPDUs: 3 },
      { sourcePeerAddress: 0, dest: '198.19.0.0', toPDUs: 4 },
    ],
    otherwise: 'A subroutine must see the attribute that was last assigned to the variable before each call.',
  }),

  ruleCase({
    id: 'opcodes/variable-assigned-by-branch',
    title: 'The same rule tests different attributes for different packets',
    level: 'must',
    requirements: ['assign.sets-variable', 'variable.saved-as-attribute'],
    rules: `
      ${fromAlice}: GotoAct, other;
      v3 & 0 = SourcePeerAddress: AssignAct, save;
      other: v3 & 0 = DestPeerAddress: AssignAct, save;
      save: v3 & ${HOST} = 0: CountPkt, 0;`,
    send: [udp(alice, dave), udp(carol, dave), udp(alice, dave)],
    flows: [
      { dest: dave, toPDUs: 2 },
      { source: carol, toPDUs: 1 },
    ],
    otherwise: 'What a variable holds depends on the path that a packet took, so it cannot be settled at download.',
  }),

  ruleCase({
    id: 'opcodes/variable-follows-direction',
    title: 'In the second attempt, a variable stands for the reversed attribute too',
    level: 'must',
    requirements: ['flowRuleSelector.variables', 'second-attempt.reverses'],
    rules: `
      v1 & 0 = SourcePeerAddress: Assign, Next;
      v1 & ${HOST} = ${bob.address}: Goto, count;
      Null & 0 = 0: NoMatch, 0;
      count: ${savingHosts}`,
    send: [udp(alice, bob)],
    flows: [{ source: bob, dest: alice, toPDUs: 0, fromPDUs: 1 }],
    otherwise: "In the second attempt, a variable that holds SourcePeerAddress must give the packet's dest address.",
  }),

  ruleCase({
    id: 'opcodes/variables-after-return',
    title: 'Whether Return restores the meter variables',
    level: 'info',
    requirements: ['variable.after-return'],
    rules: `
      v1 & 0 = SourcePeerAddress: AssignAct, Next;
      Null & 0 = 0: GosubAct, subroutine;
      v1 & ${HOST} = 0: CountPkt, 0;
      subroutine: v1 & 0 = DestPeerAddress: AssignAct, Next;
      Null & 0 = 0: Return, 1;`,
    send: [udp(alice, bob)],
    either: {
      'Return restores the variables, as in RFC 2123.': [{ source: alice, toPDUs: 1 }],
      "A subroutine's assignments outlast its Return.": [{ dest: bob, toPDUs: 1 }],
    },
    otherwise: "After the Return, the variable holds neither the caller's attribute nor the subroutine's.",
  }),

  ruleCase({
    id: 'opcodes/unassigned-variable',
    title: 'What a variable holds before any Assign',
    level: 'info',
    requirements: ['variable.unassigned'],
    disturbs: 'meter',
    rules: `
      v4 & ${HOST} = 203.0.113.1: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    either: {
      'A test of an unassigned variable succeeds, like one of Null.': [{ flowKind: 1, toPDUs: 1 }],
      'A test of an unassigned variable fails.': [{ flowKind: 2, toPDUs: 1 }],
      'A packet that meets an unassigned variable is not counted.': [],
    },
    otherwise: 'The test of an unassigned variable neither succeeded nor failed.',
  }),
];
