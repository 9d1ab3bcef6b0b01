// Gosub, Return and the return stack.
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, fromBob, HOST, kinds, oneTwoFour, savingHosts } from '../rule-parts';

/** More than a return stack is likely to hold. */
const MANY_CALLS = 300;

export const subroutineCases = [
  ...[
    { slug: 'gosub', opcode: 'Gosub' },
    { slug: 'gosub-act', opcode: 'GosubAct' },
  ].map(({ slug, opcode }) =>
    ruleCase({
      id: `opcodes/return-counts-from-${slug}`,
      title: `Return N goes to the Nth rule after its ${opcode}`,
      level: 'must',
      requirements: ['return.adds-parameter', 'gosub.calls'],
      rules: `
        Null & 0 = 0: ${opcode}, subroutine;
        ${kinds(4)}
        subroutine: Null & 0 = 0: Goto, Next;
        ${fromAlice}: Return, 1;
        ${fromBob}: Return, 2;
        Null & 0 = 0: Return, 3;`,
      send: oneTwoFour,
      flows: [
        { flowKind: 1, toPDUs: 1 },
        { flowKind: 2, toPDUs: 2 },
        { flowKind: 3, toPDUs: 4 },
      ],
      otherwise: `Return must add its parameter to the number of the ${opcode}. FlowKind is how far past it a packet came.`,
    }),
  ),

  ruleCase({
    id: 'opcodes/return-finds-its-caller',
    title: 'A subroutine returns to whichever Gosub called it',
    level: 'must',
    requirements: ['gosub.calls', 'return.adds-parameter'],
    rules: `
      ${fromAlice}: Gosub, subroutine;
      ${fromBob}: GotoAct, kind1;
      Null & 0 = 0: Gosub, subroutine;
      Null & 0 = 0: Gosub, subroutine;
      Null & 0 = 0: GotoAct, kind2;
      subroutine: Null & 0 = 0: Return, 1;
      ${kinds(2)}`,
    send: oneTwoFour,
    flows: [
      { flowKind: 1, toPDUs: 3 },
      { flowKind: 2, toPDUs: 4 },
    ],
    otherwise: 'Three Gosubs call one subroutine, and each must be returned to. A Gosub whose test fails is no call.',
  }),

  ruleCase({
    id: 'opcodes/subroutines-nest',
    title: 'Nested subroutines return in the reverse order of their calls',
    level: 'must',
    requirements: ['gosub.stack'],
    rules: `
      Null & 0 = 0: Gosub, outer;
      ${kinds(3)}
      outer: Null & 0 = 0: Gosub, middle;
      FlowClass & 255 = 1: PushRuleToAct, Next;
      Null & 0 = 0: Return, 1;
      middle: Null & 0 = 0: Gosub, inner;
      Null & 0 = 0: Ignore, 0;
      Null & 0 = 0: Ignore, 0;
      DestPeerAddress & ${HOST} = 0: PushPktToAct, Next;
      Null & 0 = 0: Return, 1;
      inner: Null & 0 = 0: Return, 3;`,
    send: [udp(alice, bob)],
    flows: [{ dest: bob, flowClass: 1, flowKind: 1, toPDUs: 1 }],
    otherwise:
      'Each Return must take the latest Gosub off the stack: a missing attribute shows a level that was skipped.',
  }),

  ruleCase({
    id: 'opcodes/subroutine-shares-the-queue',
    title: "A subroutine's pushes and pops outlast its Return",
    level: 'must',
    requirements: ['return.keeps-queue'],
    rules: `
      Null & 0 = 0: GotoAct, Next;
      FlowClass & 255 = 1: PushRuleToAct, Next;
      DestPeerAddress & ${HOST} = 0: PushPktToAct, Next;
      Null & 0 = 0: GosubAct, subroutine;
      Null & 0 = 0: Count, 0;
      subroutine: Null & 0 = 0: PopToAct, Next;
      SourcePeerAddress & ${HOST} = 0: PushPktToAct, Next;
      Null & 0 = 0: Return, 1;`,
    send: [udp(alice, bob)],
    flows: [{ source: alice, destPeerAddress: 0, flowClass: 1, toPDUs: 1 }],
    otherwise:
      'There is one pattern queue. The subroutine pops the dest and pushes the source, and Return undoes neither.',
  }),

  ruleCase({
    id: 'opcodes/count-inside-subroutine',
    title: 'Count and CountPkt end the match from inside a subroutine',
    level: 'must',
    requirements: ['gosub.ending-inside'],
    rules: `
      Null & 0 = 0: Gosub, subroutine;
      ${kinds(1)}
      subroutine: ${fromAlice}: Count, 0;
      ${fromBob}: CountPkt, 0;
      Null & 0 = 0: Return, 1;`,
    send: oneTwoFour,
    flows: [
      { source: alice, toPDUs: 1 },
      { source: bob, toPDUs: 2 },
      { flowKind: 1, toPDUs: 4 },
    ],
    otherwise: 'A Count in a subroutine must end the match. FlowKind 1 is for the packets that returned.',
  }),

  ruleCase({
    id: 'opcodes/ignore-inside-subroutine',
    title: 'Ignore ends the match from inside a subroutine',
    level: 'must',
    requirements: ['gosub.ending-inside'],
    rules: `
      Null & 0 = 0: Gosub, subroutine;
      ${savingHosts}
      subroutine: SourcePeerAddress & 255.255.255.0 = 198.18.0.0: Ignore, 0;
      Null & 0 = 0: Return, 1;`,
    send: [udp(alice, bob), udp(carol, dave)],
    flows: [{ source: carol, dest: dave, toPDUs: 1 }],
    otherwise: 'An Ignore in a subroutine must end the match, not return to the caller.',
  }),

  ruleCase({
    id: 'opcodes/no-match-inside-subroutine',
    title: 'NoMatch ends the attempt from inside a subroutine',
    level: 'must',
    requirements: ['gosub.ending-inside'],
    rules: `
      Null & 0 = 0: Gosub, subroutine;
      ${savingHosts}
      subroutine: ${fromAlice}: NoMatch, 0;
      Null & 0 = 0: Return, 1;`,
    send: [udp(alice, bob)],
    flows: [{ source: bob, dest: alice, toPDUs: 0, fromPDUs: 1 }],
    otherwise: 'A NoMatch in a subroutine must end the attempt, and the second attempt must start at the first rule.',
  }),

  ruleCase({
    id: 'opcodes/return-stack-starts-empty',
    title: 'Calls that never returned do not pile up from packet to packet',
    level: 'must',
    requirements: ['gosub.ending-inside', 'gosub.stack'],
    rules: `
      Null & 0 = 0: Gosub, subroutine;
      ${kinds(2)}
      subroutine: ${fromAlice}: GotoAct, kind2;
      Null & 0 = 0: Return, 1;`,
    send: [times(MANY_CALLS, udp(alice, dave)), udp(bob, dave)],
    flows: [
      { flowKind: 2, toPDUs: MANY_CALLS },
      { flowKind: 1, toPDUs: 1 },
    ],
    otherwise: 'Each match must start with an empty return stack, though the last one ended inside a subroutine.',
  }),
];
