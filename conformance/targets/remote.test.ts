import { spawn } from 'node:child_process';
import { SnmpClient } from '../../manager/snmp/client';
import { controlTables, Rows } from '../../manager/rows';
import { assign, textOf } from '../../manager/snmp/binding';
import { readTable } from '../../manager/snmp/table';
import { meterMib as mib } from '../../mib/meter-mib';
import { killAll, main, run, spawnMeter } from '../../testing/cli';
import { describeWith } from '../../testing/needs';
import { wireNeeds } from '../../testing/wire';
import { udp } from '../../traffic-gen/builders';
import { captureOf } from '../../traffic-gen/capture';
import { host } from '../../traffic-gen/hosts';
import { runTool } from '../../traffic-gen/replay/launch';
import { Namespace } from './namespace';
import { freePort } from './reach';
import { casesFile, conform, conformCommand, fileOf, folder, outcomeOf, stuckRun, targetFile } from './targets.fixture';

const remote = (port, settings = {}) =>
  targetFile({ kind: 'remote', address: `127.0.0.1:${port}`, startSeconds: 50, ...settings });

describe('a meter in service', () => {
  let meter, client;
  beforeEach(async () => {
    meter = await spawnMeter(['--rules', 'five-tuple']);
    const credentials = { version: '2c', community: 'private' } as const;
    client = await SnmpClient.connect({ endpoint: { host: '127.0.0.1', port: meter.port }, credentials });
    const number = await new Rows(client, 'meterkit collect').createAndWait(controlTables.ruleSet);
    await client.set(assign(mib.flowRuleInfoOwner, number, 'meterkit collect'), assign(mib.flowFloodMark, 0, 77));
  });
  afterEach(async () => {
    client.close();
    await meter.stop();
  });

  async function state() {
    const owners = [];
    for (const { owner, status } of Object.values(controlTables)) {
      for (const [number, row] of await readTable(client, { owner, status })) {
        owners.push([number, textOf(row.owner), row.status]);
      }
    }
    return {
      owners,
      floodMark: await client.get(mib.flowFloodMark),
      idle: await client.get(mib.flowInactivityTimeout),
    };
  }

  test('is left as it was, and is not disturbed unless its file allows it', async () => {
    const before = await state();
    const { status, report } = await conform(remote(meter.port), '--run', 'tasks', '--run', 'snmp', '--run', 'flood');
    expect(status).toBe(0);
    expect(report.summary.pass).toBeGreaterThan(20);
    const reasons = report.cases.map(({ message }) => message);
    expect(reasons).toContain('it would disturb a meter in service');
    expect(reasons).toContain('the target has no way to receive traffic');
    expect(await state()).toEqual(before);
  });

  test("is rid of a killed run's rows and settings by the next run", async () => {
    const before = await state();
    const target = remote(meter.port, { mayDisturb: true });
    const deed = `await fixture.meter.removeOtherTasks();
      await fixture.meter.register(await fixture.meter.run('Null & 0 = 0: Count, 0;'));
      await fixture.meter.setInactivityTimeout(1)`;
    const end = await stuckRun(target, { deed, marks: { scope: 'control', disturbs: 'others' } });
    await end('SIGKILL');
    expect((await state()).idle).toBe(1);
    await conform(target, '--run', 'snmp/serves-the-meter-mib');
    expect(await state()).toEqual(before);
  });

  test('that dies ends the run with one message, which names the case', async () => {
    const fatal = `process.kill(${meter.child.pid}, 'SIGKILL'); await fixture.pause(200); await fixture.clock.now();`;
    const cases = casesFile({ fatal, next: '' }, { scope: 'control' });
    const { status, stderr } = await conform(remote(meter.port), '--cases', cases, '--run', 'own');
    expect(stderr.match(/^meterkit:.*/gm)).toEqual([expect.stringContaining('stopped answering during own/fatal')]);
    expect(status).toBe(2);
  });

  test('that does not take the community gets one message', async () => {
    const { status, stderr } = await conform(remote(meter.port, { snmp: { community: 'guess' }, startSeconds: 1 }));
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^meterkit: no answer from acme at .*credentials.*\n$/),
    ]);
  });
});

