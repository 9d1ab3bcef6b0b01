import { Outcome } from '../decode/packet';

/** One metering point: how it samples, and what it has seen. */
export class MeterInterface {
  packets = 0;
  octets = 0;
  /** Packets that the meter could not count: dropped before it saw them, given up, or without room for a flow. */
  lost = 0;
  /** Those of them that were dropped before it saw them. */
  dropped = 0;
  /** Decoded packets by their outcome. */
  readonly outcomes = new Float64Array(Outcome.Unknown + 1);
  isEthernet = false;
  up = true;
  /** When it last went up or down. */
  lastChange = 0;

  private rate = 1;
  /** The packets left in this group of `rate`, and how many will be left when the chosen one comes. */
  private left = 0;
  private chosen = 0;

  /** @param number Its ifIndex. */
  constructor(
    readonly number: number,
    readonly name: string,
    private readonly random: () => number,
  ) {}

  setSampleRate(rate: number): void {
    if (rate !== this.rate) this.left = 0;
    this.rate = rate;
  }

  /** Whether to count the next packet: one at random in each `rate`, so that no period in the traffic can hide. */
  samples(): boolean {
    if (this.rate <= 1) return this.rate === 1;
    if (this.left === 0) {
      this.left = this.rate;
      this.chosen = Math.floor(this.random() * this.rate);
    }
    return --this.left === this.chosen;
  }

  addDropped(packets: number): void {
    this.dropped += packets;
    this.lost += packets;
  }

  setUp(up: boolean, now: number): void {
    if (up !== this.up) this.lastChange = now;
    this.up = up;
  }
}
