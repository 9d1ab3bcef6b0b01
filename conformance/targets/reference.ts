import { dirname, join } from 'node:path';
import { commandTarget } from './command';
import type { Target } from './target';

/** Room for every case, and quick to fill. */
const MAX_FLOWS = 4000;

/** The built command. Under Jest this file runs from the source tree, and else from within dist/. */
function commandPath(): string {
  const top = dirname(dirname(__dirname));
  return join(top, __filename.endsWith('.ts') ? 'dist' : '', 'cli', 'main.js');
}

/** The reference meter, reached as any other `command` target is. */
export function processTarget(): Target {
  const options = ['--listen', '127.0.0.1:{port}', '--read', '-', '--max-flows', String(MAX_FLOWS)];
  return commandTarget({
    name: 'meterkit reference meter',
    command: [process.execPath, commandPath(), 'meter', ...options],
    snmp: { version: '2c', community: 'private', readCommunity: 'public' },
  });
}
