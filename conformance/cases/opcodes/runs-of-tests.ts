// Meters turn a long run of like tests into one hash look-up (RFC 2123 section 2.3.3). The result must not show it.
import { formatHex } from '../../../mib/address';
import { ipOctets } from '../../../traffic-gen/addresses';
import { udp } from '../../../traffic-gen/builders';
import { alice, alice6, at, bob, bob6, dave, host } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { fromAlice, HOST, HOST6, kinds, MAC, PORT } from '../rule-parts';

/** Above any threshold for hashing that we know of, and few enough for any meter to hold two runs. */
const RUN = 16;

const members = Array.from({ length: RUN }, (_, i) => i + 1);
const run = (rule: (member: number) => string) => members.map(rule).join('\n');
const address = (member: number) => `198.18.5.${member}`;
const from = (member: number) => udp(host(address(member)), dave);
const sourceIs = (member: number) => `SourcePeerAddress & ${HOST} = ${address(member)}`;
const STRANGER = 99;

/** Tests that no packet of these cases passes, to make a run long. */
const filler = run((member) => `${sourceIs(200 + member)}: Ignore, 0;`);

/** Nine neighbours in each of four networks. */
const scattered = ['192.0.2', '198.18.5', '198.51.100', '203.0.113'].flatMap((network) =>
  members.slice(0, 9).map((member) => `${network}.${member}`),
);

