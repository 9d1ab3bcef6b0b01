import type { FrameBatch } from './frame-batch';

/** Twice the largest frame that Linux's segmentation offloads make. */
export const MAX_FRAME = 1024 * 1024;

/** A capture file format, read a window at a time. */
export interface CaptureFormat {
  /** The link types that the capture has declared so far. */
  readonly linkTypes: ReadonlySet<number>;
  /** Whether they all stand in the file's header. */
  readonly linkTypesAreFinal: boolean;

  /**
   * Adds the whole records in `batch.view` from `at` to `end` to the batch, until it is full.
   * @returns Where the first record that was not taken starts.
   * @throws DamagedRecord, with the records before it in the batch.
   */
  read(batch: FrameBatch, at: number, end: number): number;
}

/** A record after which the rest of the capture cannot be found. */
export class DamagedRecord extends Error {
  constructor(
    readonly at: number,
    cause: string,
  ) {
    super(cause);
  }
}
