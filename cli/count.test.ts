import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { main, meterkit, run, scratchFolder } from '../testing/cli';
import { udp } from '../traffic-gen/builders';
import { captureOf } from '../traffic-gen/capture';
import { alice, at, bob } from '../traffic-gen/hosts';

const folder = scratchFolder();
const exchange = [udp(alice, bob), udp(bob, alice), udp(alice, bob)];

function saved(name, octets) {
  writeFileSync(join(folder, name), octets);
  return join(folder, name);
}

test('several captures are one, on interface 1, with times from the first stamp', async () => {
  const rules = 'Null & 0 = 0: GotoAct, Next;\nSourceInterface & 255 = 0: CountPkt, 0;';
  const [first, second] = [1e12, 1e12 + 3600e6].map((start, i) =>
    saved(`part ${i}`, captureOf(exchange, { start, gap: 1e6 })),
  );
  const { stdout } = await meterkit(['count', first, second, '--rules', saved('a.rules', rules), '--format', 'ndjson']);
  expect(JSON.parse(stdout)).toMatchObject({ sourceInterface: 1, toPDUs: 6, firstTime: 0, lastActiveTime: 360_200 });
});

test('a capture that is cut off keeps the packets before the cut', async () => {
  const { status, stderr } = await meterkit(['count', '-'], { input: captureOf(exchange).subarray(0, -5) });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: .*offset \d+[^]*2 packets/)]);
});

test('a closed pipe is no failure', async () => {
  const many = saved('many', captureOf(Array.from({ length: 5000 }, (_, i) => udp(at(alice, 1 + i), bob))));
  const script = 'set -o pipefail; "$@" | head -1';
  const piped = await run('bash', ['-c', script, '-', process.execPath, main, 'count', many, '--format', 'csv']);
  expect(piped).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^sourcePeerType,/) });
});

describe('-o', () => {
  const capture = saved('exchange.pcap', captureOf(exchange));

  test.each([
    ['flows.CSV', [], 'csv'],
    ['flows.jsonl', [], 'ndjson'],
    ['flows.txt', [], 'table'],
    ['records.csv', ['--one-way'], 'csv'],
  ])('%s gets what --format would print', async (name, flags, format) => {
    const path = saved(name, 'an earlier result, which is longer than the new one\n'.repeat(99));
    const printed = await meterkit(['count', capture, '-r', 'five-tuple', ...flags, '--format', format]);
    expect(await meterkit(['count', capture, ...flags, '-o', path])).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(path, 'utf8')).toBe(printed.stdout);
    expect(printed.stdout).toContain('198.18.0.1');
  });

  test('bad input leaves an earlier result as it is', async () => {
    const path = saved('kept.csv', '\0\nkept'); // it starts as IPFIX does
    for (const flags of [['-o'], ['--one-way', '-o'], ['--export']]) {
      const { stderr } = await meterkit(['count', saved('text', 'no capture'), ...flags, path]);
      expect([stderr, readFileSync(path, 'utf8')]).toEqual([expect.stringContaining('text'), '\0\nkept']);
    }
  });

  test.each([
    [capture, 'is one of the files to read'],
    [folder, 'it is a folder'],
    [join(folder, 'missing', 'flows.csv'), 'no such file or directory'],
    ['/dev/full', 'no space left'],
  ])('a file that cannot take the result is named (%#)', async (path, cause) => {
    const { status, stderr } = await meterkit(['count', capture, '-o', path]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(new RegExp(`^meterkit: .*${cause}.*\n$`, 'i'))]);
  });
});
