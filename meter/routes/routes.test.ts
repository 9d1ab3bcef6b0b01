import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { builtInRuleFiles } from '../../manager/rules/built-in';
import { loadRules } from '../../manager/rules/load';
import { printRule } from '../../manager/rules/print';
import { assign, instance } from '../../manager/snmp/binding';
import { displayValue, formatPeerAddress, parseIpAddress } from '../../mib/address';
import { decodePackage, selectorIndex } from '../../mib/data-package';
import { meterMib as mib } from '../../mib/meter-mib';
import { RowStatus } from '../../mib/smi';
import { scratchFolder } from '../../testing/cli';
import { arp, times, udp } from '../../traffic-gen/builders';
import { alice, alice6, bob, carol, carol6, dave, host } from '../../traffic-gen/hosts';
import { bench, ruleSetOf } from '../bench.fixture';
import { filesIn } from '../capture/files.fixture';
import { readRoutes } from './read';

const folder = scratchFolder();

function saved(contents, name = 'my routes') {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}
const read = (contents, choice = 'origin') => readRoutes(saved(contents), choice);
const routeOf = (routes, address) => routes.find(parseIpAddress(address), 128);
const dumped = (prefix, path) =>
  `TABLE_DUMP2|1700000000|B|192.0.2.1|64496|${prefix}|${path}|IGP|192.0.2.1|0|0||NAG||\n`;

