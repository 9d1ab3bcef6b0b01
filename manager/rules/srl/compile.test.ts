import { printRule } from '../print';
import { brief, network } from '../rules.fixture';
import { readSrl } from './compile';

const read = (text) => readSrl({ name: 'a.srl', text });
const problemsOf = (text) => brief(read(text).diagnostics);

function compile(text) {
  const { file, diagnostics } = read(text);
  expect(brief(diagnostics)).toEqual([]);
  return file.rules.map(printRule);
}

const testsOf = (text) =>
  compile(text)
    .filter((rule) => !rule.startsWith('Null'))
    .map((rule) => rule.slice(0, rule.lastIndexOf(': ')));

test.each([
  ['SourcePeerAddress == 130.216/16', 'SourcePeerAddress & 255.255.0.0 = 130.216.0.0'],
  ['SourcePeerAddress == 130.216', 'SourcePeerAddress & 255.255.255.255 = 130.216.0.0'],
  ['SourcePeerAddress == 82-D8 & FF-FF', 'SourcePeerAddress & 255.255.0.0 = 130.216.0.0'],
  ['SourcePeerAddress == 10/8', 'SourcePeerAddress & 255.0.0.0 = 10.0.0.0'],
  ['SourcePeerAddress == 10', 'SourcePeerAddress & 255.255.255.255 = 0.0.0.10'],
  ['destpeeraddress==2001:db8::/32', 'DestPeerAddress & ffff:ffff:: = 2001:db8::'],
  ['SourceTransAddress == 0.23', 'SourceTransAddress & 255.255 = telnet'],
  ['SourceTransAddress == 0/6', 'SourceTransAddress & 252.0 = 0'],
  ['DestAdjacentAddress == 1.3.10!50', 'DestAdjacentAddress & FF-FF-FF-FF-FF-FF = 01-03-00-0A-00-32'],
  ['MatchingStoD == 0', 'MatchingStoD & 255 = 1'],
])('IF %s', (written, rule) => {
  expect(testsOf(`IF ${written} COUNT;`)).toEqual([rule]);
});

test('SAVE takes the whole of any address, or a prefix at the length of the address that it fits', () => {
  expect(testsOf('save SourcePeerAddress; save DestPeerAddress /48; count;')).toEqual([
    `SourcePeerAddress & ${'FF-'.repeat(19)}FF = 0`,
    'DestPeerAddress & ffff:ffff:ffff:: = 0',
  ]);
});

test('a type is saved for both ends, and a variable that is tested starts at 0', () => {
  expect(testsOf("if FlowKind == ('\\n', ';', '#') ignore; save DestPeerType; count;")).toEqual([
    'FlowKind & 255 = 0',
    'FlowKind & 255 = 10',
    'FlowKind & 255 = 59',
    'FlowKind & 255 = 35',
    'DestPeerType & 255 = 0',
    'SourcePeerType & 255 = 0',
  ]);
});

test('DEFINE is replaced by its text: in lists, in addresses, and with \\; in it', () => {
  const defined = `DEFINE Campus = 10.9; define web = (80, 443); define www = 8080;
    define finish = save SourceTransAddress\\; count;
    if SourcePeerAddress == CAMPUS.7/24 && DestTransAddress == (web, www) { finish; }`;
  const plain =
    'if SourcePeerAddress == 10.9.7/24 && DestTransAddress == (80, 443, 8080) { save SourceTransAddress; count; }';
  expect(compile(defined)).toEqual(compile(plain));
});

test('ELSE belongs to the nearest IF', () => {
  const tests = ['if SourceInterface == 1', 'if SourcePeerType == 1 count; else ignore;'];
  expect(compile(tests.join(' '))).toEqual(compile(`${tests[0]} { ${tests[1]} }`));
});

test('a parameter takes the width of the attribute that it is given', () => {
  const program = `call f(SourceTransAddress) endcall; call f(SourceInterface) endcall; count;
    subroutine f(address a) if a == 7 ignore; endsub;`;
  expect(testsOf(program)).toEqual(['SourceTransAddress & 255.255 = echo', 'SourceInterface & 255 = 7']);
});

test('FlowRuleset is the number that SET gives', () => {
  const program = 'if FlowRuleset == 5 save, count; ignore; FORMAT ToPDUs;';
  expect(compile(`SET 5; ${program}`)).toEqual(['Null & 0 = 0: Count, 0;']);
  expect(compile(`SET 6; ${program}`)).toEqual(['Null & 0 = 0: Ignore, 0;']);
});

test.each([
  ['a list', (nets) => `if SourcePeerAddress == (${nets.join(', ')}) save, count;`],
  ['an OR', (nets) => `if ${nets.map((net) => `SourcePeerAddress == ${net}`).join(' || ')} save, count;`],
  [
    'a chain of ELSE IF',
    (nets) => `${nets.map((net) => `if SourcePeerAddress == ${net} store FlowKind := 1;`).join(' else ')} count;`,
  ],
])('%s of 10,000 networks is one run of tests, which a meter can hash', (_, program) => {
  const nets = Array.from({ length: 10_000 }, (_, n) => `${network(n)}/24`);
  const run = compile(program(nets)).slice(0, nets.length);
  expect(run.filter((rule) => rule.startsWith('SourcePeerAddress & 255.255.255.0 ='))).toHaveLength(nets.length);
});