describeWith(wireNeeds, 'a meter that sees real traffic', () => {
  const CASES = ['--run', 'matching/reply*', '--run', 'opcodes/gosub*', '--bail'];

  async function runBeside(busyInterface: string) {
    const namespace = await Namespace.open();
    try {
      const script = 'link add uplink0 type veth peer name real0\nlink set uplink0 up\nlink set real0 up\n';
      await runTool(namespace.launch, ['ip', '-batch', '-'], script);
      namespace.start([process.execPath, main, 'meter', '--interface', 'real0', '--interface', 'meter0']);
      const capture = fileOf(captureOf([udp(host('192.0.2.1'), host('192.0.2.2'))]), 'pcap');
      namespace.start(['tcpreplay', '--timer=nano', '--pps=200', '--loop=20000', '-i', busyInterface, capture]);
      return await outcomeOf(namespace.inside(conformCommand(remote(1161, { replayInterface: 'replay0' }), ...CASES)));
    } finally {
      await namespace.close();
    }
  }

  test("on another interface is judged on the kit's traffic alone", async () => {
    const { status, report } = await runBeside('uplink0');
    expect(report.profile).toMatchObject({ interface: 2, otherInterfaces: true });
    expect([status, report.summary.skip]).toEqual([0, 0]);
  });

  test("on the kit's own wire is not failed for it", async () => {
    const { status, report } = await runBeside('replay0');
    expect(report.cases).toMatchObject([{ verdict: 'error', message: expect.stringContaining('other traffic') }]);
    expect(status).toBe(2);
  });
});

describeWith(['snmpd', 'snmpbulkget'], "Net-SNMP's agent", () => {
  let bulkLengths;

  async function runAgainstSnmpd(...lines: string[]) {
    const port = await freePort();
    const config = fileOf(
      ['rwcommunity private 127.0.0.1', 'rocommunity public 127.0.0.1', ...lines, ''].join('\n'),
      'conf',
    );
    const env = { PATH: process.env.PATH, MIBS: '', SNMP_PERSISTENT_DIR: folder };
    const args = ['-f', '-C', '-c', config, '-I', '-smux', '-Lf', '/dev/null', `udp:127.0.0.1:${port}`];
    const snmpd = spawn('snmpd', args, { env, stdio: 'ignore' });
    try {
      const outcome = await conform(remote(port, { snmp: { community: 'private', readCommunity: 'public' } }));
      const bulk = (first) => ['-v2c', '-cpublic', '-Cr2', '-t20', `127.0.0.1:${port}`, first, '1.3.6.1.2.1.1.2'];
      const answers = await Promise.all(
        ['1.3.6.1.2.1.1.2', '2.99'].map((oid) => run('snmpbulkget', bulk(oid), { env })),
      );
      bulkLengths = answers.map(({ stdout }) => stdout.trim().split('\n').length);
      return outcome;
    } finally {
      await killAll([snmpd]);
    }
  }

  test('passes the cases on SNMP itself, and is told once that it has no Meter MIB', async () => {
    const { status, stderr, report } = await runAgainstSnmpd();
    const troubles = report.cases.filter(({ verdict }) => ['fail', 'warn', 'error'].includes(verdict));
    expect(troubles.map(({ id, verdict }) => `${verdict} ${id}`)).toEqual([
      'fail snmp/serves-the-meter-mib',
      'fail snmp/get-bulk-end-of-view',
      'warn snmp/v1-request-with-counter64',
    ]);
    // The second is snmpd's, as its own client shows: it stops as soon as one repeater of two has run out.
    expect(bulkLengths).toEqual([4, 2]);
    expect(report.summary.pass).toBeGreaterThan(20);
    expect(stderr.match(/: no Meter MIB/g)).toHaveLength(1);
    expect(status).toBe(1);
  });

  test("with RFC 2064's objects is named as an RFC 2064 meter", async () => {
    const objects = ['1.1.2.1', '1.1.5.1', '4.1.2.1', '4.1.8.1', '5.0', '6.0', '7.0', '8.0'];
    const { status, stderr, report } = await runAgainstSnmpd(
      ...objects.map((name) => `override .1.3.6.1.2.1.40.1.${name} integer 1`),
    );
    expect(report.profile).toMatchObject({ meterMib: false, rfc2064: true });
    expect(stderr).toContain('This is an RFC 2064 meter');
    expect(report.summary.fail).toBeLessThan(5);
    expect(status).toBe(1);
  });
});
