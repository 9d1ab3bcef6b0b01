import { gzipSync } from 'node:zlib';
import { readAllRates } from './run';
import { collectedFile, FORMAT, heading, inputOf, oldFile, ratesOf, TICKS } from '../flows.fixture';

const packets = async (content: string, options = {}) =>
  (await ratesOf(content, options)).rows.map((row) => row.toPDUs);
const flow = (count: number | bigint, { index = 1, firstTime = 5, ruleSet = 2 } = {}) =>
  `${ruleSet} ${index} ${firstTime} 198.18.0.${index} ${count} ${count}`;

describe('differences', () => {
  test('the first data set is the baseline, unless it is asked for', async () => {
    const file = oldFile(heading(0), flow(10), heading(1), flow(25));
    expect((await ratesOf(file)).rows).toEqual([
      {
        ...{ start: '2025-03-03T00:00:00Z', end: '2025-03-03T00:05:00Z', seconds: 300, meter: 'lab' },
        ...{ ruleSet: 2, flowIndex: 1, firstTime: 5, sourcePeerAddress: '198.18.0.1', toPDUs: 15, toOctets: 15 },
      },
    ]);
    expect(await packets(file, { baseline: false })).toEqual([10, 15]);
  });

  test('an index that is used again is a new flow, even with larger counters', async () => {
    expect(await packets(oldFile(heading(0), flow(10), heading(1), flow(25, { firstTime: TICKS + 9 })))).toEqual([25]);
  });

  test('rule sets and meters keep their flows apart', async () => {
    const other = { meter: 'other' };
    const file = oldFile(
      ...[heading(0), flow(10), flow(100, { ruleSet: 3 }), heading(0, other), flow(1000)],
      ...[heading(1), flow(11), flow(102, { ruleSet: 3 }), heading(1, other), flow(1003)],
    );
    expect(await packets(file)).toEqual([1, 2, 3]);
  });

  test('a flow that is absent from a data set goes on from its last record', async () => {
    const { rows } = await ratesOf(oldFile(heading(0), flow(10), heading(1), heading(2), flow(14)));
    expect(rows).toMatchObject([{ start: '2025-03-03T00:05:00Z', toPDUs: 4 }]);
  });

  test('an old flow that the baseline lacks counts from its first record', async () => {
    const { rows, warnings } = await ratesOf(oldFile(heading(4), heading(5), flow(1000), heading(6), flow(1003)));
    expect(rows).toMatchObject([{ toPDUs: 3 }]);
    expect(warnings).toEqual([expect.stringContaining('give the file before as well')]);
  });

  test("NeMaC's counters wrap at 32 bits", async () => {
    expect(await packets(oldFile(heading(0), flow(2 ** 32 - 6), heading(1), flow(4)))).toEqual([10]);
  });

  test('counters beyond 2^53 give exact differences', async () => {
    expect(await packets(oldFile(heading(0), flow(2n ** 63n + 1n), heading(1), flow(2n ** 63n + 4n)))).toEqual([3]);
  });

  test('after a restart, a flow with the same identity is new', async () => {
    const { rows, warnings } = await ratesOf(
      oldFile(heading(0), flow(10), heading(1), flow(20), heading(3, { booted: 3 }), flow(22)),
    );
    expect(rows).toMatchObject([{ toPDUs: 10 }, { toPDUs: 22, start: '2025-03-03T00:10:00Z', seconds: 300 }]);
    expect(warnings).toEqual([expect.stringContaining('lab restarted at 2025-03-03T00:10:00Z')]);
  });

  test('the wrap of uptime is no restart', async () => {
    const first = `#Time: 00:00:00 Mon 3 Mar 2025 lab Flows from 1 to ${2 ** 32 - 10_000}`;
    const second = '#Time: 00:05:00 Mon 3 Mar 2025 lab Flows from 0 to 20000';
    expect(await ratesOf(oldFile(first, flow(10), second, flow(12)))).toMatchObject({
      rows: [{ toPDUs: 2, seconds: 300 }],
      warnings: [],
    });
  });

  test('a flow goes on through a change of FORMAT', async () => {
    const changed = '#Format: flowruleset flowindex firsttime tooctets,topdus desttransaddress';
    const { rows } = await ratesOf(oldFile(heading(0), flow(10), changed, heading(1), '2 1 5 70,12 443'));
    expect(rows).toMatchObject([{ toPDUs: 2, toOctets: 60, destTransAddress: 443 }]);
  });

  test('a flow is let go when its index is used again', async () => {
    const sets = Array.from({ length: 50 }, (_, n) => [heading(n), flow(1, { firstTime: n * TICKS + 1 })]);
    const { run, warn } = inputOf(oldFile(...sets.flat()));
    const held: number[] = [];
    let count = 0;
    const sink = { interval: () => true, flow: () => held.push(++count), moved() {}, ended: () => void count-- };
    await readAllRates(run, () => sink, warn);
    expect(held).toEqual(Array(49).fill(1));
  });
});

