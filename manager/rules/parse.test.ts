import fc from 'fast-check';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Action, RuleAttribute } from '../../mib/enumerations';
import { scratchFolder } from '../../testing/cli';
import { describeWith, shared } from '../../testing/needs';
import { fixedWidth } from './attributes';
import { parseRules, readRuleFile } from './parse';
import { printRules } from './print';
import { brief, hex, network } from './rules.fixture';

const problemsOf = (text, name = 'a.rules') => brief(readRuleFile({ name, text }).diagnostics);

test.each([
  ['Null & 0 = 0', '0000', '0000'],
  ['SourcePeerType & 255 = IP', 'ff00', '0100'],
  ['destpeertype & 255 = DUMMY', 'ff00', 'ff00'],
  ['SourcePeerType & 255 = ipv6', 'ff00', '0200'],
  ['SourceTransType & 255 = ipv6', 'ff00', '2900'],
  ['SourceTransType & 0.255 = 0.6', '00ff', '0006'],
  ['SourceTransAddress & 255.255 = www', 'ffff', '0050'],
  ['SourceTransAddress & FC-00 = ftp-data', 'fc00', '0014'],
  ['SourceTransAddress & 0xffff = 6000', 'ffff', '1770'],
  ['SourcePeerAddress & 255.255.255.0 = 130.216', 'ffffff00', '82d80000'],
  ['SourcePeerAddress & 255.255.255.255 = 0', 'ffffffff', '00000000'],
  ['SourcePeerAddress & 255 . 255 = 10 .1', 'ffff', '0a01'],
  ['SourcePeerAddress & ffff:ffff:: = 2001:DB8::', 'ffffffff'.padEnd(32, '0'), '20010db8'.padEnd(32, '0')],
  ['DestPeerAddress & FF-FF = ::ffff:1.2.3.4', 'ffff'.padEnd(32, '0'), 'ffff01020304'.padStart(32, '0')],
  ['SourceAdjacentAddress & FF-FF-FF = 00:80:48:00:00:00', 'ffffff000000', '008048000000'],
  ['SourceAdjacentAddress & 1.3.10!50 = 1.3.0.10.0.50', '0103000a0032', '0103000a0032'],
  ['66 & 1.0.25!1500 = 60.0!0', '0100001905dc', '3c0000000000'],
  ["FlowKind & 255 = 'W'", 'ff00', '5700'],
  ['v1 & 255.255 = 80', 'ffff', '0050'],
  ['v1 & 255 = tcp', 'ff00', '0600'],
  ['MatchingStoD & 255 = 0', 'ff00', '0200'],
  ['MatchingStoD & 1 = 0', '0100', '0000'],
])('%s', (written, mask, value) => {
  const [rule] = parseRules(`${written}:Count, 0;`).rules;
  expect([hex(rule.mask), hex(rule.value)]).toEqual([mask, value]);
});

test('labels, Next, synonyms and headings', () => {
  const file = parseRules(
    `set 7
     RULES
     v2 & 0 = DestPeerAddress: AssignAct, NEXT;
     Null & 0 = 0: pushto, Format;  # a label, though it is also a keyword
     one: Two:
     format: Null & 0 = 0: Retry;
     Null & 0 = 0: PushToAct, two;
     STATISTICS
     FORMAT FlowRuleSet","sourcepeeraddress" #; "
       ToPDUs LastTime;`,
    'some/where/site.rules',
  );
  expect(file.rules.map(({ action, parameter }) => [action, parameter])).toEqual([
    [Action.assignAct, 2],
    [Action.pushRuleTo, 3],
    [Action.noMatch, 0],
    [Action.pushRuleToAct, 3],
  ]);
  expect(hex(file.rules[0].value)).toBe('1300');
  expect(file).toMatchObject({ name: 'site', setNumber: 7 });
  expect(file.format).toEqual([
    'ruleSet',
    { separator: ',' },
    'sourcePeerAddress',
    { separator: ' #; ' },
    'toPDUs',
    'lastActiveTime',
  ]);
});

test('what is odd but can be downloaded passes', () => {
  const { rules } = parseRules('SourceTransAddress & 255.0.1 = 0.9: PushPktTo, 99; Null & 0 = 0: Goto, 0;');
  expect(rules.map((rule) => [hex(rule.mask), hex(rule.value), rule.parameter])).toEqual([
    ['ff0001', '000900', 99],
    ['0000', '0000', 0],
  ]);
});

test('a numbered listing stays right when a rule is put into it', () => {
  const { rules } = parseRules('1: Null & 0 = 0: Gosub, 2; Null & 0 = 0: Count, 0; 2: Null & 0 = 0: Return, 2;');
  expect(rules.map(({ parameter }) => parameter)).toEqual([3, 0, 2]);
});

