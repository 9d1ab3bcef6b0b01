import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { describeWith, shared } from '../../../testing/needs';
import { builtInRuleFiles } from '../built-in';
import { readRules } from '../load';
import { readRuleFile } from '../parse';
import { brief, network } from '../rules.fixture';
import { checkRules } from './check';
import { instructionsOf } from './machine';
import { packetOf, reversed } from './packet';
import { trace, verdictOf } from './trace';

const read = (lines) => readRuleFile({ name: 'a.rules', text: lines.join('\n') });
const check = (lines) => checkRules(read(lines), 'a.rules');

const COUNT = 'Null & 0 = 0: Count, 0;';
const SAVE = 'save: SourcePeerAddress & 255.0.0.0 = 0: PushPktToAct, Next;';
const NET_A = 'SourcePeerAddress & 255.255.0.0 = 10.1.0.0';
const NET_B = 'SourcePeerAddress & 255.255.0.0 = 10.2.0.0';

test.each([
  [
    /^1:15 error: this jump leaves testing on, so the PushPkt at line 2 .* use GotoAct$/,
    ['Null & 0 = 0: Goto, save;', SAVE, COUNT],
  ],
  [/^1:42 error: a rule set starts with testing on/, [SAVE, COUNT]],
  [/^2:42 error: the test before it can fail/, [`${NET_A}: GotoAct, save;`, SAVE, COUNT]],
  [/^2:1 warning: 2 rules from here on are unreachable/, [COUNT, COUNT, COUNT]],
  [
    /^2:35 warning: this test never succeeds, as the rule at line 1/,
    ['SourcePeerAddress & 255.0.0.0 = 10.0.0.0: Count, 0;', `${NET_A}: Count, 0;`],
  ],
  [/^2:21 error: this jump closes a loop/, [`top: ${NET_A}: Count, 0;`, 'Null & 0 = 0: Goto, top;']],
  [/^2:27 error: this jump closes a loop/, [`${NET_A}: Count, 0;`, 'sub: Null & 0 = 0: Gosub, sub;']],
  [
    /^3:20 error: this Return can be reached without a Gosub/,
    ['Null & 0 = 0: Gosub, sub;', `${NET_A}: PushRuleTo, Next;`, `sub: Null & 0 = 0: Return, 1;`],
  ],
  [
    /^2:28 error: for the Gosub at line 1, this returns past the last rule/,
    ['Null & 0 = 0: Gosub, sub;', 'sub: Null & 0 = 0: Return, 2;'],
  ],
  [
    /^1:35 error: this value has bits outside its mask.* write 10.1.0.0,/,
    ['SourcePeerAddress & 255.255.0.0 = 10.1.2.0: Count, 0;', COUNT],
  ],
  [
    /^1:22 error: this mask is wider than SourceTransAddress/,
    ['SourceTransAddress & 255.255.255.255 = 0.80: Count, 0;'],
  ],
  [
    /^2:6 error: this mask is wider than DestTransType/,
    ['v1 & 0 = DestTransType: Assign, Next;', 'v1 & 255.255 = 6.0: Count, 0;'],
  ],
  [/^1:19 warning: SourceTransType has one octet/, ['SourceTransType & 0.255 = 0.6: Count, 0;']],
  [/^1:1 error: v3 can be used here before it is assigned/, ['v3 & 255 = 1: NoMatch, 0;', COUNT]],
  [/^1:1 error: Assign sets only a meter variable/, ['FlowKind & 0 = 9: Assign, Next;', COUNT]],
  [/^1:51 error: this jumps to rule 9, but the rules are 1 to 2/, [`${NET_A}: Goto, 9;`, COUNT]],
  [
    /^2:15 error: this can pop when nothing has been pushed/,
    [`${NET_A}: PushRuleTo, Next;`, 'Null & 0 = 0: PopTo, Next;', COUNT],
  ],
  [/^1:1 warning: the rule set never counts a packet/, ['Null & 0 = 0: Ignore, 0;']],
  [
    /^1:45 error: the rule set counts A to B \(at line 2\), but here it ignores B to A/,
    [`${NET_B}: Ignore, 0;`, `${NET_A}: Count, 0;`],
  ],
  [/^1:25 warning: the rule set counts A to B/, ['MatchingStoD & 255 = 0: Ignore, 0;', `${NET_A}: Count, 0;`]],
])('finds %s, and nothing else', (finding, lines) => {
  expect(brief(check(lines).diagnostics)).toEqual([expect.stringMatching(finding)]);
});

