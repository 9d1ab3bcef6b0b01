// The cases' literal flows anchor what the oracle counts. These tests cover what it says is left open.
import { parseRules } from '../../manager/rules/parse';
import { arp, fragments, icmp, tunnel, udp } from '../../traffic-gen/builders';
import { alice, alice6, bob, bob6, carol, dave } from '../../traffic-gen/hosts';
import { referenceTraits } from './attributes';
import { openPoints } from './open-points';
import { predict } from './oracle';

const act = 'Null & 0 = 0: GotoAct, Next;';
const count = 'Null & 0 = 0: Count, 0;';
const saves = (attribute) => `${act} ${attribute} = 0: CountPkt, 0;`;
const plain = udp(alice, bob);
const run = (text, packets = [plain]) => predict(parseRules(text).rules, packets, { ...referenceTraits, octets: 'ip' });
const savesPort = saves('SourceTransAddress & 255.255');
const ipx = { kind: 'ipx', source: `00-00-00-01-${alice.mac}`, dest: `00-00-00-01-${bob.mac}`, payload: 9 };

const examples = {
  destInterface: [saves('DestInterface & 255')],
  otherProtocol: [savesPort, [arp(alice, bob)]],
  otherTransport: [savesPort, [{ ...plain, network: { ...ipx, sourcePort: 1, destPort: 2, packetType: 4 } }]],
  otherPorts: [savesPort, [icmp(alice, bob)]],
  extensionHeaders: [savesPort, [udp(alice6, bob6, { extensions: ['routing'] })]],
  laterFragment: [savesPort, fragments(plain, 24)],
  tunnel: [savesPort, [tunnel('vxlan', carol, dave, plain)]],
  octetsWithoutIp: [count, [arp(alice, bob)]],
  subscriber: [`${act} SessionID & FF-FF-FF-FF = 1.2.3.4: Count, 0;`],
  operandLength: [saves('SourcePeerAddress & 255.255.0.0'), [udp(alice6, bob6)]],
  valueOutsideMask: [`${act} FlowKind & 1 = 3: Count, 0;`],
  unassignedVariable: ['v1 & 255.255 = 1.1: Ignore, 0;'],
  oddAssignment: [`v1 & 0 = FlowKind: Assign, Next; ${count}`],
  restoredVariable: [
    'Null & 0 = 0: Gosub, 3; v1 & 255.255 = 0: CountPkt, 0; v1 & 0 = DestTransAddress: Assign, 4; Null & 0 = 0: Return, 1;',
  ],
  reverseMatchingStoD: ['MatchingStoD & 255 = 2: Ignore, 0;'],
  unsetComputed: ['FlowKind & 255 = 0: Ignore, 0;'],
  savedNonPacketValue: ['MatchingStoD & 255 = 1: Count, 0;'],
  halfOfTypePair: [saves('SourceTransType & 255')],
  reversedKey: [
    `${act} SourceKind & 255 = 1: PushRuleToAct, Next; SourceTransAddress & 255.255 = 0: PushPktToAct, Next;
     DestTransAddress & 255.255 = 0: CountPkt, 0;`,
    [plain, udp(bob, alice)],
  ],
  jumpOutside: ['Null & 0 = 0: Goto, 2;'],
  nothingToTake: ['Null & 0 = 0: Return, 1;'],
  neverEnds: ['Null & 0 = 0: Goto, 1;'],
};

test.each(Object.keys(openPoints))('a result that rests on %s says so', (point) => {
  expect(run(...examples[point]).open).toContain(point);
});

test.each([
  ['a later fragment whose ports no rule reads', saves('SourcePeerAddress & 255.0.0.0'), fragments(plain, 24)],
  ['a test for MatchingStoD = 1 in both attempts', `MatchingStoD & 255 = 1: NoMatch, 0; ${count}`, [plain]],
  ['a test for a Kind that was not pushed', `FlowKind & 255 = 4: Ignore, 0; ${count}`, [plain]],
])('%s leaves nothing open', (_, rules, packets) => {
  expect(run(rules, packets)).toMatchObject({ open: [], flows: [expect.anything()] });
});

test('a packet on which the rules never end is lost, and has no second attempt', () => {
  expect(run('Null & 0 = 0: Goto, 1;')).toMatchObject({ flows: [], lost: 1 });
});

test('a one-octet attribute may be meant by the second octet of the mask', () => {
  const { flows } = run('SourceTransType & 00-FF = 00-11: Count, 0;');
  expect(flows).toMatchObject([{ sourceTransType: 17, destTransType: 17, toPDUs: 1n, toOctets: 60n }]);
});

test('a packet whose headers may be cut is refused', () => {
  expect(() => run(count, [udp(alice, bob, { snapLength: 30 })])).toThrow(/snap length/);
});