export const runOfTestsCases = [
  ruleCase({
    id: 'opcodes/run-finds-each-member',
    title: 'Each test in a long run of like tests finds its packets, and others fall through',
    level: 'must',
    requirements: ['test.in-order'],
    rules: `
      ${run((member) => `${sourceIs(member)}: Count, 0;`)}
      Null & 0 = 0: GotoAct, kind1;
      ${kinds(1)}`,
    // Twice, as a meter may remember how a packet fared, and take another way with the next.
    send: [from(0), members.map(from), from(RUN + 1), members.map(from)],
    flows: [...members.map((member) => ({ source: address(member), toPDUs: 2 })), { flowKind: 1, toPDUs: 2 }],
    otherwise: 'Every rule of a run must match its address, and a miss must go on at the rule just after the run.',
  }),

  ruleCase({
    id: 'opcodes/run-over-far-networks',
    title: 'A run finds hosts that lie close together, in networks that lie far apart',
    level: 'must',
    requirements: ['test.in-order'],
    rules: `
      ${scattered.map((one, i) => (i % 3 < 2 ? `SourcePeerAddress & ${HOST} = ${one}: GotoAct, kind${1 + (i % 3)};` : '')).join('')}
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: [...scattered, ...scattered].map((one) => udp(host(one), dave)),
    flows: [1, 2, 3].map((flowKind) => ({ flowKind, toPDUs: (2 * scattered.length) / 3 })),
    otherwise: 'A third of the hosts must get each FlowKind: a look-up has taken a host for its neighbour.',
  }),

  ruleCase({
    id: 'opcodes/run-takes-first-duplicate',
    title: 'Where a run tests one value twice, the first rule wins',
    level: 'must',
    requirements: ['test.in-order'],
    rules: `
      ${sourceIs(1)}: GotoAct, kind1;
      ${filler}
      ${sourceIs(2)}: GotoAct, kind2;
      ${sourceIs(1)}: GotoAct, kind3;
      ${sourceIs(2)}: GotoAct, kind3;
      Null & 0 = 0: Ignore, 0;
      ${kinds(3)}`,
    send: [from(1), from(2)],
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 1 },
    ],
    otherwise: 'Rules are tested in order. FlowKind 3 means that a later rule with the same value replaced the first.',
  }),

  ruleCase({
    id: 'opcodes/run-with-mixed-masks',
    title: 'Among tests with different masks the first match wins, not the longest',
    level: 'must',
    requirements: ['test.in-order'],
    rules: `
      ${sourceIs(1)}: GotoAct, kind1;
      ${filler}
      SourcePeerAddress & 255.255.255.248 = ${address(0)}: GotoAct, kind2;
      ${run((member) => `${sourceIs(member)}: GotoAct, kind3;`)}
      Null & 0 = 0: Ignore, 0;
      ${kinds(3)}`,
    send: [from(1), from(2), from(7), from(8), from(9), from(10)],
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 2 },
      { flowKind: 3, toPDUs: 3 },
    ],
    otherwise:
      'A /29 between two runs of hosts (FlowKind 2) must lose to the hosts before it, and beat those after it.',
  }),

  ruleCase({
    id: 'opcodes/run-of-nested-subnets',
    title: "A run of a site's subnets tells each from the larger one that starts at the same address",
    level: 'must',
    requirements: ['test.in-order', 'test.mask-and-compare'],
    // The first rule keeps the kit's test for its markers, which lie far away, out of the run.
    rules: `
      Null & 0 = 0: Goto, Next;
      ${run((member) => `SourcePeerAddress & 255.255.255.192 = 198.18.${member}.0: GotoAct, kind1;`)}
      ${run((member) => `SourcePeerAddress & 255.255.255.0 = 198.18.${member}.0: GotoAct, kind2;`)}
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    // Strangers first too: a meter may take a short cut only to an outcome that it has seen.
    send: [0, ...members, RUN + 1].flatMap((member) =>
      [63, 64, 254].map((last) => udp(host(`198.18.${member}.${last}`), dave)),
    ),
    flows: [
      { flowKind: 1, toPDUs: RUN },
      { flowKind: 2, toPDUs: 2 * RUN },
      { flowKind: 3, toPDUs: 6 },
    ],
    otherwise: 'Each /24 must give its first 64 addresses to its /26 (FlowKind 1), and keep the rest (FlowKind 2).',
  }),

  ruleCase({
    id: 'opcodes/run-of-gosubs',
    title: 'Where each rule of a run calls one subroutine, Return counts from the rule that matched',
    level: 'must',
    requirements: ['test.in-order', 'flowRuleAction.on-success'],
    rules: `
      ${run((member) => `${sourceIs(member)}: Gosub, subroutine;`)}
      Null & 0 = 0: Ignore, 0;
      ${kinds(RUN)}
      subroutine: Null & 0 = 0: Return, ${RUN + 1};`,
    send: members.map(from),
    flows: members.map((flowKind) => ({ flowKind, toPDUs: 1 })),
    otherwise: 'The rules look alike, but each Return must come back to another rule, and so give another FlowKind.',
  }),

  ruleCase({
    id: 'opcodes/run-with-mixed-attributes',
    title: 'A test of another attribute keeps its place in a run',
    level: 'must',
    requirements: ['test.in-order'],
    rules: `
      ${filler}
      DestPeerAddress & ${HOST} = ${dave.address}: GotoAct, kind1;
      ${run((member) => `${sourceIs(member)}: GotoAct, kind2;`)}
      Null & 0 = 0: Ignore, 0;
      ${kinds(2)}`,
    send: [from(3), udp(host(address(3)), bob), udp(host(address(4)), bob), udp(dave, bob)],
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 2 },
    ],
    otherwise:
      'A test of the dest address (FlowKind 1) is no part of a run on the source, though it has the same mask.',
  }),

  ruleCase({
    id: 'opcodes/run-with-mixed-actions',
    title: 'Each rule in a run keeps its own action and parameter',
    level: 'must',
    requirements: ['test.in-order', 'flowRuleAction.on-success'],
    rules: `
      ${filler}
      ${sourceIs(1)}: Count, 0;
      ${sourceIs(2)}: PushRuleToAct, kind1;
      ${sourceIs(3)}: GotoAct, kind2;
      ${sourceIs(4)}: Gosub, subroutine;
      ${sourceIs(5)}: GotoAct, kind3;
      ${sourceIs(6)}: GotoAct, kind4;
      Null & 0 = 0: Ignore, 0;
      subroutine: Null & 0 = 0: Return, 2;
      ${kinds(4)}`,
    send: [from(1), from(2), from(3), from(4), from(201)],
    flows: [
      { source: address(1), toPDUs: 1 },
      { source: address(2), flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 1 },
      { flowKind: 4, toPDUs: 1 },
    ],
    otherwise:
      'The rule that matched gives the action, the saved value and, for a Gosub, the number that Return counts from.',
  }),

  ruleCase({
    id: 'opcodes/jump-into-a-run',
    title: 'A jump into the middle of a run tests only the rules from there on',
    level: 'must',
    requirements: ['test.in-order', 'goto.jumps'],
    rules: `
      DestPeerAddress & ${HOST} = ${dave.address}: Goto, middle;
      ${sourceIs(1)}: GotoAct, kind1;
      ${sourceIs(2)}: GotoAct, kind1;
      ${filler}
      middle: ${sourceIs(3)}: GotoAct, kind2;
      ${filler}
      ${sourceIs(2)}: GotoAct, kind3;
      Null & 0 = 0: GotoAct, kind4;
      ${kinds(4)}`,
    send: [udp(host(address(2)), bob), from(3), from(3), from(2), from(2), from(2), from(1), from(1), from(1), from(1)],
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 2 },
      { flowKind: 3, toPDUs: 3 },
      { flowKind: 4, toPDUs: 4 },
    ],
    otherwise:
      'After a jump into a run, rules before the target (FlowKind 1) must not match, nor hide a later duplicate.',
  }),

  ruleCase({
    id: 'opcodes/run-resumes-after-a-match',
    title: 'A rule in a run that goes on to the next leaves the rest of the run to be tested',
    level: 'must',
    requirements: ['test.in-order', 'goto.jumps'],
    rules: `
      ${sourceIs(1)}: PushRuleTo, Next;
      ${filler}
      ${sourceIs(1)}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [from(1)],
    flows: [{ source: address(1), flowKind: 1, toPDUs: 1 }],
    otherwise: 'Both rules for the address must act, one after the other.',
  }),

  ruleCase({
    id: 'opcodes/untested-jump-to-a-run',
    title: 'With testing off, the rule that a jump names acts, whichever rule of its run would match',
    level: 'must',
    requirements: ['flowRuleAction.when-not-testing', 'test.in-order'],
    rules: `
      ${fromAlice}: GotoAct, member1;
      Null & 0 = 0: GotoAct, member9;
      ${run((member) => `member${member}: ${sourceIs(member)}: Count, 0;`)}`,
    send: [udp(alice, bob), from(12), from(STRANGER)],
    flows: [
      { source: address(1), toPDUs: 1 },
      { source: address(9), toPDUs: 2 },
    ],
    otherwise: 'GotoAct to the first or a middle rule of a run must perform that very rule, with no look-up.',
  }),

  ruleCase({
    id: 'opcodes/run-with-odd-values',
    title: 'In a run, zero is a value like any other, and a value outside the mask matches nothing',
    level: 'must',
    requirements: ['test.in-order', 'flowRuleMatchedValue.compared'],
    rules: `
      DestTransAddress & 255.0 = 257: GotoAct, kind1;
      ${run((member) => `DestTransAddress & 255.0 = ${member + 100}.0: Ignore, 0;`)}
      DestTransAddress & 255.0 = 0: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: [udp(alice, at(bob, 9)), udp(alice, at(bob, 257)), udp(alice, at(bob, 256))],
    flows: [
      { flowKind: 2, toPDUs: 1 },
      { flowKind: 3, toPDUs: 2 },
    ],
    otherwise: 'Port 9 & 255.0 equals 0 (FlowKind 2), and no port & 255.0 equals 257 (FlowKind 1).',
  }),

  ruleCase({
    id: 'opcodes/run-with-a-broken-mask',
    title: 'In a run of prefixes, a mask that is no prefix is still applied bit by bit',
    level: 'must',
    requirements: ['test.mask-and-compare', 'flowRuleMatchedValue.compared'],
    rules: `
      ${filler}
      SourcePeerAddress & 255.255.255.1 = ${address(1)}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [1, 2, 3, 4, 5].map(from),
    flows: [
      { flowKind: 1, toPDUs: 3 },
      { flowKind: 2, toPDUs: 2 },
    ],
    otherwise: 'Only the three odd addresses must pass the test under 255.255.255.1 (FlowKind 1).',
  }),

  ruleCase({
    id: 'opcodes/run-with-a-zero-mask',
    title: 'In a run too, a test with a zero mask succeeds whatever its value',
    level: 'must',
    requirements: ['flowRuleMask.zero-succeeds', 'test.in-order'],
    rules: `
      ${filler}
      SourcePeerAddress & 0.0.0.0 = ${address(1)}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind2;
      ${kinds(2)}`,
    send: [from(2), from(2)],
    flows: [{ flowKind: 1, toPDUs: 2 }],
    otherwise: 'A test with a zero mask must succeed (FlowKind 1), also among many tests of the same attribute.',
  }),

  ruleCase({
    id: 'opcodes/run-on-a-variable',
    title: 'A run of tests on a variable follows what the variable holds',
    level: 'must',
    requirements: ['test.in-order', 'variable.passed-to-subroutine'],
    rules: `
      v1 & 0 = SourcePeerAddress: AssignAct, Next;
      Null & 0 = 0: Gosub, known;
      v1 & 0 = DestPeerAddress: AssignAct, Next;
      Null & 0 = 0: Gosub, known;
      Null & 0 = 0: Count, 0;
      known: ${run((member) => `v1 & ${HOST} = ${address(member)}: PushRuleToAct, done;`)}
      done: Null & 0 = 0: Return, 1;`,
    send: [udp(host(address(2)), host(address(15))), udp(alice, host(address(8)))],
    flows: [
      { source: address(2), dest: address(15), toPDUs: 1 },
      { dest: address(8), toPDUs: 1 },
    ],
    otherwise: 'The same run must look up the source in one call and the dest in the next.',
  }),

  ruleCase({
    id: 'opcodes/run-ends-the-rule-set',
    title: 'A miss in a run that ends the rule set is a NoMatch, and the run is tried again in reverse',
    level: 'must',
    requirements: ['test.end-is-no-match', 'second-attempt.reverses'],
    rules: run((member) => `SourceTransAddress & ${PORT} = ${1000 + member}: Count, 0;`),
    send: [udp(alice, at(bob, 1000 + RUN)), udp(alice, bob)],
    flows: [{ sourceTransAddress: 1000 + RUN, toPDUs: 0, fromPDUs: 1 }],
    otherwise: "The packet's dest port is the last one in the run, so it must match in the second attempt.",
  }),

  ruleCase({
    id: 'opcodes/run-of-mac-addresses',
    title: 'A run compares all six octets of an adjacent address',
    level: 'must',
    requirements: ['test.in-order', 'test.mask-and-compare'],
    rules: `
      ${run((member) => `SourceAdjacentAddress & ${MAC} = 02-${member + 10}-C6-12-00-01: GotoAct, kind1;`)}
      ${run((member) => `SourceAdjacentAddress & ${MAC} = 02-00-C6-12-00-${member + 10}: GotoAct, kind1;`)}
      SourceAdjacentAddress & ${MAC} = ${alice.mac}: GotoAct, kind2;
      Null & 0 = 0: Ignore, 0;
      ${kinds(2)}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: 2, toPDUs: 1 }],
    otherwise: 'FlowKind 1 means that an address matched on its first or its last four octets alone.',
  }),

  ruleCase({
    id: 'opcodes/run-of-ipv6-addresses',
    title: 'A run compares all sixteen octets of an IPv6 address',
    level: 'must',
    requirements: ['test.in-order', 'test.mask-and-compare'],
    needs: ['ipv6'],
    rules: `
      ${run((member) => `SourcePeerAddress & ${HOST6} = ${withOctetChanged(member - 1)}: GotoAct, kind1;`)}
      SourcePeerAddress & ${HOST6} = ${alice6.address}: GotoAct, kind2;
      Null & 0 = 0: Ignore, 0;
      ${kinds(2)}`,
    send: [udp(alice6, bob6)],
    flows: [{ flowKind: 2, toPDUs: 1 }],
    otherwise: 'FlowKind 1 means that an address matched though one of its octets differs.',
  }),
];

function withOctetChanged(position: number): string {
  return formatHex(ipOctets(alice6.address).map((octet, i) => (i === position ? octet ^ 0x80 : octet)));
}
