import { writeFileSync } from 'node:fs';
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
