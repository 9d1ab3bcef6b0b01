// Where a generated capture goes.
import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { causeOf, UserError } from '../../text/user-error';

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Writes to a file or `-`. The next chunk is made while the last is being written. */
export async function writeCapture(chunks: Chunks, path: string): Promise<void> {
  const output = path === '-' ? process.stdout : await openFile(path);
  let failure: unknown;
  output.on('error', (error: Error) => (failure = error));
  try {
    for await (const chunk of chunks) {
      if (failure) break;
      if (!output.write(chunk)) await once(output, 'drain');
    }
    if (output !== process.stdout && !failure) await once(output.end(), 'close');
  } catch (error) {
    if (error !== failure) throw error;
  }
  if (failure) throw cannotWrite(path, failure);
}

const BUFFERED_OCTETS = 4 * 2 ** 20;

async function openFile(path: string): Promise<NodeJS.WritableStream> {
  try {
    return (await open(path, 'w')).createWriteStream({ highWaterMark: BUFFERED_OCTETS });
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

function cannotWrite(path: string, error: unknown): UserError {
  return new UserError(`cannot write ${path}: ${causeOf(error)}`);
}