test.each([
  [
    'a jump back that cannot repeat',
    [`top: FlowKind & 255 = 1: Count, 0;`, 'Null & 0 = 0: GotoAct, Next;', 'FlowKind & 255 = 1: PushRuleTo, top;'],
  ],
  [
    'a loop that no packet can enter',
    [`top: ${NET_A}: Count, 0;`, 'SourcePeerType & 255 = IP: Goto, Next;', `${NET_A}: Goto, top;`],
  ],
  ['an Ignore of both ends', [`${NET_B}: Ignore, 0;`, `${NET_B.replace('Source', 'Dest')}: Ignore, 0;`, COUNT]],
  ['an Ignore of a type, which both ends share', ['DestTransType & 255 = udp: Ignore, 0;', COUNT]],
  [
    'unusual packets counted in the second attempt',
    [`${NET_A}: Count, 0;`, 'MatchingStoD & 255 = 1: NoMatch, 0;', COUNT],
  ],
  ['a CountPkt that is meant to be tested', ['SourceTransType & 255 = icmp: CountPkt, 0;']],
])('passes %s', (_, lines) => {
  expect(check(lines)).toEqual({ diagnostics: [], wasCutShort: false });
});

test('a rule set that ignores the reply is shown with the packet', () => {
  const [{ notes }] = check([`${NET_B}: Ignore, 0;`, 'DestTransAddress & 255.255 = ssh: Count, 0;']).diagnostics;
  expect(notes).toEqual([
    'see it with: meterkit rules explain a.rules --source 192.0.2.1:49152 --dest 10.2.2.2:22 --protocol tcp',
  ]);
});

test('a long list is checked in full, and a search that is cut short says so', () => {
  const list = (end, action) =>
    Array.from({ length: 16_000 }, (_, n) => `${end}PeerAddress & 255.255.255.0 = ${network(n)}: ${action}, 0;`);
  const counting = ['SourcePeerType & 255 = IPv6: Ignore, 0;', ...list('Source', 'Count'), ...list('Dest', 'Count')];
  expect(check(counting)).toEqual({ diagnostics: [], wasCutShort: false });
  expect(check([...list('Source', 'Ignore'), ...list('Dest', 'Ignore'), COUNT])).toEqual({
    diagnostics: [],
    wasCutShort: true,
  });
});

test('it reports one-way counting exactly when trying every packet finds some', () => {
  const tests = ['Null & 0 = 0', 'MatchingStoD & 255 = 1', 'SourceTransType & 255 = udp'];
  for (const end of ['Source', 'Dest'])
    tests.push(...['1 = 1', '2 = 0', '3 = 2'].map((each) => `${end}TransAddress & ${each}`));
  const rule = fc.tuple(
    fc.constantFrom(...tests),
    fc.constantFrom('Count', 'Ignore', 'NoMatch', 'Goto', 'GotoAct'),
    fc.nat(2),
  );
  const ports = [0, 1, 2, 3];
  const everyPacket = ['tcp', 'udp'].flatMap((protocol) =>
    ports.flatMap((from) =>
      ports.map((to) => packetOf({ source: `10.0.0.1:${from}`, dest: `10.0.0.2:${to}`, protocol })),
    ),
  );
  const property = fc.property(fc.array(rule, { minLength: 1, maxLength: 8 }), (rules) => {
    const reading = read(rules.map(([test, action, skip], index) => `${test}: ${action}, ${index + 2 + skip};`));
    const instructions = instructionsOf(reading.file.rules);
    const isCounted = (packet) => verdictOf(trace(instructions, packet)).ending.outcome === 'count';
    const isOneWay = everyPacket.some((packet) => isCounted(packet) && !isCounted(reversed(packet)));
    expect(checkRules(reading, '-').diagnostics.some(({ message }) => message.includes('ignores B to A'))).toBe(
      isOneWay,
    );
  });
  fc.assert(property, { seed: 2722, numRuns: 500 });
});

const findingsIn = async (nameOrPath) => brief(checkRules(await readRules(nameOrPath), nameOrPath).diagnostics);

test.each([...builtInRuleFiles.keys()])('the built-in %s is clean', async (name) => {
  expect(await findingsIn(name)).toEqual([]);
});

describeWith(['shared'], "the RFCs' examples", () => {
  test('raise no false alarm', async () => {
    const names = readdirSync(shared('examples')).filter((name) => /\.(rules|srl)$/.test(name));
    expect(names).toHaveLength(8);
    const findings = await Promise.all(names.map((name) => findingsIn(shared('examples', name))));
    // This one is real. The remote router's GotoAct to IP_pkt skips the test for TCP, so that for UDP is never reached.
    expect(findings.flat()).toEqual([
      '14:3 warning: 2 rules from here on are unreachable | the jump at line 8 skips the test before this: drop its Act',
    ]);
  });

  test('the misprinted Goto is named at its line', async () => {
    const [finding] = await findingsIn(shared('examples', 'as-printed', 'rfc2123-3.2-one-network.rules'));
    expect(finding).toBe(
      '7:50 error: this jump leaves testing on, so the PushPkt at line 11 is tested against 0 and fails | use GotoAct',
    );
  });
});