test('a list of mixed prefixes is grouped by mask, and the first that matches still wins', () => {
  expect(testsOf('if SourcePeerAddress == (10.1/16, 10.2.3/24, 10.1.1/24, 10.2/16, 10.3.3/24) save, count;')).toEqual([
    'SourcePeerAddress & 255.255.255.0 = 10.2.3.0',
    'SourcePeerAddress & 255.255.255.0 = 10.3.3.0',
    'SourcePeerAddress & 255.255.0.0 = 10.1.0.0',
    'SourcePeerAddress & 255.255.0.0 = 10.2.0.0',
  ]);
});

test.each([
  ['', '1:1 error: the program has no statements'],
  ['if SourceTransAddress == 1.2.3.4 count;', '1:26 error: "1.2.3.4" is too wide for SourceTransAddress'],
  ['if SourcePeerAddress == 10.1.1.1/8 count;', '1:25 warning: "10.1.1.1" has bits outside its mask'],
  ['save SourceTransType /9;', '1:23 error: "9" is no width'],
  ['save MatchingStoD;', '1:6 error: MatchingStoD cannot be saved'],
  ['store SourcePeerType := 1;', '1:7 error: "SourcePeerType" is not a variable'],
  ['store FlowKind := 256;', '1:19 error: "256" is too wide'],
  ['return;', '1:1 error: RETURN is outside any subroutine'],
  ['a: { ; } exit a;', '1:15 error: this EXIT is not inside'],
  ['a: { call f() endcall; } subroutine f() exit a; endsub;', '1:46 error: this EXIT is not inside'],
  ['a: { ; } A: { ; }', '1:10 error: "A" is already used at a.srl:1:1'],
  ['define count = 1;', '1:8 error: "count" is a reserved word'],
  ['define a = 1; define a = 2; count;', '1:22 error: "a" is already defined'],
  ['define a = b; define b = a; a;', '1:26 error: "a" is defined in terms of itself'],
  ['call f(FlowKind) endcall; subroutine f(address a) ; endsub;', '1:8 error: the parameter "a" is an ADDRESS'],
  ['call f() endcall; subroutine f(address a) ; endsub;', '1:6 error: this CALL gives 0 parameters, not 1'],
  ['call f() 1: ; 1: ; endcall; subroutine f() ; endsub;', '1:15 error: "1" is already used'],
  ['call f(); count; subroutine f() ; endsub;', '1:11 error: expected ENDCALL'],
  ['call f() endcall; subroutine f() call f() endcall; endsub;', '1:39 error: "f" calls itself'],
  ['count; subroutine f() ; endsub;', '1:19 warning: "f" is never called'],
  ['if FlowRuleset == 2 count;', '1:4 error: no rule can test FlowRuleset'],
  ['if FlowKind == 1&1 && FlowKind == 3 save;', '1:23 error: this condition saves part of FlowKind'],
])('%s', (text, problem) => {
  expect(problemsOf(text)[0]).toContain(problem);
});

test('one run gives every error, and none that only follows from another', () => {
  const text = [
    'if SourcePeerType = 1 save; else ignore;',
    'if SourcePeerAdress == 10/8 {',
    '  save DestPeerAddress /24',
    '  store FlowKind = 3;',
    '}',
    'else cuont;',
    '{ call nothing() endcall;',
  ];
  expect(problemsOf(text.join('\n'))).toEqual([
    '1:19 error: expected "==", but found "=" | write "=="',
    '2:4 error: "SourcePeerAdress" is not an attribute, a variable or a parameter | did you mean SourcePeerAddress?',
    '3:27 error: expected ";", but found "store" | add ";"',
    '4:18 error: expected ":=", but found "=" | write ":="',
    '6:6 error: a statement cannot start with "cuont" | did you mean count?',
    '7:1 error: this "{" is never closed | add "}"',
    '7:8 error: there is no subroutine "nothing" | declare it with SUBROUTINE',
  ]);
});

const levels = (count, line) => Array.from({ length: count }, (_, n) => line(n, n + 1)).join('\n');

test.each([
  ['nested deeper than the limit of 64', '{'.repeat(100_000)],
  ['nested deeper than the limit of 64', `if ${'('.repeat(100_000)}`],
  ['nested deeper than the limit of 64', `if FlowKind == ${'('.repeat(100_000)}`],
  ['DEFINEs are nested deeper than the limit of 32', `${levels(40, (n, next) => `define d${n} = d${next};`)} d0`],
  ['limit of 1000000 tokens', `${levels(30, (n, next) => `define d${n} = d${next} d${next};`)} define d30 = ; d0`],
  [
    'CALLs are nested deeper than the limit of 16',
    `call f0() endcall; ${levels(20, (n, next) => `subroutine f${n}() call f${next}() endcall; endsub;`)}`,
  ],
  [
    'the program is too large',
    `call f0() endcall; ${levels(12, (n, next) => `subroutine f${n}() ${`call f${next}() endcall;`.repeat(9)} endsub;`)} subroutine f12() ; endsub;`,
  ],
  ['limit of 65535 rules', 'save SourcePeerType;'.repeat(33_000)],
])('a program is refused: %s (%#)', (limit, text) => {
  expect(problemsOf(text).at(-1)).toContain(limit);
});
