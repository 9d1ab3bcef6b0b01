// The engine's id and boot count, kept across restarts so that an old message cannot be played again.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { MAX_INTEGER32 } from '../../../mib/smi';
import type { Endpoint } from '../../../text/endpoint';
import { readTextFile } from '../../../text/read';
import { causeOf, UserError } from '../../../text/user-error';
import type { EngineIdentity } from './engine';

/** RFC 3411's form with no enterprise number, and octets of our own choosing. */
const ID_PREFIX = Uint8Array.of(0x80, 0, 0, 0, 5);

/** A new id makes new keys, so it is as safe against replay as a kept one. Managers must discover it again. */
export function newIdentity(): EngineIdentity {
  return { id: Buffer.concat([ID_PREFIX, randomBytes(8)]), boots: 1 };
}

/** One file for each address, so that two meters on one network stack never share an id. */
export function usualStateFile({ host, port }: Endpoint, env = process.env): string {
  const folder = env.STATE_DIRECTORY ?? join(env.XDG_STATE_HOME ?? join(homedir(), '.local', 'state'), 'meterkit');
  return join(folder, `engine-${host.replace(/[^\w.]/g, '_')}-${port}.json`);
}

/** JSON.parse's own message quotes the text, and a mistaken path may name a file of secrets. */
function parseState(text: string): { engineId?: unknown; boots?: unknown } {
  try {
    return (JSON.parse(text) as object | null) ?? {};
  } catch {
    throw new Error('it is not JSON');
  }
}

function nextIdentity(path: string): EngineIdentity {
  if (!existsSync(path)) return newIdentity();
  const { engineId, boots } = parseState(readTextFile(path));
  if (typeof engineId !== 'string' || !/^([0-9a-f]{2}){5,32}$/i.test(engineId)) throw new Error('it has no engineId');
  if (!Number.isInteger(boots) || (boots as number) < 0) throw new Error('it has no boots');
  return { id: Buffer.from(engineId, 'hex'), boots: Math.min((boots as number) + 1, MAX_INTEGER32) };
}

/** Counts this start in the file, which is made if it is not there. */
export function bootFrom(path: string): EngineIdentity {
  try {
    const identity = nextIdentity(path);
    const state = { format: 1, engineId: Buffer.from(identity.id).toString('hex'), boots: identity.boots };
    mkdirSync(dirname(path), { recursive: true });
    // On disk before the first message, and whole or not at all. Meters in other namespaces may be writing it too.
    const draft = `${path}.${randomBytes(4).toString('hex')}`;
    writeFileSync(draft, `${JSON.stringify(state)}\n`, { flush: true });
    renameSync(draft, path);
    return identity;
  } catch (error) {
    throw new UserError(
      `cannot keep the SNMP engine's state in ${path}: ${causeOf(error)}; ` +
        'remove the file to start with a new engine id, or name another as "stateFile" in the configuration',
    );
  }
}
