const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

/** Deflate expands at most about a thousand times, so this bounds what one step can hold in memory. */
const STEP = 16 * 1024;

/** The stream, inflated if it starts as gzip does. It yields all that could be inflated before it throws. */
export async function* gunzipIfCompressed(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let inflater: Inflater | undefined;
  for await (let chunk of chunks) {
    if (head) {
      if (head.length > 0) chunk = Buffer.concat([head, chunk]);
      if (chunk.length < GZIP_MAGIC.length) {
        head = Buffer.from(chunk);
        continue;
      }
      if (GZIP_MAGIC.equals(chunk.subarray(0, GZIP_MAGIC.length))) inflater = await createInflater();
      head = undefined;
    }
    if (!inflater) yield chunk;
    else for (let at = 0; at < chunk.length; at += STEP) yield* inflater(chunk.subarray(at, at + STEP));
  }
  if (head) yield head;
  if (inflater) yield* inflater();
}

/** Takes the next compressed octets, or nothing at the end. */
type Inflater = (compressed?: Uint8Array) => AsyncGenerator<Uint8Array>;

// Iterating over the zlib stream itself would be shorter, but on an error it drops the output that it has buffered.
async function createInflater(): Promise<Inflater> {
  const { createGunzip } = await import('node:zlib');
  const gunzip = createGunzip({ chunkSize: 128 * 1024 });
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  let wake = () => {};
  gunzip.on('data', (chunk: Uint8Array) => output.push(chunk));
  gunzip.on('end', () => wake());
  gunzip.on('error', (error) => {
    failure = new Error(`its gzip data is damaged (${error.message})`);
    wake();
  });
  return async function* (compressed) {
    if (gunzip.readableEnded) return; // what follows the last member is padding
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (compressed) gunzip.write(compressed, () => resolve());
      else gunzip.end();
    });
    yield* output.splice(0);
    if (failure) throw failure;
  };
}
