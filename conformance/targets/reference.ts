// The reference meter, reached as anyone else's is.
import type { PrincipalSettings } from './access';
import { builtFile } from './built';
import { commandTarget } from './command';
import configuration from './reference-meter.json';
import type { Target } from './target';

const NAME = 'meterkit reference meter';

/** Room for every case, and quick to fill. */
const FLOW_TABLE = ['--max-flows', '4000'];

/** Its capture buffer holds five times as many. */
const BURST = 10_000;

/** A busy machine starts several at once. One that cannot start ends, and is not waited for. */
const START_SECONDS = 60;

/** Its pass phrases are no more secret than `private` is: such a meter listens on loopback, for one run. */
const CONFIGURATION = ['--config', builtFile('conformance', 'targets', 'reference-meter.json')];
const users = configuration.users.map(({ name, ...rest }) => ({ user: name, ...rest }) as PrincipalSettings);

function referenceCommand(feed: 'stdin' | 'interface', source: string[]): Target {
  const options = ['--listen', '127.0.0.1:{port}', ...source, ...FLOW_TABLE, ...CONFIGURATION];
  return commandTarget({
    name: NAME,
    command: [process.execPath, builtFile('cli', 'main.js'), 'meter', ...options],
    feed,
    burst: BURST,
    startSeconds: START_SECONDS,
    snmp: { version: '2c', community: 'private', readCommunity: 'public', others: users },
  });
}

export const processTarget = () => referenceCommand('stdin', ['--read', '-']);

export const netnsTarget = () => referenceCommand('interface', ['--interface', '{interface}']);
