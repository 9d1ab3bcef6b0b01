// Net-SNMP's tools, kept apart from the machine's own configuration, and meters that start from a configuration file.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, scratchFolder, spawnMeter } from '../testing/cli';

export const folder = scratchFolder();
export const netSnmpEnv = { PATH: process.env.PATH, MIBS: '', SNMPCONFPATH: folder, SNMP_PERSISTENT_DIR: folder };

/** With no retry, so that counters can be compared exactly. */
export async function netSnmp(tool: string, ...args: string[]) {
  const { status, stdout, stderr } = await run(tool, ['-r0', '-t20', ...args], { env: netSnmpEnv });
  return { status, stdout: stdout.trim(), stderr: stderr.replace(/^Created directory.*\n/gm, '') };
}

export async function freePort() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

let files = 0;

export function configFile(config: object) {
  const path = join(folder, `meter ${++files}.json`);
  writeFileSync(path, JSON.stringify(config));
  return path;
}

export async function configuredMeter(config: object, ...args: string[]) {
  const meter = await spawnMeter(['--config', configFile(config), ...args]);
  return { ...meter, address: `127.0.0.1:${meter.port}` };
}

export const AUTH_KEY = 'maple syrup on toast';
export const PRIV_KEY = 'the quiet harbour';

export const userWith = (auth: string, name = auth) => ({
  name,
  auth,
  authKey: AUTH_KEY,
  priv: 'aes',
  privKey: PRIV_KEY,
  access: 'read-write',
});

/** Net-SNMP's flags for a user at authPriv. A flag that is given again after them wins. */
export const asUser = (name: string, auth = 'SHA-256') => [
  ...['-v3', '-l', 'authPriv', '-u', name],
  ...['-a', auth, '-A', AUTH_KEY, '-x', 'AES', '-X', PRIV_KEY],
];
