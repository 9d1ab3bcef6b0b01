// SNMPv3 between Net-SNMP's tools and the running command.
import { join } from 'node:path';
import { engineCounters, engineIdentity } from '../../../mib/engine-mib';
import { hostMib } from '../../../mib/host-mib';
import { killAll } from '../../../testing/cli';
import { describeWith } from '../../../testing/needs';
import { asUser, AUTH_KEY, configuredMeter, folder, netSnmp, PRIV_KEY, userWith } from '../../net-snmp.fixture';

const ALGORITHMS = {
  md5: 'MD5',
  sha1: 'SHA',
  sha224: 'SHA-224',
  sha256: 'SHA-256',
  sha384: 'SHA-384',
  sha512: 'SHA-512',
};
const scalar = ({ oid }) => [...oid, 0].join('.');
const LOCATION = scalar(hostMib.sysLocation);
const ops = asUser('sha256');

async function read(address, object) {
  return (await netSnmp('snmpget', ...ops, '-Oqv', address, scalar(object))).stdout;
}

describeWith(['snmpget'], 'SNMPv3 with Net-SNMP', () => {
  let meter;
  beforeAll(async () => {
    const signer = { name: 'signer', auth: 'sha256', authKey: AUTH_KEY };
    meter = await configuredMeter({ users: [...Object.keys(ALGORITHMS).map((auth) => userWith(auth)), signer] });
  });
  afterAll(() => meter.stop());

  test.each(Object.entries(ALGORITHMS))('%s and AES set and walk', async (name, algorithm) => {
    const user = asUser(name, algorithm);
    expect(await netSnmp('snmpset', ...user, meter.address, LOCATION, 's', name)).toMatchObject({ status: 0 });
    const walk = await netSnmp('snmpbulkwalk', ...user, '-On', '-Cr100', meter.address, '1.3');
    expect(walk).toMatchObject({ status: 0, stderr: '' });
    expect(walk.stdout).toContain(`${LOCATION} = STRING: "${name}"`);
    expect(walk.stdout).toContain(scalar(engineCounters.usmStatsDecryptionErrors));
  });

  test('a user without a privacy key reads at authNoPriv, and by default cannot write', async () => {
    const user = [...asUser('signer'), '-l', 'authNoPriv'];
    expect(await netSnmp('snmpget', ...user, meter.address, LOCATION)).toMatchObject({ status: 0 });
    expect((await netSnmp('snmpset', ...user, meter.address, LOCATION, 's', 'x')).stderr).toContain('noAccess');
  });

  test.each([
    ['a wrong key', ['-A', 'not the right key'], 'usmStatsWrongDigests', /Authentication failure/],
    ['a wrong algorithm', ['-a', 'SHA-512'], 'usmStatsWrongDigests', /Authentication failure/],
    ['a wrong privacy key', ['-X', 'not the right key'], 'usmStatsDecryptionErrors', /Decryption error/],
    ['an unknown user', ['-u', 'stranger'], 'usmStatsUnknownUserNames', /Unknown user name/],
    ['authNoPriv', ['-l', 'authNoPriv'], 'usmStatsUnsupportedSecLevels', /Unsupported security level/],
    ['noAuthNoPriv', ['-l', 'noAuthNoPriv'], 'usmStatsUnsupportedSecLevels', /Unsupported security level/],
    ['privacy with no key for it', ['-u', 'signer'], 'usmStatsUnsupportedSecLevels', /Unsupported security level/],
    ['an unknown context', ['-n', 'other'], 'snmpUnknownContexts', /Bad context/],
  ])('%s is refused with its report, and counted', async (_, flags, counter, message) => {
    const before = Number(await read(meter.address, engineCounters[counter]));
    const refused = await netSnmp('snmpset', ...ops, ...flags, meter.address, LOCATION, 's', 'intruder');
    expect(refused.stderr).toMatch(message);
    expect(Number(await read(meter.address, engineCounters[counter]))).toBe(before + 1);
    expect(await read(meter.address, hostMib.sysLocation)).not.toContain('intruder');
  });

  test('a stale message gets a signed report, from which Net-SNMP learns the time', async () => {
    const id = (await read(meter.address, engineIdentity.snmpEngineID)).replace(/[^0-9A-F]/g, '');
    const before = Number(await read(meter.address, engineCounters.usmStatsNotInTimeWindows));
    const stale = await netSnmp('snmpget', ...ops, '-r1', '-e', id, '-Z', '0,9', meter.address, LOCATION);
    expect(stale).toMatchObject({ status: 0 });
    expect(Number(await read(meter.address, engineCounters.usmStatsNotInTimeWindows))).toBe(before + 1);
  });

  test('with users and no community, SNMPv1 and v2c are off', async () => {
    const asked = ['1', '2c'].map((v) => netSnmp('snmpget', '-t0.2', `-v${v}`, '-cpublic', meter.address, LOCATION));
    for (const { stderr } of await Promise.all(asked)) expect(stderr).toContain('Timeout');
    expect(await read(meter.address, hostMib.snmpInBadVersions)).toBe('2');
  });

  test('the log warns of MD5 alone, and holds no key', () => {
    expect(meter.stderr()).toMatch(/^meterkit: .*user md5 authenticates with MD5, which is weak[^\n]*\n$/);
    for (const key of [AUTH_KEY, PRIV_KEY]) expect(meter.stderr()).not.toContain(key);
  });

  test('the engine keeps its id, and counts its boots, though it is killed', async () => {
    const config = { users: [userWith('sha256')], stateFile: join(folder, 'state', 'engine.json') };
    const boot = async () => {
      const { address, child } = await configuredMeter(config);
      const id = await read(address, engineIdentity.snmpEngineID);
      const boots = await read(address, engineIdentity.snmpEngineBoots);
      await killAll([child]);
      return { id, boots };
    };
    const first = await boot();
    expect(first).toEqual({ id: expect.stringMatching(/^"80 00 00 00 05/), boots: '1' });
    expect(await boot()).toEqual({ id: first.id, boots: '2' });
  });
});