describe('tags and conditions', () => {
  const file = collectedFile('flows', { count: 1 });

  test.each([
    ['port=443', [1]],
    ['port=1-100,8080', [2]],
    ['protocol=udp', [2]],
    ['host=2001:DB8:1::/48', [2]],
    ['host!=198.19.0.0/16', [2]],
    ['SourcePeerAddress = 198.18.0.1  port = 53', []],
  ])('%s', async (where, indexes) => {
    expect((await ratesOf(file, { where })).rows.map((row) => row.flowIndex)).toEqual(indexes);
  });

  test('the first tag that fits wins', async () => {
    const { rows } = await ratesOf(file, { tags: ['web:port=443', 'tcp:protocol=tcp'] });
    expect(rows.map((row) => row.tag)).toEqual(['web', 'other']);
  });

  test.each([
    ['prot=6', /did you mean "?port/],
    ['host=nowhere', /not an address/],
    ['toOctets=5', /is a counter/],
  ])('%s is refused', (where, message) => expect(() => inputOf(file, { where })).toThrow(message));
});

describe.each(['flows', 'csv', 'ndjson'] as const)('a file in the format %s', (format) => {
  const file = collectedFile(format);
  const lines = file.split('\n');

  test('gives the differences, and the events that lose packets', async () => {
    const { rows, warnings } = await ratesOf(file);
    const web = { destPeerAddress: '198.19.0.4', toPDUs: 10, toOctets: 3000, fromPDUs: 5, fromOctets: 7500 };
    const dns = { sourcePeerAddress: '2001:db8::1', destTransAddress: 53, toPDUs: 1, fromPDUs: 0 };
    expect(rows).toMatchObject([web, dns, web, dns]);
    expect(warnings).toEqual(['warning: lab at 2025-03-03T00:05:00Z: packets were lost']);
  });

  test.each([
    ['a byte order mark', Buffer.from(`\ufeff${file}`)],
    ['UTF-16', Buffer.from(`\ufeff${file}`, 'utf16le')],
    ['UTF-16 of the other order', Buffer.from(file, 'utf16le').swap16()],
    ['CRLF and blank lines', `\r\n${file.replaceAll('\n', '\r\n\r\n')}`],
    ['CR', file.replaceAll('\n', '\r')],
    ['gzip', gzipSync(file)],
  ])('gives the same with %s', async (_, saved) => expect(await ratesOf(saved)).toEqual(await ratesOf(file)));

  test('names a damaged line, and loses none of its traffic', async () => {
    const at = lines.findIndex((line) => /\b6000\b/.test(line));
    const { rows, warnings } = await ratesOf(file.replace(/\b6000\b/, '6x00'));
    expect(warnings[0]).toMatch(new RegExp(`^x\\.flows:${at + 1}: warning: .*left out`));
    expect(rows.map((row) => row.toPDUs)).toEqual([1, 20, 1]);
  });

  test('leaves out a data set that is still being written', async () => {
    const { rows, warnings } = await ratesOf(lines.slice(0, -3).join('\n'));
    expect(rows).toHaveLength(2);
    expect(warnings.at(-1)).toContain('torn, or still being written');
  });

  test('is refused if a newer meterkit wrote it', async () => {
    await expect(ratesOf(file.replace(/(version\W+)1/i, '$12'))).rejects.toThrow('read it with a newer meterkit');
  });
});

test('CSV may have its columns in another order, and their names in words', async () => {
  const file = collectedFile('csv');
  const moved = file
    .replace(/^.+$/gm, (line) => line.split(',').reverse().join(';'))
    .replace('flowIndex', 'Flow Index');
  expect(await ratesOf(moved)).toEqual(await ratesOf(file));
});

describe('limits', () => {
  test('a line of over 64 KiB is left out', async () => {
    const { rows, warnings } = await ratesOf(oldFile(heading(0), flow(1), '9'.repeat(70_000), heading(1), flow(3)));
    expect(rows).toHaveLength(1);
    expect(warnings).toEqual([expect.stringMatching(/^x.flows:5: .*limit of 65536/)]);
  });

  test.each([
    ['over 256 attributes', FORMAT + ' x'.repeat(300)],
    ['over 1000 meters', oldFile(...Array.from({ length: 1010 }, (_, i) => heading(0, { meter: `m${i}` })))],
    ['a JSON array', '[\n{"record": "start"}\n]'],
    ['not a flow data file', Buffer.alloc(100_000, 0xd4)],
  ])('%s', (message, content) => expect(ratesOf(content)).rejects.toThrow(message));
});
