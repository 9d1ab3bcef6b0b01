import { Outcome } from '../decode/packet';
import { RANDOM, type Sampling } from './sampling';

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

  /** Where whole flows are sampled: one in so many. They are chosen after decoding, so `samples` lets all pass. */
  flowRate = 1;

  private rate = 1;
  /** The packets left in this group of `rate`, and how many will be left when the chosen one comes. */
  private left = 0;
  private chosen = 0;

  /** @param number Its ifIndex. */
  constructor(
    readonly number: number,
    readonly name: string,
    private readonly random: () => number,
    private readonly sampling: Sampling = RANDOM,
  ) {}

  setSampleRate(rate: number): void {
    const byFlow = this.sampling.method === 'flows' && rate > 1;
    this.flowRate = byFlow ? rate : 1;
    if (rate !== this.rate) this.left = 0;
    this.rate = byFlow ? 1 : rate;
  }

  /** Whether to count the next packet: one at random in each `rate`, so that no period in the traffic can hide. */
  samples(): boolean {
    if (this.rate <= 1) return this.rate === 1;
    if (this.sampling.method === 'bursts') return this.isInBurst(this.sampling.burst);
    if (this.left === 0) {
      this.left = this.rate;
      this.chosen = Math.floor(this.random() * this.rate);
    }
    return --this.left === this.chosen;
  }

  /** The first `burst` packets of each `rate` times as many. */
  private isInBurst(burst: number): boolean {
    if (this.left === 0) this.left = this.rate * burst;
    return --this.left >= (this.rate - 1) * burst;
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
