import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meterkit, run, scratchFolder, spawnMeter } from '../testing/cli';
import { describeWith, root } from '../testing/needs';

const folder = scratchFolder();
const notes = join(folder, 'my notes.pcap');
writeFileSync(notes, 'these are no packets\n');

test.each([
  [['--read', notes], /my notes.pcap is not a capture: it holds text/],
  [['--read', join(folder, 'absent.pcap')], /cannot read .*absent.pcap/],
  [['--read', '-', '--read', '-'], /standard input can be read only once/],
  [['--max-flows', '0'], /whole number from 1/],
  [['--listen', 'a b'], /is not an address/],
])('%j is refused before the meter listens', async (args, message) => {
  const refused = await meterkit(['meter', '--listen', '127.0.0.1:0', ...args]);
  expect(refused).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a port that is taken gets advice', async () => {
  const { port, stop } = await spawnMeter();
  expect((await meterkit(['meter', '--listen', `127.0.0.1:${port}`])).stderr).toContain('choose another port');
  await stop();
});

describeWith(['systemd-analyze'], 'the systemd unit', () => {
  test('is one that systemd takes without a remark', async () => {
    const unit = join(root, 'examples', 'meterkit-meter.service');
    expect(await run('systemd-analyze', ['verify', unit])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  });
});
