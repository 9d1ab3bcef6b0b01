import { join } from 'node:path';
import softflowd from '../../examples/targets/softflowd.json';
import { main, run } from '../../testing/cli';
import { describeWith } from '../../testing/needs';
import { wireNeeds } from '../../testing/wire';
import { Namespace } from './namespace';
import { conform, conformCommand, folder, outcomeOf, targetFile } from './targets.fixture';

const exporterFile = (settings) => targetFile({ snmp: undefined, startSeconds: 50, ...settings });
const onStdin = (command, settings = {}) =>
  exporterFile({ kind: 'command', feed: 'stdin', command, export: { idleSeconds: 1 }, ...settings });

test('an exporter on standard input is judged, and its stored report opens again', async () => {
  const options = ['--listen', '127.0.0.1:0', '--read', '-', '--idle-timeout', '1', '--one-way'];
  const target = onStdin([process.execPath, main, 'meter', ...options, '--export', 'ipfix://127.0.0.1:{port}']);
  const path = join(folder, 'report.json');
  await run(process.execPath, [main, 'conform', '--target', target, '--run', 'export/direction', '--json', path]);
  const { status, stdout } = await run(process.execPath, [main, 'report', path]);
  expect(stdout).toMatch(
    /records +one-way[^]*1 pass\nThe IPFIX export is not shown to be right.*\nRFC 2720 was not checked/,
  );
  expect(status).toBe(0);
});

test.each([
  [
    'sends nothing',
    'cat >/dev/null',
    /does not export: no record of the kit's marker came .* check where it exports to/,
  ],
  ['ends', 'echo no licence >&2', /does not export: the meter exited with status 0; it last wrote:\n {2}no licence/],
])('an exporter that %s gets one message', async (_, script, message) => {
  const { status, stderr } = await conform(
    onStdin(['sh', '-c', script, '{port}'], { startSeconds: 1, export: { idleSeconds: 0 } }),
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

describeWith([...wireNeeds, 'softflowd', 'tshark'], 'softflowd', () => {
  test('its three faults in counting are found, each with a few packets, and tshark sees them too', async () => {
    const evidence = join(folder, 'evidence');
    const ids = ['padding', 'two-vlan-tags', 'ipv6-fragments'].flatMap((name) => ['--run', `export/${name}`]);
    const { status } = await run(process.execPath, [
      main,
      'conform',
      '--target',
      'softflowd',
      '--jobs',
      '1',
      '--evidence',
      evidence,
      ...ids,
    ]);
    expect(status).toBe(1);

    async function tshark(name, file, ...fields) {
      const args = ['-n', '-r', join(evidence, 'export', name, file), '-T', 'json', '-o', 'ipv6.defragment:FALSE'];
      const { stdout } = await run('tshark', [...args, ...fields.flatMap((field) => ['-e', field])]);
      const frames = JSON.parse(stdout).map((frame) => frame._source.layers);
      return fields.map((field) => frames.flatMap((frame) => frame[field] ?? []));
    }
    /** A field of the records from one address. */
    async function exported(name, source, field) {
      const isV6 = source.includes(':');
      const [versions, addresses, values] = await tshark(
        name,
        'export.pcap',
        'cflow.ip_version',
        isV6 ? 'cflow.srcaddrv6' : 'cflow.srcaddr',
        field,
      );
      return values.filter((_, i) => versions[i] === (isV6 ? '6' : '4')).filter((_, i) => addresses[i] === source);
    }

    expect(await tshark('padding', 'traffic.pcap', 'ip.len')).toEqual([['40', '29']]);
    expect((await exported('padding', '198.18.0.1', 'cflow.octets')).slice(-2)).toEqual(['46', '46']);
    expect(await tshark('two-vlan-tags', 'traffic.pcap', 'udp.dstport')).toEqual([['40002', '40002', '40002']]);
    expect((await exported('two-vlan-tags', '198.18.0.1', 'cflow.packets')).at(-1)).toBe('2');
    expect(await tshark('ipv6-fragments', 'traffic.pcap', 'ipv6.fraghdr.nxt')).toEqual([['17', '17', '17']]);
    expect(await exported('ipv6-fragments', '2001:db8::1', 'cflow.protocol')).toContain('0');
  });

  test.each([
    ['5', 'netflow5'],
    ['9', 'netflow9'],
  ])('is collected from as a remote exporter, in NetFlow v%s', async (version, protocol) => {
    const namespace = await Namespace.open();
    try {
      const control = join(folder, `control ${version}`);
      const files = ['-c', control, '-p', join(folder, 'pid')];
      namespace.start([
        'softflowd',
        '-d',
        '-i',
        'meter0',
        '-n',
        '127.0.0.1:2055',
        '-v',
        version,
        '-B',
        '33554432',
        ...files,
      ]);
      const exports = {
        listen: '127.0.0.1:2055',
        flush: ['softflowctl', '-c', control, 'expire-all'],
        filler: softflowd.export.filler,
      };
      const target = exporterFile({ kind: 'remote', replayInterface: 'replay0', export: exports });
      const { report } = await outcomeOf(
        namespace.inside(conformCommand(target, '--run', 'export/direction*', '--run', 'export/times')),
      );
      expect(report.profile.exporter.protocol).toBe(protocol);
      expect(report.summary.pass).toBe(3);
    } finally {
      await namespace.close();
    }
  });
});
