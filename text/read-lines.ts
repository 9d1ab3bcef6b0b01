// A file of any length as pieces of whole lines in UTF-8, however it was saved or compressed.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { encodingOf } from './read';
import { causeOf, UserError } from './user-error';

export const LONGEST_LINE = 64 * 1024;
export const LINE_FEED = 0x0a;

const RETURN = 0x0d;
const PIECE = 256 * 1024;
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);
/** Less than any format's first line, so that a slow pipe is not held up. */
const SNIFFED_OCTETS = 16;

type Chunks = AsyncIterable<Buffer>;

function chunksOf(path: string | Buffer): Chunks {
  if (typeof path !== 'string') return Readable.from([path]);
  return path === '-' ? process.stdin : createReadStream(path, { highWaterMark: PIECE });
}

/** The start of a stream, and the whole stream. */
async function sniff(chunks: Chunks): Promise<[Buffer, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < SNIFFED_OCTETS) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole() {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, whole()];
}

async function* unzipped(chunks: Chunks, damaged: (cause: string) => void): Chunks {
  const source = Readable.from(chunks);
  const gunzip = createGunzip({ chunkSize: PIECE });
  source.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
  try {
    yield* gunzip;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    damaged(`the compressed data is damaged (${(error as Error).message}), and the file ends here`);
  } finally {
    source.destroy();
  }
}

async function* inUtf8(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** A lone carriage return ends a line too. One at a chunk's end waits to see what follows. */
async function* withLineFeeds(chunks: Chunks): Chunks {
  let waiting = false;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    if (waiting && chunk[0] !== LINE_FEED) yield Buffer.of(LINE_FEED);
    for (let at = chunk.indexOf(RETURN); at >= 0 && at < chunk.length - 1; at = chunk.indexOf(RETURN, at + 1)) {
      if (chunk[at + 1] !== LINE_FEED) chunk[at] = LINE_FEED;
    }
    waiting = chunk[chunk.length - 1] === RETURN;
    yield chunk;
  }
  if (waiting) yield Buffer.of(LINE_FEED);
}

async function* wholeLines(chunks: Chunks): Chunks {
  let begun: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const first = chunk.indexOf(LINE_FEED) + 1;
    const last = chunk.lastIndexOf(LINE_FEED) + 1;
    if (first === 0) {
      // Of an endless line, only enough is kept to show that it is too long.
      if (begun.length <= LONGEST_LINE) begun = Buffer.concat([begun, chunk]);
      continue;
    }
    yield Buffer.concat([begun, chunk.subarray(0, first)]);
    if (last > first) yield chunk.subarray(first, last);
    begun = chunk.subarray(last);
  }
  if (begun.length > 0) yield begun;
}

/**
 * Every piece but the last ends with a line feed.
 * @param path `-` is standard input, and a buffer is the contents themselves.
 * @param damaged Hears why the file ends early.
 */
export async function* readPieces(path: string | Buffer, name: string, damaged: (cause: string) => void): Chunks {
  try {
    let [head, chunks] = await sniff(chunksOf(path));
    if (head.subarray(0, 2).equals(GZIP_MAGIC)) [head, chunks] = await sniff(unzipped(chunks, damaged));
    const encoding = encodingOf(head);
    yield* wholeLines(withLineFeeds(encoding.startsWith('utf-16') ? inUtf8(chunks, encoding) : chunks));
  } catch (error) {
    const isFolder = (error as NodeJS.ErrnoException).code === 'EISDIR';
    throw new UserError(`cannot read ${name}: ${isFolder ? 'it is a folder' : causeOf(error)}`);
  }
}
