// The time of records, in milliseconds: finer than the meter's uptime, and tied to the time of day.

export interface RecordClock {
  /** Of the latest packet or turn. */
  readonly now: number;
  /** Sets `now` for a packet. The capture's time is in microseconds since 1970, or NaN. */
  stamp(captureTime: number): void;
  /** In whole milliseconds since 1970. */
  epochOf(time: number): number;
}

/** A capture's own time. It stands still where a frame has none, or time runs backwards. */
export class StampClock implements RecordClock {
  now = 0;

  stamp(captureTime: number): void {
    if (captureTime / 1000 > this.now) this.now = captureTime / 1000;
  }

  epochOf(time: number): number {
    return Math.floor(time);
  }
}

/** A packet waits in a capture's buffers for less than this. An older stamp is that of a recording. */
const FRESH_MS = 2000;
/** The two clocks are read at different moments, and one of them in whole milliseconds. */
const LEAST_STEP_MS = 5;

/** A running meter's time. Time-outs run on a steady clock, so a step of the time of day ends no record. */
export class LiveClock implements RecordClock {
  now = 0;
  private turn = 0;
  /** From the steady clock to the time of day. */
  private offset = -Infinity;

  constructor(
    private readonly steady: () => number,
    private readonly timeOfDay: () => number,
  ) {}

  /** Once a turn, as a packet cannot afford to ask the system. */
  read(): void {
    const before = this.steady();
    const timeOfDay = this.timeOfDay();
    this.now = this.turn = this.steady();
    const isExact = this.turn - before < 1 || this.offset === -Infinity;
    if (isExact && Math.abs(timeOfDay - this.turn - this.offset) > LEAST_STEP_MS) this.offset = timeOfDay - this.turn;
  }

  stamp(captureTime: number): void {
    const captured = captureTime / 1000 - this.offset;
    this.now = Math.abs(this.turn - captured) < FRESH_MS ? Math.min(captured, this.turn + 1) : this.turn;
  }

  epochOf(time: number): number {
    return Math.floor(time + this.offset);
  }
}
