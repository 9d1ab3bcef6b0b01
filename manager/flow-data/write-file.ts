// A flow data file on disk. It is open only while it is written, so renaming it starts a new one (RFC 2123 section 4.3).
import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { causeOf } from '../../text/user-error';
import { encodeLines, type Entry, Output, OutputError } from './write-output';
import type { MeterEvent, RecordFormat } from './write-records';
import { isOwnFile, lastDataSet, type LastDataSet, lastLine, soundEnd } from './write-tail';

const CHUNKS_A_WRITE = 64;

/** A new file's name must reach the disk too. Not every system can do that for a folder. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

export class FileOutput extends Output {
  /** The file as the last write left it. Any other needs looking at first. */
  private left?: Pick<Stats, 'ino' | 'size'>;

  constructor(
    private readonly path: string,
    format: RecordFormat,
    collector: string,
  ) {
    super(format, collector);
  }

  /** Also shows, before any meter is touched, that the file can be added to. */
  lastDataSet(meter: string): Promise<LastDataSet | undefined> {
    return this.inTurn(() =>
      this.withFile(async (file, { size }) => {
        await this.refuseForeign(file, size);
        return lastDataSet({ file, end: size }, this.format.landmarks, meter);
      }),
    );
  }

  protected write(entry: Entry): Promise<void> {
    return this.withFile(async (file, { ino, size: found }) => {
      const isAsLeft = this.left?.ino === ino && this.left.size === found;
      this.left = undefined;
      const size = isAsLeft ? found : await this.takeOver(file, found);
      const chunks = this.encode(entry);
      try {
        for (let i = 0; i < chunks.length; i += CHUNKS_A_WRITE) {
          await file.appendFile(Buffer.concat(chunks.slice(i, i + CHUNKS_A_WRITE)));
        }
        await file.datasync();
      } catch (error) {
        await file.truncate(size).catch(() => {}); // or else the next write marks what is torn
        throw error;
      }
      if (!isAsLeft) await syncFolder(dirname(this.path));
      this.left = { ino, size: chunks.reduce((sum, { length }) => sum + length, size) };
    });
  }

  private async withFile<T>(work: (file: FileHandle, stats: Stats) => Promise<T>): Promise<T> {
    try {
      const file = await open(this.path, 'a+');
      try {
        return await work(file, await file.stat());
      } finally {
        await file.close();
      }
    } catch (error) {
      const isSystemError = (error as NodeJS.ErrnoException).syscall !== undefined;
      throw isSystemError ? new OutputError(`cannot write to ${this.path}: ${causeOf(error)}`) : error;
    }
  }

  private async refuseForeign(file: FileHandle, end: number): Promise<void> {
    if (await isOwnFile({ file, end }, this.format.landmarks)) return;
    throw new OutputError(
      `cannot add to ${this.path}, as it is not what collect writes in this format: rename it, or name another file`,
    );
  }

  /** Makes the file end with a whole record, outside any data set, and returns its size. */
  private async takeOver(file: FileHandle, found: number): Promise<number> {
    const { landmarks, columnNames, event } = this.format;
    await this.refuseForeign(file, found);
    const { size, torn } = await soundEnd({ file, end: found }, landmarks);
    if (size < found) await file.truncate(size);
    this.layout = undefined;
    this.columnNames = columnNames && (await lastLine({ file, end: size }, landmarks.opening))?.text;
    if (!torn) return size;

    const mark: MeterEvent = { time: new Date(), meter: '-', kind: 'torn', text: 'the data set above is not whole' };
    const line = encodeLines([event(mark, this.columnNames)]);
    await file.appendFile(line);
    return size + line.length;
  }
}
