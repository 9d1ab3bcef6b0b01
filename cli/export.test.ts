// The export as tshark and nfcapd read it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { countCaptures } from '../meter/count';
import { configuredMeter, freePort } from '../meter/net-snmp.fixture';
import { eventually, meterkit, run, scratchFolder } from '../testing/cli';
import { describeWith, shared } from '../testing/needs';
import { tcp, times, udp } from '../traffic-gen/builders';
import { captureOf } from '../traffic-gen/capture';
import { alice, alice6, at, bob, carol, carol6 } from '../traffic-gen/hosts';
import { exportSink } from './count-sinks';
import { routerOf } from './router-setup';

const folder = scratchFolder();

function saved(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** For each message, each field's values. */
async function tshark(path, ...names) {
  const { stdout } = await run('tshark', ['-r', path, '-Tfields', ...names.map((name) => `-e${name}`)]);
  const lines = stdout.split('\n').slice(0, -1);
  return lines.map((line) => line.split('\t').map((cell) => (cell === '' ? [] : cell.split(','))));
}

const total = (numbers) => numbers.reduce((sum, number) => sum + Number(number), 0);

describeWith(['shared', 'tshark'], 'tshark', () => {
  test.each([false, true])(
    "finds each real capture's IP packets and octets, in sequence (one-way: %s)",
    async (oneWay) => {
      const captures = readdirSync(shared('captures')).filter((name) => name.includes('.pcap'));
      const exports = [];
      for (const [observationDomain, capture] of captures.entries()) {
        const settings = { export: join(folder, 'one.ipfix'), oneWay, observationDomain };
        const { ruleSets, exporting } = await routerOf(settings, [], true);
        const { follow } = await exportSink(exporting);
        const options = { ruleSet: ruleSets[0], ruleSetNumber: 2, octets: 'frame', warn: () => {}, follow };
        await countCaptures([shared('captures', capture)], options);
        exports.push(readFileSync(settings.export));
      }
      const all = saved('all.ipfix', Buffer.concat(exports));
      const messages = await tshark(all, 'cflow.od_id', 'cflow.packets', 'cflow.octets', '_ws.expert.message');
      expect(messages.flatMap(([, , , remarks]) => remarks)).toEqual([]);
      for (const [domain, capture] of captures.entries()) {
        const rows = readFileSync(shared('captures', 'expected', `${capture}.csv`), 'utf8')
          .trim()
          .split('\n')
          .slice(1);
        const expected = (...columns) => total(rows.flatMap((row) => columns.map((column) => row.split(',')[column])));
        const found = (field) =>
          total(messages.flatMap((message) => (+message[0][0] === domain ? message[field] : [])));
        expect([capture, found(1), found(2)]).toEqual([capture, expected(6, 8), expected(10, 11)]);
      }
    },
  );

  test('reads the fields that were picked, and each AS path before the records that use it', async () => {
    const dump = (prefix, path) => `TABLE_DUMP2|1|B|192.0.2.1|1|${prefix}|${path}|IGP\n`;
    const routes = saved('rib', dump('198.18.0.0/24', '64496 64500') + dump('198.18.1.0/24', '64497 64501'));
    const path = join(folder, 'picked.ipfix');
    const fields = 'sourceASN,destASN,sourcePeerAS,destPeerAS,destPath,frameOctets';
    const input = captureOf([udp(alice, carol), udp(at(alice, 5), carol)]);
    await meterkit(['count', '-', '--routes', routes, '--fields', fields, '--export', path], { input });
    const names = ['srcas', 'dstas', 'peer_srcas', 'peer_dstas', 'layer2_octet_delta_count'];
    const messages = await tshark(
      path,
      ...[...names, 'enterprise_private_entry', 'srcaddr'].map((name) => `cflow.${name}`),
    );
    const paths = ['00000002', Buffer.from('64497 64501').toString('hex'), '00000002'];
    expect(messages[2]).toEqual([['64500'], ['64501'], ['64496'], ['64497'], ['148'], paths, []]);
  });

  test('reads how each kind of sampling was done', async () => {
    const input = captureOf(times(2000, udp(alice, bob)));
    const exported = (method) =>
      meterkit(['count', '-', '--export', '-', '--sample-rate', '10', '--sampling', method], { input });
    const exports = await Promise.all(['random', 'bursts', 'flows'].map(exported));
    const names = ['interval', 'size', 'population', 'packet_interval', 'packet_space'].map(
      (name) => `cflow.sampling_${name}`,
    );
    const read = ({ octets }, i) =>
      tshark(saved(`sampled ${i}`, octets), ...names, 'cflow.selector_algorithm', 'cflow.flow_selector_algorithm');
    const firstMessages = (await Promise.all(exports.map(read))).map(([first]) => first.join(' '));
    expect(firstMessages).toEqual(['10 1 10   3 ', '10   100 900 1 ', '10 1 10    3']);
  });
});

describeWith(['nfcapd', 'nfdump', 'nfanon'], 'nfcapd', () => {
  const packets = [
    ...[
      tcp(alice, carol, { flags: ['syn'] }),
      tcp(alice, carol, { flags: ['ack'] }),
      tcp(carol, alice, { flags: ['rst'] }),
    ],
    ...times(5, udp(alice6, carol6)),
  ];
  const input = captureOf(packets);
  let runs = 0;

  /** Gives the file that nfcapd made of what `send` exported. */
  async function collected(send) {
    const [port, into] = [await freePort(), join(folder, `nfcapd ${++runs}`)];
    mkdirSync(into);
    const nfcapd = spawn('nfcapd', ['-b', '127.0.0.1', '-p', `${port}`, '-w', into, '-t', '86400', '-B', '4000000']);
    const closed = once(nfcapd, 'close');
    let log = '';
    nfcapd.stderr.on('data', (chunk) => (log += chunk));
    const socket = new RegExp(`0100007F:${port.toString(16).padStart(4, '0')} \\S+ \\S+ \\w+:0+ `, 'i');
    try {
      await eventually(() => expect(log).toContain('Startup'));
      await send(`ipfix://127.0.0.1:${port}`);
      // Until it has emptied its socket, and waits for more.
      await eventually(() => expect(readFileSync('/proc/net/udp', 'utf8')).toMatch(socket));
      await eventually(() => expect(readFileSync(`/proc/${nfcapd.pid}/stat`, 'utf8')).toContain(') S '));
    } finally {
      nfcapd.kill();
      await closed;
    }
    expect(log).toContain('Sequence Errors: 0, Bad Packets: 0');
    return join(into, readdirSync(into)[0]);
  }

  async function dump(file, format) {
    const { stdout } = await run('nfdump', ['-r', file, '-q', '-N', '-6', '-o', `fmt:${format}`], {
      env: { ...process.env, TZ: 'UTC' },
    });
    return stdout
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).join(' '));
  }

  const counting =
    (capture, ...flags) =>
    async (to) =>
      expect(await meterkit(['count', '-', '--export', to, ...flags], { input: capture })).toMatchObject({
        status: 0,
        stdout: '',
      });

  test("takes a running meter's two-way records, which it sends as it stops", async () => {
    const routes = saved('pfx2as', '198.18.0.0/15 64500\n2001:db8::/32 4200000000\n');
    const file = await collected(async (to) => {
      const meter = await configuredMeter({ export: to, routes }, '--read', '-');
      meter.child.stdin.end(input);
      await eventually(() => expect(meter.stderr()).toContain('has ended'));
      await meter.stop();
    });
    expect(await dump(file, '%sa %da %sp %pr %ipkt %ibyt %opkt %obyt %in %smk %sas')).toEqual([
      '198.18.0.1 198.18.1.3 40001 6 2 144 1 72 1 15 64500',
      '2001:db8::1 2001:db8:1::3 40001 17 5 400 0 0 1 32 4200000000',
    ]);
  });

  test('takes one-way records with their times and flags, and nfanon anonymises them as we do', async () => {
    const plain = await collected(counting(input, '--one-way'));
    expect(await dump(plain, '%ts %te %flg')).toEqual([
      '2020-01-01 00:00:00.000 2020-01-01 00:00:00.001 ...A..S.',
      '2020-01-01 00:00:00.002 2020-01-01 00:00:00.002 .....R..',
      '2020-01-01 00:00:00.003 2020-01-01 00:00:00.007 ........',
    ]);
    const key = 'thirty-two characters of secrets';
    const ours = await collected(counting(input, '--one-way', '--anonymise', saved('key', `${key}\n`)));
    await run('nfanon', ['-q', '-K', key, '-r', plain, '-w', join(folder, 'theirs')]);
    // IPv4 only: nfanon 1.7.1 does not preserve IPv6 prefixes.
    const ipv4In = async (file) => (await dump(file, '%sa %da')).slice(0, 2);
    expect(await ipv4In(ours)).toEqual(await ipv4In(join(folder, 'theirs')));
  });
});

test.each([
  [['--export', saved('day.pcap', captureOf([]))], /holds something other than IPFIX/],
  [['--export', '127.0.0.1:4739'], /write ipfix:\/\/HOST:PORT/],
  [['--export', '/dev/full'], /1 record could not be exported/],
])('count %j fails with the cause', async (flags, message) => {
  const failed = await meterkit(['count', '-', ...flags], { input: captureOf([udp(alice, bob)]) });
  expect(failed).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test.each([
  [{ oneWay: true, fields: ['sourceAS'] }, /did you mean "?sourceASN/],
  [{ oneWay: true, fields: ['destasn'] }, /destASN needs a routing table/],
  [{ idleTimeout: 5 }, /--idle-timeout does nothing without --export or --one-way/],
  [{ burst: 5 }, /--burst does nothing without --sampling bursts/],
])('%j is refused', (settings, message) => expect(routerOf(settings, [], true)).rejects.toThrow(message));
