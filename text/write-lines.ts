import { once } from 'node:events';
import type { Writable } from 'node:stream';

const CHUNK = 64 * 1024;

/** Each is one line without its end, or the octets of any number of whole lines. */
export type Lines = Iterable<string | Uint8Array>;

export function* chunksOf(lines: Lines): Lines {
  let chunk = '';
  for (const line of lines) {
    const isText = typeof line === 'string';
    if (isText) chunk += `${line}\n`;
    if (isText && chunk.length < CHUNK) continue;
    if (chunk !== '') yield chunk;
    chunk = '';
    if (!isText) yield line;
  }
  if (chunk !== '') yield chunk;
}

/** Writes lines in large chunks, and no faster than they are taken. */
export async function writeLines(stream: Writable, lines: Lines): Promise<void> {
  for (const chunk of chunksOf(lines)) if (!stream.write(chunk)) await once(stream, 'drain');
}
