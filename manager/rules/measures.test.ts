import { checkRules } from './check/check';
import { explain } from './check/explain';
import { packetOf } from './check/packet';
import { readRules } from './load';
import { parseRules, readRuleFile } from './parse';
import { printRule, printRules } from './print';
import { brief, hex } from './rules.fixture';
import { readSrl } from './srl/compile';

const COUNT = 'Null & 0 = 0: Count, 0;';
const read = (...lines) => readRuleFile({ name: 'a.rules', text: [...lines, COUNT].join('\n') });
const srl = (text) => readSrl({ name: 'a.srl', text });
const findings = (reading) => brief(checkRules(reading, 'a').diagnostics);

const examples = [
  'FromPacketSize     & 1.0.25!1500 = 60.0!0:   PushPkttoAct, Next;',
  'ToInterArrivalTime &  2.3.1!1800 = 60.0.0!0: PushPkttoAct, Next;',
  'FromBitRate        & 2.3.1!10000 = 60.5.0!0: PushPkttoAct, Next;',
];

test("RFC 2724's three rules load, even with testing on, and raise no alarm", () => {
  const reading = read(...examples);
  expect(reading.file.rules.slice(0, 3).map(({ selector, mask, value }) => [selector, hex(mask), hex(value)])).toEqual([
    [67, '0100001905dc', '3c0000000000'],
    [68, '020300010708', '3c0000000000'],
    [73, '020300012710', '3c0500000000'],
  ]);
  expect(findings(reading)).toEqual([]);
});

test('parameters are printed in that notation, and load again', () => {
  const { rules } = read(
    ...examples,
    'ToLeastBitRate & 0 = 0.5: PushPktToAct, Next; PacketTrace & 0 = 0: CountPkt;',
  ).file;
  expect(rules.slice(2, 5).map(printRule)).toEqual([
    'FromBitRate & 2.3.1!10000 = 60.5.0!0: PushPktToAct, 4;',
    'ToLeastBitRate & 0 = 0.5.0!0: PushPktToAct, 5;',
    'PacketTrace & 0 = 0: CountPkt, 0;',
  ]);
  expect(parseRules(printRules(rules)).rules).toEqual(rules);
});

test.each([
  ['ToPacketSize & 3.0.25!1500 = 60.0!0: PushPktToAct, Next;', /^1:16 error: .* the transform is 3/],
  ['ToPacketSize & 2.0.0!1500 = 60.0!0: PushPktToAct, Next;', /error: .* cannot start at 0/],
  ['ToPacketSize & 1.0.25!1500 = 60: PushPktToAct, Next;', /error: .* no buckets .* BUCKETS\.SECONDS/],
  ['v1 & 0 = ToBitRate: AssignAct, Next; v1 & 0 = 0: PushPktToAct, Next;', /error: .* no ToBitRate distribution/],
  ['ToLostSegments & 0 = 0: Goto, Next;', /warning: .* a test of it always passes/],
  ['Distributions & 0 = 0: PushPktToAct, Next;', /warning: .* list it in FORMAT/],
  ['QoSRate & 255 = 0: GotoAct, Next;', /error: QoSRate .* a passive meter does not know .* write 100/],
  ['106 & 255 = 0: GotoAct, Next;', /warning: QoSMaxPolicedUnit describes an RSVP reservation/],
])('the checker on %s', (line, finding) => {
  expect(findings(read(line))).toEqual([expect.stringMatching(finding)]);
});

test('explain keeps measures out of the key, and says what they are', () => {
  const text = explain(
    read(examples[2], 'DSCodePoint & 255 = 0: PushPktToAct, Next;'),
    packetOf({ with: ['DSCodePoint=46'] }),
  );
  expect(text).toMatch(/this key:\n.*\n +DSCodePoint +46\n +It turns on these measures/);
  expect(text).toMatch(/FromBitRate +60 logarithmic buckets, with limits from 1000 to 10000000, over intervals of 5 s/);
  expect(text).toContain("It counts in the To counters of the packet's flow.");
});

test('SRL saves a measure with its parameters, and tests DSCodePoint and MeterID', () => {
  const reading = srl(
    'if DSCodePoint == 46 && MeterID == 3 save, { save ToPacketSize = 60.0!0 & 1.0.25!1500; save PacketTrace; count; }',
  );
  expect(findings(reading)).toEqual([]);
  const text = printRules(reading.file.rules);
  expect(text).toContain('ToPacketSize & 1.0.25!1500 = 60.0.0!0: PushPktToAct');
  expect(text).toContain('PacketTrace & 0 = 0: PushPktToAct');
  expect(text).toMatch(/DSCodePoint & 255 = 46: Goto[^]*MeterID & 255 = 3: Goto[^]*DSCodePoint & 255 = 0: PushPkt/);
});

test.each([
  ['save ToPacketSize; count;', /the transform is 0.* write "= VALUE & MASK"/],
  ['save ToPacketSize /8; count;', /no width/],
  ['if ToLostSegments == 1 count;', /is a measure, which cannot be tested/],
  ['save QoSStyle; count;', /RSVP reservation/],
])('SRL refuses %s', (text, message) => {
  expect(brief(srl(text).diagnostics)).toEqual([expect.stringMatching(message)]);
});

test('the example program is clean', async () => {
  expect(findings(await readRules(`${__dirname}/../../examples/behaviour.srl`))).toEqual([]);
});
