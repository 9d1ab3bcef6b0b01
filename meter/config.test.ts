import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../testing/needs';
import { readConfig } from './config';
import { communitiesFor } from './credentials';
import { AUTH_KEY, configFile, folder, userWith } from './net-snmp.fixture';

const read = (config) => readConfig(configFile(config), () => {});
const ops = userWith('sha256', 'ops');

test('secrets come from the text, from a file beside it, or from the environment', () => {
  writeFileSync(join(folder, 'auth key'), '\ufefffrom a file\r\n');
  process.env.METERKIT_TEST_KEY = 'from the environment';
  const { users } = read({ users: [{ ...ops, authKey: { file: 'auth key' }, privKey: { env: 'METERKIT_TEST_KEY' } }] });
  expect(users).toMatchObject([{ authKey: 'from a file', privKey: 'from the environment' }]);
});

test("paths are relative to the file's folder, and a bare word is a built-in rule set", () => {
  expect(read({ read: ['day.pcap', '-'], rules: ['site.rules', 'five-tuple'] })).toMatchObject({
    sources: [{ read: join(folder, 'day.pcap') }, { read: '-' }],
    rules: [join(folder, 'site.rules'), 'five-tuple'],
  });
});

test("keys and fixed words may be in any letter case, and the user's own words keep theirs", () => {
  const typed = { Name: 'Ops', AUTH: 'SHA256', authkey: AUTH_KEY, Access: 'Read-Write', rulesets: [2] };
  const clean = { name: 'Ops', auth: 'sha256', authKey: AUTH_KEY, access: 'read-write', ruleSets: [2] };
  expect(read({ USERS: [typed], MaxFlows: 9, Notify: [{ Address: '127.0.0.1', Community: 'Traps' }] })).toEqual(
    read({ users: [clean], maxFlows: 9, notify: [{ address: '127.0.0.1', community: 'Traps' }] }),
  );
});

test.each([
  [{ maxFlows: 9, maxflows: 10 }, /"maxflows" is not a known key/],
  [{ MaxFlows: 0 }, /:1:2: error: "maxFlows" must be at least 1/],
  [{ users: [{ ...ops, authKey: 'maple' }] }, /"users\[0\].authKey" needs at least 8 characters/],
  [{ users: [{ ...ops, authKey: ['maple syrup'] }] }, /write the secret itself/],
  [{ users: [{ ...ops, authKey: { env: 'METERKIT_UNSET' } }] }, /\$METERKIT_UNSET, which is not set/],
  [{ users: [{ ...ops, priv: undefined }] }, /priv/],
  [{ users: [ops, ops] }, /is that of an earlier user/],
  [{ communities: [{ name: 'maple' }, { name: 'maple' }] }, /is that of an earlier community/],
  [{ notify: [{ address: '127.0.0.1', user: 'ops' }] }, /is not among "users"/],
])('%j is refused, and no secret is shown', (config, message) => {
  expect(() => read(config)).toThrow(message);
  expect(() => read(config)).not.toThrow(/maple/);
});

test('the example is valid', () => {
  for (const name of ['OPS_AUTH', 'OPS_PRIV', 'BILLING_AUTH', 'BILLING_PRIV']) process.env[name] = AUTH_KEY;
  expect(readConfig(join(root, 'examples', 'meter.json'), () => {}).users).toHaveLength(2);
});

describe('the well-known communities', () => {
  const names = (host, given = {}) =>
    communitiesFor({ host, port: 161 }, given).map(({ name, scope }) => `${name} ${scope.access}`);

  test.each(['127.0.0.1', '::1'])('serve on %s', (host) => {
    expect(names(host)).toEqual(['private read-write', 'public read-only']);
  });

  test.each(['0.0.0.0', '::', '198.18.0.1'])('do not serve on %s', (host) => {
    expect(() => names(host)).toThrow(/needs credentials of your own/);
    expect(names(host, { community: 'ours' })).toEqual(['ours read-only']);
  });
});
