// Removes what the kit has left behind, however it ended. Its standard input is a pipe from the kit, with a line for
// each thing that starts (+) or is gone (-).
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { findEngine, removeContainer } from './docker/engine';
import type { Guarded } from './watchdog';

async function remove(thing: Guarded): Promise<void> {
  if ('group' in thing) process.kill(-thing.group, 'SIGKILL');
  else if ('folder' in thing) await rm(thing.folder, { recursive: true });
  else await removeContainer(await findEngine(), thing.container);
}

const left = new Set<string>();

createInterface({ input: process.stdin })
  .on('line', (line) => (line.startsWith('+') ? left.add(line.slice(1)) : left.delete(line.slice(1))))
  // What cannot be removed has ended by itself.
  .on('close', () => void Promise.allSettled([...left].map((thing) => remove(JSON.parse(thing) as Guarded))));
