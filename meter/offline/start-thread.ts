import { on } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { News } from './matching-thread';

export interface MatchingThread {
  readonly worker: Worker;
  /** It throws if the thread fails. */
  readonly news: AsyncIterable<[News]>;
}

/** Fewer octets are metered in about the time that a thread takes to start. */
const LEAST_OCTETS = 100_000_000;
const LIMITS = '/proc/self/limits';

function sizeOf(path: string): number {
  try {
    const stats = statSync(path);
    return path !== '-' && stats.isFile() ? stats.size : NaN;
  } catch {
    return NaN; // opening it will say what is wrong
  }
}

/** A thread reserves most of a gigabyte of addresses, and V8 aborts if `ulimit -v` refuses them. */
function addressesAreCapped(): boolean {
  return existsSync(LIMITS) && /^Max address space +\d/m.test(readFileSync(LIMITS, 'latin1'));
}

export function threadPays(paths: readonly string[]): boolean {
  const octets = paths.reduce((sum, path) => sum + sizeOf(path), 0);
  return octets >= LEAST_OCTETS && availableParallelism() > 1 && !addressesAreCapped();
}

/** Until it gets a job, it does not keep the process from ending. */
export function startMatchingThread(): MatchingThread {
  const worker = new Worker(join(__dirname, 'matching-thread.js'));
  const news = on(worker, 'message') as AsyncIterable<[News]>;
  worker.unref();
  return { worker, news };
}
