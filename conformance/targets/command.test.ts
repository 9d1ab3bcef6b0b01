import { randomUUID } from 'node:crypto';
import { mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, main } from '../../testing/cli';
import { describeWith } from '../../testing/needs';
import { wireNeeds } from '../../testing/wire';
import {
  casesFile,
  conform,
  conformCommand,
  fileOf,
  folder,
  outcomeOf,
  processesMarked,
  stuckRun,
  targetFile,
  TEN_PACKETS,
} from './targets.fixture';

const meter = [process.execPath, main, 'meter', '--listen', '127.0.0.1:{port}', '--read', '-'];
const commandFile = (command, settings = {}) =>
  targetFile({ kind: 'command', command, feed: 'stdin', startSeconds: 50, ...settings });
const ONE_CASE = ['--run', 'snmp/serves-the-meter-mib'];

test.each([
  ['is not there', ['no-such-meter', '{port}'], {}, /did not start: no-such-meter cannot be run/],
  [
    'ends at once',
    ['sh', '-c', 'echo "bad community private" >&2; exit 3', '{port}'],
    {},
    /did not start: the meter exited with status 3; it last wrote:\n {2}bad community \(secret\)/,
  ],
  ['never answers', ['sh', '-c', 'sleep 99', '{port}'], { startSeconds: 1 }, /no answer on UDP port \d+ in 1 s/],
  [
    'has another community',
    meter,
    { snmp: { community: 'guess' }, startSeconds: 2 },
    /check the SNMP version and cred/,
  ],
  ['may only be read', meter, { snmp: { community: 'public' } }, /lets the kit read but not write \(noAccess\)/],
])('a meter that %s gets one message', async (_, command, settings, message) => {
  const { status, stderr, report } = await conform(commandFile(command, settings));
  expect(stderr).toMatch(message);
  expect(stderr.match(/^meterkit:/gm)).toHaveLength(1);
  expect([status, report]).toEqual([2, undefined]);
});

test('a meter that crashes is started again, and the case that killed it is named', async () => {
  const pidFile = join(folder, 'pid');
  const target = commandFile(['sh', '-c', 'echo $$ >"$0"; exec "$@"', pidFile, ...meter]);
  const cases = casesFile({
    fatal: `process.kill(+require('fs').readFileSync(${JSON.stringify(pidFile)}, 'utf8'), 'SIGKILL');
      await fixture.pause(50000);`,
    next: 'await fixture.wire.send(udp(alice, bob));',
  });
  const { status, verdicts, stderr } = await conform(target, '--cases', cases, '--run', 'own');
  expect(verdicts).toEqual({ 'own/fatal': 'error', 'own/next': 'pass' });
  expect(stderr).toMatch(/ERROR own\/fatal[^]*the meter was killed by SIGKILL/);
  expect(status).toBe(2);
});

test('the probe finds what a meter has, and a file may say otherwise', async () => {
  const unusual = [...meter, '--octets', 'ip', '--time-filter', 'traditional', '--max-flows', '777'];
  const found = await conform(commandFile(unusual), ...ONE_CASE);
  expect(found.report.profile).toMatchObject({ octets: 'ip', timeFilter: 'traditional', maxFlows: 777, doubts: [] });
  expect(found.report.profile.features).toContain('ipv6');

  const profile = { octets: 'frame', features: { ipv6: false } };
  const stated = await conform(commandFile(unusual, { profile }), '--run', 'counts/*octets', '--bail');
  expect(stated.report.profile.octets).toBe('frame');
  expect(stated.report.profile.features).not.toContain('ipv6');
  expect(stated.status).toBe(1);
});

test('an SNMPv3 user will do, and a wrong key is named', async () => {
  const user = { auth: 'sha256', authKey: 'a long phrase', priv: 'aes', privKey: 'another phrase' };
  const config = { stateFile: join(folder, 'state'), users: [{ name: 'kit', access: 'read-write', ...user }] };
  const command = [...meter, '--run-as', 'root', '--config', fileOf(JSON.stringify(config), 'json')];
  const right = await conform(commandFile(command, { snmp: { user: 'kit', ...user } }), '--run', 'matching/reply*');
  expect([right.status, right.report.summary.skip, right.report.profile.doubts]).toEqual([0, 0, []]);
  const wrong = await conform(commandFile(command, { snmp: { user: 'kit', ...user, authKey: 'not the phrase' } }));
  expect([wrong.status, wrong.stderr]).toEqual([
    2,
    expect.stringMatching(/^meterkit: .* refuses the authentication key.*\n$/),
  ]);
});

async function expectNothingKept(target) {
  const home = mkdtempSync(join(folder, 'home-'));
  const command = conformCommand(target, '--run', 'snmp/get-*', '--jobs', '4');
  const { status } = await outcomeOf(command, { HOME: home, XDG_STATE_HOME: home });
  expect([status, readdirSync(home)]).toEqual([0, []]);
}

test('the reference meters of a run keep no state in the home folder', () => expectNothingKept('process'));

describeWith(wireNeeds, 'in a network namespace', () => {
  test('meters that all have one address share no state', () => expectNothingKept('netns'));

  test('ten packets count as exactly ten, without root too', async () => {
    const command = conformCommand('netns', '--cases', casesFile({ ten: TEN_PACKETS }), '--run', 'own');
    // An unprivileged user, who still owns what root does here.
    const asUser = process.getuid!() === 0 ? ['unshare', '--map-user=1000', '--map-group=1000'] : [];
    const { report } = await outcomeOf([...asUser, ...command]);
    expect(report.cases).toMatchObject([{ verdict: 'pass', notes: ['10'] }]);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ] as const)('no process outlives a run that ends with %s', async (signal, status) => {
    const MARK = randomUUID();
    const end = await stuckRun('netns', { variables: { MARK } });
    expect(processesMarked(MARK).join('\n')).toMatch(/^tcpreplay /m);
    expect(await end(signal)).toBe(status);
    await eventually(() => expect(processesMarked(MARK)).toEqual([]));
  });
});
