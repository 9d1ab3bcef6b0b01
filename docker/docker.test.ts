// These need a Docker engine of their own, as `.ci/docker.sh` starts one: see docs/docker.md.
import { join } from 'node:path';
import { freePort } from '../conformance/targets/reach';
import {
  casesFile,
  conform,
  conformCommand,
  folder,
  outcomeOf,
  stuckRun,
  targetFile,
  TEN_PACKETS,
} from '../conformance/targets/targets.fixture';
import { eventually, meterkit, run } from '../testing/cli';
import { describeWith } from '../testing/needs';

jest.setTimeout(300_000);

const docker = async (...args: string[]) => (await run('docker', args)).stdout.trim();
const containers = () => docker('ps', '--all', '--filter', 'name=meterkit-', '--format', '{{.Names}}');

test('a DOCKER_HOST that does not answer is named, and no other engine is tried', async () => {
  const DOCKER_HOST = `unix://${join(folder, 'none.sock')}`;
  const { status, stderr } = await outcomeOf(conformCommand('container'), { DOCKER_HOST });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`meterkit: no Docker engine at ${DOCKER_HOST}`)]);
});

const engine = { name: 'the engine of .ci/docker.sh', met: process.env.METERKIT_BASE_IMAGE === 'meterkit-ci/base' };

describeWith([engine, 'docker', 'docker-compose'], 'in containers', () => {
  afterEach(() => eventually(async () => expect(await containers()).toBe('')));

  test('ten packets count as exactly ten', async () => {
    const { report } = await conform('container', '--cases', casesFile({ ten: TEN_PACKETS }), '--run', 'own');
    expect(report.cases).toMatchObject([{ verdict: 'pass', notes: ['10'] }]);
  });

  test.each(['SIGINT', 'SIGKILL'] as const)('no container outlives a run that ends with %s', async (signal) => {
    const end = await stuckRun('container');
    expect((await containers()).split('\n')).toHaveLength(2);
    await end(signal);
    if (signal === 'SIGINT') expect(await containers()).toBe('');
  });

  test("a third party's image is run as its file says, and its last words are shown", async () => {
    const [image] = (await docker('images', 'meterkit/meter', '--format', '{{.Repository}}:{{.Tag}}')).split('\n');
    const environment = { METERKIT_COMMUNITY: 'reading', METERKIT_WRITE_COMMUNITY: 'private' };
    const file = (command) =>
      targetFile({ kind: 'container', image, port: 2161, environment, command, startSeconds: 60 });
    const right = await conform(
      file(['--listen', '0.0.0.0:{port}', '--interface', '{interface}']),
      '--run',
      'matching/reply*',
    );
    expect([right.status, right.report.summary.skip]).toEqual([0, 0]);
    const wrong = await conform(file(['--interface', 'eth9']));
    expect(wrong.stderr).toMatch(
      /acme did not start: the meter's container exited with status 2; it last wrote:\n.*eth9/,
    );
  });

  test('an exporter in a container is collected from', async () => {
    const [image] = (await docker('images', 'meterkit/meter', '--format', '{{.Repository}}:{{.Tag}}')).split('\n');
    const command = ['--interface', '{interface}', '--export', 'ipfix://127.0.0.1:{port}', '--idle-timeout', '1'];
    const environment = { METERKIT_COMMUNITY: 'reading', METERKIT_WRITE_COMMUNITY: 'writing' };
    const settings = { kind: 'container', image, command, environment, snmp: undefined, startSeconds: 60 };
    const { verdicts } = await conform(
      targetFile({ ...settings, export: { idleSeconds: 1 } }),
      '--run',
      'export/direction',
    );
    expect(verdicts).toEqual({ 'export/direction': 'pass' });
  });

  test('the lab comes up healthy, meters, collects and shows its traffic, and has no root', async () => {
    const PORT = String(await freePort());
    const compose = (...args: string[]) =>
      run('docker-compose', ['-p', 'lab', '-f', join(__dirname, 'compose.yaml'), ...args], {
        env: { ...process.env, PORT, VIEW_PORT: PORT, INTERVAL: '1' },
      });
    try {
      expect(await compose('up', '--build', '--detach')).toMatchObject({ status: 0 });
      const meter = (await compose('ps', '-q', 'meter')).stdout.trim();
      const health = () => docker('inspect', '--format', '{{.State.Health.Status}}', meter);
      await eventually(async () => expect(await health()).toBe('healthy'), 100_000);
      expect((await meterkit(['status', `127.0.0.1:${PORT}`])).stdout).toMatch(/five-tuple/);
      const { stdout } = await meterkit([
        'collect',
        `127.0.0.1:${PORT}`,
        '--rules',
        'protocol',
        '--interval',
        '2',
        '--times',
        '2',
        '--format',
        'ndjson',
      ]);
      expect(stdout).toMatch(/"toPDUs":[1-9]/);
      await eventually(async () => {
        expect(await (await fetch(`http://127.0.0.1:${PORT}/state`)).text()).toContain('tcp/443 https');
        const report = await compose('exec', '-T', 'manager', 'meterkit', 'flows', 'report', '/tmp/lab.flows');
        expect(report.stdout).toContain('tcp/443 https');
      }, 100_000);
      const states = await docker('exec', meter, 'sh', '-c', 'grep -hE "^(Uid|CapEff)" /proc/[0-9]*/status | sort -u');
      expect(states.replace(/\s+/g, ' ')).toBe(
        'CapEff: 0000000000000000 CapEff: 0000000000002000 Uid: 65534 65534 65534 65534',
      );
    } finally {
      await compose('down', '--volumes', '--timeout', '1');
    }
  });
});
