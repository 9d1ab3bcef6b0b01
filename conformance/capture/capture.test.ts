import { main } from '../../testing/cli';
import { describeWith, shared } from '../../testing/needs';
import { wireNeeds } from '../../testing/wire';
import { udp } from '../../traffic-gen/builders';
import { captureOf } from '../../traffic-gen/capture';
import { bob, host } from '../../traffic-gen/hosts';
import { conform, fileOf, targetFile } from '../targets/targets.fixture';
import { readFrames } from './frames';

const ALL_PASS = { 'capture/adjacent': 'pass', 'capture/end-systems': 'pass', 'capture/five-tuple': 'pass' };

const meterWith = (flags, profile = {}) =>
  targetFile({
    kind: 'command',
    command: [process.execPath, main, 'meter', '--listen', '127.0.0.1:{port}', '--read', '-', ...flags],
    feed: 'stdin',
    startSeconds: 50,
    profile,
  });

describeWith(['tshark', 'shared', ...wireNeeds], 'conform --capture', () => {
  const crowd = Array.from({ length: 300 }, (_, i) => udp(host(`198.18.${i >> 8}.${i & 255}`), bob));

  test('holds the meter to tshark on a wire, and says what it left out', async () => {
    const { verdicts, report } = await conform('netns', '--capture', shared('captures', 'ipfixprobe-mixed.pcap'));
    expect(verdicts).toEqual(ALL_PASS);
    expect(report.cases[2].notes.join()).toMatch(/\d+ of \d+ frames were left out: the RFCs leave open/);
    expect(report.conclusion.status).toBe('notEstablished');
  });

  test('takes more flows than the meter holds', async () => {
    const { verdicts } = await conform(
      meterWith(['--max-flows', '200']),
      '--capture',
      fileOf(captureOf(crowd), 'pcap'),
    );
    expect(verdicts).toEqual(ALL_PASS);
  });

  test('fails a meter that counts other octets than it should', async () => {
    const target = meterWith(['--octets', 'ip'], { octets: 'frame' });
    const { status, report } = await conform(target, '--capture', fileOf(captureOf(crowd), 'pcap'), '--bail');
    expect(report.cases).toMatchObject([{ verdict: 'fail', again: expect.stringContaining('--capture') }]);
    expect(status).toBe(1);
  });

  test.each([
    [() => shared('captures', 'pcpp-raw_ip.pcap'), 'no capture of Ethernet frames'],
    [() => fileOf(captureOf([]), 'pcap'), 'holds no packet'],
    [() => fileOf('Dear meter,\n', 'pcap'), "isn't a capture file"],
    [() => 'no such.pcap', "doesn't exist"],
  ])('refuses what it cannot replay (%#)', (path, message) => expect(readFrames(path())).rejects.toThrow(message));
});
