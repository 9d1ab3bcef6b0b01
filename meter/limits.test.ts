// What a manager, a sender or a capture can ask of the meter, and what happens past that.
import { createSocket } from 'node:dgram';
import { gzipSync } from 'node:zlib';
import { assign, instance } from '../manager/snmp/binding';
import { SnmpClient } from '../manager/snmp/client';
import { hostMib } from '../mib/host-mib';
import { meterMib as mib } from '../mib/meter-mib';
import { RowStatus } from '../mib/smi';
import { eventually, meterkit, spawnMeter } from '../testing/cli';
import { times, udp } from '../traffic-gen/builders';
import { captureHeader, captureOf, captureRecords } from '../traffic-gen/capture';
import { alice, at, bob } from '../traffic-gen/hosts';
import { PduType } from './agent/pdu';
import { bench, messageOf, responseIn } from './bench.fixture';
import { filesIn } from './capture/files.fixture';

const UPTIME = instance(hostMib.sysUpTime, 0);
const SMALL_HEAP = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=48' } };
const conversations = (count) => Array.from({ length: count }, (_, i) => udp(at(alice, 1 + i), bob));

describe('a request', () => {
  test('has up to 2048 bindings; past that a GetBulk is cut short, and the others are tooBig', () => {
    const { ask } = bench();
    expect(ask(PduType.Get, new Array(2048).fill(UPTIME)).bindings).toHaveLength(2048);
    expect(ask(PduType.Get, new Array(2049).fill(UPTIME))).toMatchObject({ status: 'tooBig', bindings: [] });
    expect(ask(PduType.GetBulk, new Array(2049).fill(hostMib.sysUpTime.oid), [0, 9]).bindings).toHaveLength(2048);
  });

  test.each([484, 65507])('for two thousand million repetitions fills a message of %i octets', async (maxMessage) => {
    const meter = bench({ maxMessage, maxFlows: 1000 });
    await meter.send(conversations(200));
    const answer = meter.agent.receive(
      messageOf('private', PduType.GetBulk, [[1, 3, 6, 1, 2, 1, 40]], [0, 2 ** 31 - 1]),
    );
    expect(responseIn(answer).status).toBe('noError');
    expect(maxMessage - answer.length).toBeGreaterThanOrEqual(0);
    expect(maxMessage - answer.length).toBeLessThan(64);
  });

  test('has OIDs of up to 128 sub-identifiers, and no nesting beyond that of SNMP', () => {
    const meter = bench();
    const get = (length) => meter.agent.receive(messageOf('private', PduType.Get, [new Array(length).fill(1)]));
    const sequence = (length) => [0x30, 0x82, length >> 8, length & 0xff];
    const nested = Array.from({ length: 16_000 }, (_, depth) => sequence(4 * (15_999 - depth)));
    expect(get(128)).toBeDefined();
    expect([get(129), meter.agent.receive(Buffer.from(nested.flat()))]).toEqual([undefined, undefined]);
    expect(meter.get(hostMib.snmpInASNParseErrs)).toBe(2);
  });
});

describe('a manager', () => {
  const create = (status, row) => assign(status, row, RowStatus.createAndWait);

  test('makes rule sets up to number 255, of up to 65,535 rules, and 500,000 in all', () => {
    const { set } = bench({ rules: [] });
    const sized = (row, size) => set(create(mib.flowRuleInfoStatus, row), assign(mib.flowRuleInfoSize, row, size));
    expect([sized(256, 1), sized(255, 65_536), sized(255, 2 ** 31 - 1)]).toEqual([
      'noCreation',
      'wrongValue',
      'wrongValue',
    ]);
    for (let row = 2; row < 9; row++) expect(sized(row, 65_535)).toBe('noError');
    const left = 500_000 - 7 * 65_535 - 2;
    expect([sized(255, left + 1), sized(255, left)]).toEqual(['resourceUnavailable', 'noError']);
  });

  test.each(['flowManagerStatus', 'flowReaderStatus'])('makes up to 1024 rows with %s', (column) => {
    const { set, walk } = bench({ rules: [] });
    const room = 1024 - walk(mib[column].oid).length;
    expect(set(...Array.from({ length: room }, (_, i) => create(mib[column], 2 + i)))).toBe('noError');
    expect(set(create(mib[column], 5000))).toBe('resourceUnavailable');
  });
});

