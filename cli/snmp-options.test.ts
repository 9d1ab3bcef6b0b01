import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meterkit, scratchFolder, spawnMeter } from '../testing/cli';

const folder = scratchFolder();
const keys = { authKey: 'hush, it signs', privKey: 'hush, it encrypts' };
let meter;

beforeAll(async () => {
  const users = [{ name: 'ops', auth: 'sha256', priv: 'aes', ...keys }];
  writeFileSync(join(folder, 'meter.json'), JSON.stringify({ users }));
  writeFileSync(join(folder, 'auth key'), `\ufeff${keys.authKey}\r\n`);
  meter = await spawnMeter(['--config', join(folder, 'meter.json')]);
});
afterAll(() => meter.stop());

test.each([
  [0, 'rule set', ['--user', 'ops', '--auth-key-file', 'auth key']],
  [2, 'refuses the authentication key of "ops"', ['--user', 'ops', '--auth-key', 'hush, a wrong one']],
  [2, 'has no user "Ops"', ['--user', 'Ops', '--auth-key-file', 'auth key']],
  [2, '--auth-key is too short', ['--user', 'ops', '--auth-key', 'hush']],
  [2, '--auth-key is for SNMPv3: give --user too', ['--auth-key', keys.authKey]],
])('status exits with %d, says "%s", and shows no secret', async (status, words, flags) => {
  const env = { ...process.env, METERKIT_PRIV_KEY: keys.privKey };
  const result = await meterkit(['status', `127.0.0.1:${meter.port}`, ...flags], { cwd: folder, env });
  expect(result.stdout + result.stderr).toContain(words);
  expect(result.status).toBe(status);
  expect(result.stdout + result.stderr + meter.stderr()).not.toContain('hush');
});
