const CAPACITY = 2048;

/** Frames that lie in one buffer, described by parallel arrays. A source fills the same batch again and again. */
export class FrameBatch {
  view = new DataView(new ArrayBuffer(0));
  count = 0;
  readonly start = new Int32Array(CAPACITY);
  readonly captured = new Int32Array(CAPACITY);
  /** The length on the wire. */
  readonly original = new Uint32Array(CAPACITY);
  readonly linkType = new Uint16Array(CAPACITY);
  /** Microseconds since 1970; NaN where the capture has no time stamp. */
  readonly time = new Float64Array(CAPACITY);

  get full(): boolean {
    return this.count === CAPACITY;
  }

  add(start: number, captured: number, original: number, linkType: number, time: number): void {
    const frame = this.count++;
    this.start[frame] = start;
    this.captured[frame] = captured;
    this.original[frame] = original;
    this.linkType[frame] = linkType;
    this.time[frame] = time;
  }
}