test.each([
  ['jumps to itself', 'again: Null & 0 = 0: Goto, again;'],
  ['calls itself', 'again: Null & 0 = 0: Gosub, again;'],
  ['pushes for ever', 'again: SourcePeerType & 255 = 1: PushPktTo, again;'],
])('a rule set that %s loses its packets, and the other tasks count on', async (_, looping) => {
  const meter = bench({ rules: [looping, 'five-tuple'] });
  await meter.send(times(5, udp(alice, bob)));
  expect(meter.get(mib.flowInterfaceLostPackets, 1)).toBe(5);
  expect([meter.column(mib.flowDataToPDUs, 2), meter.column(mib.flowDataToPDUs, 3)]).toEqual([[], [5n]]);
});

test('while one sender floods it with the largest GetBulks, the meter counts and answers another', async () => {
  const meter = await spawnMeter(['--read', '-', '--rules', 'five-tuple'], undefined, SMALL_HEAP);
  const client = await SnmpClient.connect({
    endpoint: { host: '127.0.0.1', port: meter.port },
    credentials: { version: '2c', community: 'private' },
  });
  const counted = (packets) =>
    eventually(async () => expect(await client.get(mib.flowDataToPDUs, [1, 0, 1])).toBe(BigInt(packets)));
  meter.child.stdin.write(captureOf(conversations(1000)));
  await counted(1000);

  const request = messageOf('public', PduType.GetBulk, [mib.flowDataSourceInterface.oid], [0, 2 ** 31 - 1]);
  const flooder = createSocket('udp4');
  let [sent, answered] = [0, 0];
  flooder.on('message', () => answered++);
  const flood = setInterval(() => {
    for (let i = 0; i < 20 && sent < 200_000; i++, sent++) flooder.send(request, meter.port, '127.0.0.1');
  }, 5);
  try {
    await eventually(() => expect(sent - answered).toBeGreaterThan(1000));
    for (let round = 2; round <= 4; round++) {
      meter.child.stdin.write(captureRecords(conversations(1000)));
      await counted(1000 * round);
    }
    expect(answered).toBeGreaterThan(0);
    expect(await client.get(mib.flowInterfaceLostPackets, 1)).toBe(0);
  } finally {
    clearInterval(flood);
    flooder.close();
    client.close();
    await meter.stop();
  }
});

describe('with a heap of 48 MiB', () => {
  const { section, describe: described, packet, u32 } = filesIn('LE');
  const frame = Buffer.alloc(60);

  test.each([
    ['a pcap record of 4 GiB', [captureOf([udp(alice, bob)]), u32(0, 0, 2 ** 32 - 1, 0)], /the limit is 1048576/],
    ['a pcapng block of 4 GiB', [section(), described(), packet(frame), u32(6, 2 ** 32 - 4, 0)], /a block claims/],
  ])('%s ends the capture', async (_, parts, warning) => {
    const { status, stderr } = await meterkit(['count', '-'], { ...SMALL_HEAP, input: Buffer.concat(parts) });
    expect([status, stderr]).toEqual([0, expect.stringMatching(warning)]);
    expect(stderr).toContain('1 packet');
  });

  test('gzip that inflates to 200 MB is read as a stream', async () => {
    const record = gzipSync(Buffer.concat([u32(0, 0, 1e6, 1e6), Buffer.alloc(1e6)]));
    const input = Buffer.concat([gzipSync(captureHeader()), ...new Array(200).fill(record)]);
    expect((await meterkit(['count', '-'], { ...SMALL_HEAP, input })).stderr).toContain('200000000 frame octets');
  });

  test.each([
    ['--config', /larger than the limit of 4 MiB/],
    ['--rules', /larger than the limit of \d+ MiB/],
    ['--read', /is not a capture/],
  ])('%s of a file that never ends is refused', async (flag, message) => {
    const refused = await meterkit(['meter', '--listen', '127.0.0.1:0', flag, '/dev/zero'], SMALL_HEAP);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