test('one run gives every error, with its place and fix', () => {
  const text = [
    'SourcePeerAdress & 255.0 = 10.0: Count, 0;',
    'Null & 0 0: Count, 0',
    'top: SourcePeerAddress & 255.256 = 0: Goto, tpo;',
    'top: SourceTransType & 255 = 300: Goto;',
    'DestTransAddress & 255.255 = smpt: Cuont, 0;',
    'DestTransAddress & 255.255 = smpt: Return, top;',
    'FORMAT ToPDU;',
  ];
  expect(problemsOf(text.join('\n'))).toEqual([
    '1:1 error: "SourcePeerAdress" is not an attribute | did you mean SourcePeerAddress?',
    expect.stringContaining('2:10 error: expected "=", but found "0"'),
    '3:26 error: "255.256" has the bad field "256" | a field beside a dot is a number from 0 to 255',
    '3:45 error: there is no label "tpo" | did you mean top?',
    '4:1 error: the label "top" is already at a.rules:3:1 | rename one',
    '4:30 error: "300" is too large for SourceTransType | the most is 255',
    '4:39 error: Goto lacks its parameter | add a comma, and a label or Next',
    '5:30 error: "smpt" is no value that is known here | did you mean smtp?',
    '5:36 error: "Cuont" is not an action | did you mean Count?',
    '6:30 error: "smpt" is no value that is known here | did you mean smtp?',
    expect.stringContaining('6:44 error: Return takes a distance'),
    '7:1 error: FORMAT lists no attribute | list some, such as ToOctets FromOctets',
    '7:8 error: "ToPDU" is not a flow attribute | did you mean ToPDUs?',
  ]);
});

test('an error shows its line, with control characters spelled out', () => {
  expect(() => parseRules('\n\tNul & 0 = 0: Count, 0; # \x1b[2J', 'a.rules')).toThrow(
    [
      'a.rules:2:2: error: "Nul" is not an attribute',
      '  2 |  Nul & 0 = 0: Count, 0; # \\x1b[2J',
      '    |  ^^^ did you mean Null?',
    ].join('\n'),
  );
});

test('32,000 rules load, and 65,536 are refused', () => {
  const list = (count) =>
    Array.from({ length: count }, (_, n) => `r${n}: v1 & 255.255.255 = ${network(n)}: Goto, r0;`).join('\n');
  expect(parseRules(list(32_000)).rules).toHaveLength(32_000);
  expect(() => parseRules(list(65_536))).toThrow(':65536:9: error: this rule passes the limit of 65535 rules');
});

describe('INCLUDE', () => {
  const folder = scratchFolder();
  const main = join(folder, 'main.rules');
  const write = (name, text) => writeFileSync(join(folder, name), text);

  test("reads a path from the including file's folder, and shares its labels", () => {
    mkdirSync(join(folder, 'my lists'));
    write('my lists/nets.rules', 'include more.rules');
    write('my lists/more.rules', Buffer.from('\ufeffhere: Null & 0 = 0: Goto, end;\r\n', 'utf16le'));
    const { rules } = parseRules(
      'Null & 0 = 0: Goto, here; INCLUDE "my lists/nets.rules"; end: Null & 0 = 0: Count, 0;',
      main,
    );
    expect(rules.map(({ parameter }) => parameter)).toEqual([2, 3, 0]);
  });

  test('an error names the included file', () => {
    write('bad.rules', '\nNul & 0 = 0: Count, 0;');
    expect(() => parseRules('include bad.rules;', main)).toThrow('bad.rules:2:1: error');
    expect(() => parseRules('include none.rules;', main)).toThrow(/main.rules:1:9: error: cannot read .*no such file/);
    expect(() => parseRules('include .;', main)).toThrow('it is not a plain file');
  });

  test('cycles, depth, number and size are bounded', () => {
    write('self.rules', 'include self.rules;');
    for (let n = 0; n < 20; n++) write(`deep${n}`, `include deep${n + 1};`);
    for (let n = 0; n < 12; n++) write(`wide${n}`, n < 11 ? `include wide${n + 1};`.repeat(10) : '');
    write('large', `#${' '.repeat(6_000_000)}`);
    expect(() => parseRules('include self.rules', main)).toThrow('self.rules includes itself');
    expect(() => parseRules('include deep0', main)).toThrow('deeper than the limit of 16');
    expect(() => parseRules('include wide0', main)).toThrow('limit of 1000 INCLUDEs');
    expect(() => parseRules('include large;'.repeat(3), main)).toThrow('limit of 16 MiB');
  });
});

test('printed rules load again as they were', () => {
  const octet = fc.constantFrom(0, 0, 0, 1, 2, 6, 9, 20, 80, 255);
  const rule = fc.constantFrom(...Object.values(RuleAttribute), 66).chain((selector) => {
    const least = Math.max(2, fixedWidth(selector) ?? 0);
    const operands = fc.constantFrom(least, least, least + 2, 16, 20).chain((length) => {
      const octets = fc.array(octet, { minLength: length, maxLength: length }).map((each) => Uint8Array.from(each));
      return fc.record({ mask: octets, value: octets });
    });
    const rest = fc.record({ action: fc.integer({ min: 1, max: 18 }), parameter: fc.nat(12) });
    return fc.tuple(operands, rest).map(([operand, others]) => ({ selector, ...operand, ...others }));
  });
  const headings = { setNumber: 9, format: ['ruleSet', { separator: '\t' }, 'toOctets'] as never };
  const property = fc.property(fc.array(rule, { minLength: 1 }), (rules) => {
    expect(parseRules(printRules(rules, headings))).toEqual({ name: 'rules', rules, ...headings });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describeWith(['shared'], "RFC 2123's misprints", () => {
  const read = (...path) => readRuleFile({ name: 'a.rules', text: readFileSync(shared('examples', ...path), 'utf8') });

  test.each([
    ['rfc2123-3.2-two-gateways.rules', ['17', '39']],
    ['rfc2123-3.4-well-known-ports.rules', ['21', '31', '53']],
  ])('%s means what the mended one does, with a warning at each', (name, lines) => {
    const { file, diagnostics } = read('as-printed', name);
    expect(file).toEqual(read(name).file);
    expect(brief(diagnostics).map((each) => /^(\d+):\d+ warning/.exec(each)?.[1])).toEqual(lines);
  });
});
