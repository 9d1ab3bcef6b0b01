// One-way records, matrices and anonymised files, through the commands.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, meterkit, scratchFolder, spawnMeter } from '../testing/cli';
import { arp, fragments, tcp, udp } from '../traffic-gen/builders';
import { captureHeader, captureOf, captureRecords, USUAL_START } from '../traffic-gen/capture';
import { alice, alice6, bob, bob6, carol, dave, host } from '../traffic-gen/hosts';

const folder = scratchFolder();

function saved(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

async function csv(input, ...flags) {
  const { stdout, stderr } = await meterkit(['count', '-', '--format', 'csv', ...flags], { input });
  expect(stderr).toBe('');
  return stdout.trim().split('\n');
}

const START = USUAL_START / 1000;
const sentAt = (milliseconds, packet) => captureRecords([packet], { start: USUAL_START + 1000 * milliseconds });
const routes = saved('routes', '198.18.0.0/15 64500\n198.18.1.0/25 64501\n');

test('one-way records end after 64 s of silence, and at the age of an hour', async () => {
  const steady = Array.from({ length: 61 }, (_, minute) => sentAt(200_000 + 60_000 * minute, udp(carol, dave)));
  const early = [0, 64_000, 128_001].map((time) => sentAt(time, udp(alice, bob)));
  const input = Buffer.concat([captureHeader(), ...early, sentAt(128_002, udp(bob, alice)), ...steady]);
  const fields = 'sourcePeerAddress,toPDUs,toOctets,startTime,endTime,endReason';
  expect(await csv(input, '--one-way', '--rules', 'five-tuple', '--fields', fields)).toEqual([
    fields,
    `198.18.0.1,2,148,${START},${START + 64_000},idle`,
    `198.18.1.3,60,4440,${START + 200_000},${START + 3_740_000},active`,
    `198.18.0.1,1,74,${START + 128_001},${START + 128_001},idle`,
    `198.18.0.2,1,74,${START + 128_002},${START + 128_002},idle`,
    `198.18.1.3,1,74,${START + 3_800_000},${START + 3_800_000},forced`,
  ]);
});

test("a record has its first packet's ToS and all its TCP flags, and none from padding or a later fragment", async () => {
  const IP_HEADER_AT = 16 + 14;
  const marked = (packet, ...octets) =>
    Buffer.from(sentAt(0, packet)).fill(Buffer.of(...octets), IP_HEADER_AT, IP_HEADER_AT + 2);
  const input = Buffer.concat([
    captureHeader(),
    marked(tcp(alice, bob, { flags: ['syn'] }), 0x45, 0xb8),
    marked(tcp(alice, bob, { flags: ['fin', 'ack'], payload: 0 }), 0x45, 0x04),
    marked(tcp(alice6, bob6, { flags: ['rst'] }), 0x62, 0x9f),
    sentAt(0, fragments(tcp(alice, carol, { payload: Buffer.alloc(60, 0xff) }), 40)[1]),
    sentAt(0, udp(alice, bob, { payload: Buffer.alloc(40, 0xff) })),
    sentAt(0, arp(alice, bob)),
  ]);
  const { stdout } = await meterkit(['count', '-', '--one-way', '--octets', 'ip', '--format', 'ndjson'], { input });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { tos: 0xb8, tcpFlags: 0x13, sourceInterface: 1, destTransAddress: bob.port, toOctets: 112 },
    { tos: 0x29, tcpFlags: 0x04, sourcePeerAddress: '2001:db8::1' },
    { sourceTransType: 6, tcpFlags: 0 },
    { sourceTransType: 17, tcpFlags: 0 },
  ]);
});

const traffic = captureOf([udp(alice, carol), udp(dave, carol), udp(carol, bob)]);

test('without rules, the fields are the key', async () => {
  expect(await csv(traffic, '--one-way', '--routes', routes, '--fields', 'destASN,toPDUs')).toEqual([
    'destASN,toPDUs',
    '64501,2',
    '64500,1',
  ]);
});

test('routes that a collector downloads rules for reach its file, and make the matrices of a report', async () => {
  const meter = await spawnMeter(['--read', '-', '--routes', routes]);
  const file = join(folder, 'nets.flows');
  const collect = () =>
    meterkit(['collect', `127.0.0.1:${meter.port}`, '-r', 'net-matrix', '--times', '1', '-o', file]);
  expect(await collect()).toMatchObject({ status: 0 });
  meter.child.stdin.end(traffic);
  await eventually(() => expect(meter.stderr()).toContain('has ended'));
  expect(await collect()).toMatchObject({ status: 0 });
  await meter.stop();
  const { stdout } = await meterkit(['flows', 'report', file, '--format', 'csv']);
  expect(stdout).toMatch(/as-matrix,.*AS64500,AS64501/);
  expect(stdout).toMatch(/network-matrix,.*198\.18\.1\.0\/25,198\.18\.0\.0\/15/);
});

describe('anonymisation', () => {
  // The key and the addresses of the sample that Crypto-PAn's authors published.
  const key = saved('key', '1522178d33a4cf80130a5b1649907d10d8988f837979652762574c2d2a842202\r\n');
  const capture = saved('two.pcap', captureOf([udp(host('128.11.68.132'), host('129.118.74.4'))]));
  const rules = saved(
    'half.srl',
    'save SourcePeerType; save SourcePeerAddress; save DestPeerAddress/16; save SourceAdjacentAddress; count;',
  );
  const ORIGINALS = /128\.11\.|129\.118\.|80-0B-44/;

  test.each(['table', 'csv', 'ndjson', 'flows'])(
    'count --format %s keeps a network within its mask',
    async (format) => {
      const { stdout } = await meterkit(['count', capture, '--rules', rules, '--anonymise', key, '--format', format]);
      expect(stdout).toMatch(/135\.242\.180\.132\b.*134\.136\.0\.0\b/);
      expect(stdout).not.toMatch(ORIGINALS);
    },
  );

  test('collect writes the same addresses', async () => {
    const meter = await spawnMeter(['--read', capture, '--rules', rules]);
    await eventually(() => expect(meter.stderr()).toContain('has ended'));
    const { stdout } = await meterkit(['collect', `127.0.0.1:${meter.port}`, '--times', '1', '--anonymise', key]);
    await meter.stop();
    expect(stdout).toContain(' 135.242.180.132 134.136.0.0 ');
    expect(stdout).not.toMatch(ORIGINALS);
  });

  test('a file that is no key is refused, and not shown', async () => {
    const { status, stderr } = await meterkit(['count', capture, '--anonymise', saved('short', 'maple syrup\n')]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/short is no key.*openssl rand -hex 32/)]);
    expect(stderr).not.toContain('maple');
  });
});
