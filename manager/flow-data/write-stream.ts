import type { Writable } from 'node:stream';
import { causeOf } from '../../text/user-error';
import { type Entry, Output, OutputClosedError, OutputError } from './write-output';
import type { RecordFormat } from './write-records';

/** Standard output, a pipe or a device. What it has taken counts as safe, and nothing can be read back. */
export class StreamOutput extends Output {
  constructor(
    private readonly stream: Writable,
    private readonly name: string,
    format: RecordFormat,
    collector: string,
  ) {
    super(format, collector);
    stream.on('error', () => {}); // each write hears of it
  }

  lastDataSet(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  protected async write(entry: Entry): Promise<void> {
    for (const chunk of this.encode(entry)) {
      const failure = await new Promise<Error | null | undefined>((resolve) => this.stream.write(chunk, resolve));
      if (!failure) continue;
      const cause: NodeJS.ErrnoException = this.stream.errored ?? failure;
      const Failure = cause.code === 'EPIPE' ? OutputClosedError : OutputError;
      throw new Failure(`cannot write to ${this.name}: ${causeOf(cause)}`);
    }
  }
}
