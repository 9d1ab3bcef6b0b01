// Short-term rates (RFC 2724 section 2.5). No timer visits the flows: an interval is closed by the next packet or reader.
import type { Tally } from './tallies';

const MICROSECONDS = 1e6;

/** Amounts, added up in intervals that follow each other from a start. Times are in microseconds. */
export class Rate {
  private amount = 0;
  /** When the open interval ends. */
  private end: number;

  constructor(
    private readonly rates: Tally,
    private readonly seconds: number,
    start: number,
  ) {
    this.end = start + seconds * MICROSECONDS;
  }

  /** At a packet of the flow, either way: the silent intervals before it are then known to lie within the flow's life. */
  advanceTo(time: number): void {
    if (time < this.end) return;
    this.closeOne();
    const silent = Math.floor((time - this.end) / (this.seconds * MICROSECONDS)) + 1;
    if (silent <= 0) return;
    this.rates.add(0, silent);
    this.end += silent * this.seconds * MICROSECONDS;
  }

  /** For a reader: closes the interval of the flow's last packet if it is over, and no later one. */
  settle(time: number, lastPacket: number): void {
    if (time >= this.end && lastPacket >= this.end - this.seconds * MICROSECONDS) this.closeOne();
  }

  add(amount: number): void {
    this.amount += amount;
  }

  private closeOne(): void {
    this.rates.add(this.amount / this.seconds, 1);
    this.amount = 0;
    this.end += this.seconds * MICROSECONDS;
  }
}
