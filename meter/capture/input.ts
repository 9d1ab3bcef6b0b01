// A capture's octets, from a file, a named pipe or standard input.
import { constants, fstatSync, openSync, read as readCallback, closeSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { causeOf, UserError } from '../../text/user-error';

const read = promisify(readCallback);

/** Each read is handed to another thread and back, which smaller chunks spend more time waiting for. */
const CHUNK = 2 * 1024 * 1024;

export interface Input {
  /** For messages. */
  readonly name: string;
  /** Whether its octets are there now, and need no writer to send them. */
  readonly stored: boolean;
  /** Each chunk is good until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** From the last file that was read, for the next: the collector lets 64 MB of such garbage pile up. */
let spareBuffers: Uint8Array[] | undefined;

/** Reads the next chunk on another thread while the caller works on this one. */
async function* readAhead(fd: number, stop?: AbortSignal): AsyncGenerator<Uint8Array> {
  const buffers = spareBuffers ?? [new Uint8Array(CHUNK), new Uint8Array(CHUNK)];
  spareBuffers = undefined;
  const start = (turn: number) => {
    const reading = read(fd, buffers[turn % 2], 0, CHUNK, null);
    reading.catch(() => {}); // a failure surfaces where it is awaited
    return reading;
  };
  let pending = start(0);
  try {
    for (let turn = 1; ; turn++) {
      const { buffer, bytesRead } = await pending;
      stop?.throwIfAborted();
      if (bytesRead === 0) return;
      pending = start(turn);
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await Promise.allSettled([pending]);
    closeSync(fd);
    spareBuffers = buffers;
  }
}

function standardInput(stop?: AbortSignal): Input {
  const name = 'standard input';
  if (isatty(0)) throw new UserError(`${name} is a terminal: pipe a capture into it, or name a file`);
  if (fstatSync(0).isFile()) return { name, stored: true, chunks: readAhead(0, stop) };
  return { name, stored: false, chunks: stop ? addAbortSignal(stop, process.stdin) : process.stdin };
}

/** @param path `-` is standard input. */
export function openInput(path: string, stop?: AbortSignal): Input {
  if (path === '-') return standardInput(stop);
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (!stats.isFIFO()) return { name: path, stored: true, chunks: readAhead(openSync(path, 'r'), stop) };
    // A blocking open or read would hold one of Node's few threads for as long as the writer is silent.
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    return { name: path, stored: false, chunks: new Socket({ fd, writable: false, signal: stop }) };
  } catch (error) {
    throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
  }
}
