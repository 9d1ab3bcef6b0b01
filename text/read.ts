// The one place that reads a user's text file, however it was saved.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { causeOf, UserError } from './user-error';

export const MEBIBYTE = 1024 * 1024;

/** The size limit of a text file, unless its reader states another. */
export const MAX_TEXT_FILE = 16 * MEBIBYTE;

const STANDARD_INPUT = 0;
const CHUNK = 64 * 1024;
const SNIFFED_OCTETS = 1024;
const RETRY_MILLISECONDS = 10;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';

/** What messages call a path. */
export function fileLabel(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** Reads a file, or standard input for `-`, as text with `\n` line ends and no byte order mark. */
export function readTextFile(path: string, maxOctets = MAX_TEXT_FILE): string {
  return decodeText(readOctets(path, maxOctets), fileLabel(path));
}

/** Decodes UTF-8, UTF-16 of either byte order, or Latin-1, told apart by content. */
export function decodeText(octets: Buffer, name: string): string {
  const encoding = encodingOf(octets);
  const text = encoding === 'latin1' ? octets.toString('latin1') : new TextDecoder(encoding).decode(octets);
  if (text.includes('\0')) {
    throw new UserError(`${name} is not a text file, as it holds NUL characters: give text in UTF-8 or UTF-16`);
  }
  // Files that were joined with `cat` have a byte order mark wherever one of them began.
  return text.replace(/\r\n?/g, '\n').replace(/^\ufeff+/gm, '');
}

export function encodingOf(octets: Buffer): Encoding {
  if (octets[0] === 0xff && octets[1] === 0xfe) return 'utf-16le';
  if (octets[0] === 0xfe && octets[1] === 0xff) return 'utf-16be';

  // Our formats are mostly ASCII, so unmarked UTF-16 shows as a zero in every other octet.
  const head = octets.subarray(0, SNIFFED_OCTETS);
  const zeros = [0, 0];
  head.forEach((octet, index) => (zeros[index % 2] += octet === 0 ? 1 : 0));
  if (Math.max(...zeros) > head.length / 8) return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  return isUtf8(octets) ? 'utf-8' : 'latin1';
}

/** Reads in chunks, as a pipe or a device has no size to ask for. */
export function readOctets(path: string, maxOctets: number): Buffer {
  const chunks: Buffer[] = [];
  let size = 0;
  let file = STANDARD_INPUT;
  try {
    if (path !== '-') file = openSync(path, 'r');
    for (let chunk = readChunk(file); chunk.length > 0; chunk = readChunk(file)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxOctets) break;
    }
  } catch (error) {
    const isFolder = (error as NodeJS.ErrnoException).code === 'EISDIR';
    throw new UserError(`cannot read ${fileLabel(path)}: ${isFolder ? 'it is a folder' : causeOf(error)}`);
  } finally {
    if (file !== STANDARD_INPUT) closeSync(file);
  }
  if (size > maxOctets) {
    const limit = maxOctets < MEBIBYTE ? `${maxOctets} octets` : `${maxOctets / MEBIBYTE} MiB`;
    throw new UserError(`${fileLabel(path)} is larger than the limit of ${limit}`);
  }
  return Buffer.concat(chunks);
}

function readChunk(file: number): Buffer {
  const chunk = Buffer.allocUnsafe(CHUNK);
  for (;;) {
    try {
      // A copy, so that a pipe that trickles does not pin a whole chunk for each few octets.
      return Buffer.from(chunk.subarray(0, readSync(file, chunk)));
    } catch (error) {
      // Standard input may have been left non-blocking by the program before us.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