test.each([4, 16])('the match among addresses of %i octets is the one that a plain search finds', async (octets) => {
  // Few kinds of octet, so that prefixes nest and collide.
  const address = fc.array(fc.constantFrom(0, 0, 0, 1, 128, 255), { minLength: octets, maxLength: octets });
  const length = fc.integer({ min: 0, max: 8 * octets });
  const prefixes = fc.array(fc.tuple(address, length), { minLength: 1, maxLength: 60, size: 'max' });
  const bits = (some, count) =>
    some
      .map((octet) => octet.toString(2).padStart(8, '0'))
      .join('')
      .slice(0, count);
  const property = fc.asyncProperty(prefixes, fc.array(fc.tuple(address, length)), async (table, others) => {
    const lines = table.map(([start, size], i) => `${formatPeerAddress(Uint8Array.from(start))}/${size} ${i + 1}\n`);
    const routes = await read(lines.join(''));
    for (const [sought, known] of [...others, ...table, ...table.map(([start]) => [start, 8 * octets])]) {
      const holding = table.filter(([start, size]) => size <= known && bits(start, size) === bits(sought, size));
      const best = holding.toSorted((a, b) => b[1] - a[1])[0];
      expect(routes.find(Uint8Array.from(sought), known)?.asNumber).toBe(best && table.indexOf(best) + 1);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

describe('a routing table file', () => {
  const clean = '198.18.0.0/15 64500\n2001:db8::/32 4200000000\n';
  test.each([
    ['prefix and AS', clean],
    ["CAIDA's, with several origins", '198.18.0.0\t15\t64500_64501\n2001:db8::\t32\t4200000000,7\n'],
    ['CSV with a heading', 'Prefix,ASN\n"198.18.0.0/15","AS64500"\n,\n2001:DB8::/32,as4200000000,a name\n'],
    ['comments, a BOM and CRLF', `\ufeff; made today\r\n\r\n# ours\r\n${clean.replaceAll('\n', ' \r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['gzip', gzipSync(clean)],
    ['bgpdump', dumped('198.18.0.0/15', '64496 64500') + dumped('2001:db8::/32', '64496 4200000000')],
  ])('may be %s', async (_, contents) => {
    const routes = await read(contents);
    expect(['198.19.0.1', '2001:db8::1', '198.20.0.1'].map((address) => routeOf(routes, address))).toMatchObject([
      { length: 15, asNumber: 64500 },
      { length: 32, asNumber: 4200000000 },
      undefined,
    ]);
  });

  test('gives each prefix its shortest path, and each path one id', async () => {
    const lines = [
      ...[dumped('10.0.0.0/8', '1 2 3'), dumped('10.0.0.0/8', '4 3'), dumped('10.0.0.0/8', '5 3')],
      ...[dumped('11.0.0.0/8', '(65001 65002) 6 7 {8,9}'), dumped('12.0.0.0/8', '4 3'), dumped('13.0.0.0/8', '')],
      ...[dumped('14.0.0.0/8', '1 2 3'), dumped('15.0.0.0/8', '77|9 10').replace('DUMP2', 'DUMP2_AP')],
      dumped('14.0.0.0/8', '2 {3}'),
    ];
    const routes = await read(lines.join(''), 'peer');
    expect([10, 11, 12, 13, 14, 15].map((net) => routeOf(routes, `${net}.0.0.1`))).toMatchObject([
      { asNumber: 4, path: { id: 1, origin: 3, text: '4 3' } },
      { asNumber: 6, path: { id: 2, origin: 7 } },
      { asNumber: 4, path: { id: 1 } },
      { asNumber: 0, path: { origin: 0 } },
      { asNumber: 2, path: { origin: 3 } },
      { asNumber: 9, path: { origin: 10 } },
    ]);
  });

  test.each([
    [`${clean}198.18.0.0/33 1\n`, /my routes:3: error: the prefix is longer than its address/],
    [`${clean}198.18.0.256/32 1\n`, /:3: error: the prefix does not start with an IP address/],
    ['198.18.0.0/15 4294967296\n', /:1: error: an AS number has at most 32 bits/],
    ['198.18.0.0/15,"64,500"\n', /write the AS number 64,500 in digits alone/],
    ['198.18.0.0/15;64500.0\n', /write the AS number 64500.0 in digits alone/],
    ['198.18.0.0/15 192.0.2.1\n', /:1: error: this is no route/],
    ['BGP4MP|1700000000|W|192.0.2.1|64496|10.0.0.0/8\n', /this is a BGP update/],
    [dumped('10.0.0.0/8', '64500 '.repeat(300)), /longer than the limit of 1200/],
    [dumped('10.0.0.0/8', '=cmd()'), /holds AS numbers only/],
    [Buffer.from('6553f100000d00010000001a0a000001', 'hex'), /bgpdump -m/],
    [Buffer.from(`6553f100000d0001${'0000001a0b000001'.repeat(10_000)}`, 'hex'), /bgpdump -m/],
    [gzipSync(clean).subarray(0, -9), /compressed data is damaged/],
    ['# nothing yet\n', /holds no routes/],
  ])('is refused with the cause (%#)', (contents, message) => expect(read(contents)).rejects.toThrow(message));

  test('without paths cannot give peers', () => expect(read(clean, 'peer')).rejects.toThrow(/has no AS paths/));
});

describe('rules', () => {
  const TABLE = '198.18.0.0/15 64500\n198.18.1.0/24 4200000001\n2001:db8::/32 64502\n2001:db8:1::/49 64503\n';
  const stranger = host('203.0.113.9');
  const routed = async (setup) => bench({ ...setup, routes: await read(TABLE) });

  function flowsOf(meter, attributes) {
    const packages = meter.walk(instance(mib.flowPackageData, [...selectorIndex(attributes), 2, 0]));
    const flows = packages.map(({ value }) => decodePackage(attributes, value));
    return flows.map((flow) => attributes.map((name) => displayValue(flow, name)).join(' '));
  }

  test('as-matrix has a two-way flow for each pair of ASes', async () => {
    const meter = await routed({ rules: ['as-matrix'] });
    await meter.send(udp(alice, carol), udp(dave, carol), udp(carol, bob), udp(carol6, alice6), udp(alice, stranger));
    await meter.send(arp(alice, carol));
    expect(flowsOf(meter, ['sourceASN', 'destASN', 'toPDUs', 'fromPDUs'])).toEqual([
      '64500 4200000001 2 1',
      '64503 64502 1 0',
      '64500 0 1 0',
      '0 0 1 0',
    ]);
  });

  test('net-matrix has one for each pair of routes', async () => {
    const meter = await routed({ rules: ['net-matrix'] });
    await meter.send(udp(alice, carol), udp(carol, dave), udp(carol6, alice6), udp(stranger, bob));
    const attributes = ['sourcePeerAddress', 'sourcePrefix', 'destPeerAddress', 'destPrefix', 'destASN', 'fromPDUs'];
    expect(flowsOf(meter, attributes)).toEqual([
      '198.18.0.0 15 198.18.1.0 24 4200000001 1',
      '2001:db8:1:: 49 2001:db8:: 32 64502 0',
      '0.0.0.0 0 198.18.0.0 15 64500 0',
    ]);
  });

  test.each([
    ['a.srl', 'if SourceASN == 4200000001 save, { save DestPrefix; save SourceAdjacentAddress; count; } else nomatch;'],
    [
      'a.rules',
      `v1 & 0 = SourceASN: Assign, Next;  v1 & 255.255.255.255 = 250.86.234.1: PushRuleToAct, ours;
       Null & 0 = 0: NoMatch, 0;
       ours: DestPrefix & 255 = 0: PushPktToAct, Next;  SourceAdjacentAddress & FF-FF-FF-FF-FF-FF = 0: CountPkt, 0;`,
    ],
  ])('%s tests an AS number, in both attempts', async (name, text) => {
    const meter = await routed({ ruleSets: [await loadRules(saved(text, name))] });
    await meter.send(udp(alice, carol), times(2, udp(carol, bob)), udp(alice, bob));
    const attributes = ['sourceASN', 'destASN', 'destPrefix', 'sourceAdjacentMask', 'toPDUs', 'fromPDUs'];
    expect(flowsOf(meter, attributes)).toEqual(['4200000001 0 15 FF-FF-FF-FF-FF-FF 2 1']);
  });

  test('a long NSAP keeps its address, has no AS, and leaves none to the next packet', async () => {
    const saving = `Null & 0 = 0: GotoAct, Next; SourceASN & 255.255.255.255 = 0: PushPktToAct, Next;
      DestASN & 255.255.255.255 = 0: PushPktToAct, Next;`;
    const meter = bench({ rules: [saving + builtInRuleFiles.get('end-systems')] });
    const nsap = (first) => Buffer.concat([Buffer.of(20), Buffer.alloc(20, first)]);
    const clnp = Buffer.concat([Buffer.from('81330120' + '1c00330000', 'hex'), nsap(0x47), nsap(0x39)]);
    const frame = Buffer.concat([Buffer.alloc(12, 2), Buffer.of(0, clnp.length + 3, 0xfe, 0xfe, 3), clnp]);
    await meter.feed(filesIn('LE').pcap([frame]));
    await meter.send(udp(alice, bob));
    expect(flowsOf(meter, ['sourceASN', 'destASN', 'sourcePeerAddress'])).toEqual([
      `0 0 ${new Array(20).fill('39').join('-')}`,
      '0 0 198.18.0.1',
    ]);
  });

  test('a manager can set attributes 113 to 116, and they print as they are written', () => {
    const meter = bench();
    meter.set(assign(mib.flowRuleInfoStatus, 9, RowStatus.createAndWait), assign(mib.flowRuleInfoSize, 9, 1));
    const set = (selector) => meter.set(assign(mib.flowRuleSelector, [9, 1], selector));
    expect([113, 116, 117].map(set)).toEqual(['noError', 'noError', 'wrongValue']);
    const text = 'DestASN & 255.255.255.255 = 4200000001: Count, 1;';
    expect(printRule(ruleSetOf(text).rules[0])).toBe(text);
  });
});
