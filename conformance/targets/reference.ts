// The reference meter, reached as anyone else's is.
import { randomUUID } from 'node:crypto';
import type { ExporterTarget } from '../export/target';
import type { PrincipalSettings } from './access';
import { builtFile } from './built';
import { commandTarget } from './command';
import { containerTarget } from './container';
import { exporterTarget } from './exporter';
import configuration from './reference-meter.json';
import type { Target } from './target';

const common = {
  name: 'meterkit reference meter',
  // Its capture buffer holds five times as many, and keeps only their headers.
  burst: 10_000,
  burstOctets: Infinity,
  // A busy machine starts several at once. One that cannot start ends, and is not waited for.
  startSeconds: 60,
};

/** Room for every case, and quick to fill. */
const FLOW_TABLE = ['--max-flows', '4000'];
const ON_THE_WIRE = ['--interface', '{interface}'];

/** Its pass phrases are no more secret than `private` is: such a meter listens on loopback, for one run. */
export const configurationFile = builtFile('conformance', 'targets', 'reference-meter.json');

type Users = typeof configuration.users;
const principalsOf = (users: Users) => users.map(({ name, ...rest }) => ({ user: name, ...rest }) as PrincipalSettings);
export const referenceUsers = principalsOf(configuration.users);

function referenceCommand(feed: 'stdin' | 'interface', source: string[]): Target {
  const options = ['--listen', '127.0.0.1:{port}', ...source, ...FLOW_TABLE, '--config', configurationFile];
  return commandTarget({
    ...common,
    command: [process.execPath, builtFile('cli', 'main.js'), 'meter', ...options],
    feed,
    snmp: { community: 'private', readCommunity: 'public', others: referenceUsers },
  });
}

export const processTarget = () => referenceCommand('stdin', ['--read', '-']);

export const netnsTarget = () => referenceCommand('interface', ON_THE_WIRE);

/** Other containers can reach its port, so its secrets are new for each run. */
export function referenceContainerTarget(): Target {
  const secret = () => randomUUID().slice(-12);
  const [community, readCommunity] = [secret(), secret()];
  const communities = [
    { name: readCommunity, access: 'read-only' },
    { name: community, access: 'read-write' },
  ];
  const users = configuration.users.map((user) => ({
    ...user,
    authKey: secret(),
    ...('privKey' in user && { privKey: secret() }),
  })) as Users;
  return containerTarget({
    ...common,
    command: ['--listen', '0.0.0.0:{port}', ...ON_THE_WIRE, ...FLOW_TABLE, '--config', '{folder}/meter.json'],
    files: { 'meter.json': [JSON.stringify({ ...configuration, communities, users })] },
    capabilities: ['NET_RAW'],
    snmp: { community, readCommunity, others: principalsOf(users) },
  });
}

/** The reference meter's export, judged as any other exporter's. */
export function ipfixTarget(): ExporterTarget {
  const [idleSeconds, activeSeconds] = [1, 3];
  const options = [
    ...['--listen', '127.0.0.1:0', ...ON_THE_WIRE, '--export', 'ipfix://127.0.0.1:{port}'],
    ...['--idle-timeout', String(idleSeconds), '--active-timeout', String(activeSeconds)],
  ];
  return exporterTarget({
    ...common,
    kind: 'command',
    command: [process.execPath, builtFile('cli', 'main.js'), 'meter', ...options],
    feed: 'interface',
    export: { idleSeconds, activeSeconds },
  });
}
