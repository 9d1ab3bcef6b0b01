// Adds flows' traffic to their series. A flow counts in a dozen of them, which lie far apart in memory, so each step is
// first summed in one small array.

/** The traffic of one group of flows. */
export class Series {
  /** For each step, in the unit measured. */
  readonly to: Float64Array;
  readonly from: Float64Array;
  packets = 0;
  octets = 0;
  flows = 0;

  /** @param slot Where its To stands among a step's sums. It is even, and From follows. */
  constructor(
    steps: number,
    readonly slot: number,
  ) {
    this.to = new Float64Array(steps);
    this.from = new Float64Array(steps);
  }

  both(): Float64Array {
    return this.to.map((value, step) => value + this.from[step]);
  }
}

/** The series that a flow counts in: as it is, and with its directions exchanged. */
export interface Targets {
  readonly straight: Series[];
  readonly reversed: Series[];
}

/** What is kept with a flow. */
export interface Account {
  /** Those that its To goes to. */
  readonly slots: number[];
  packets: number;
  octets: number;
}

export class Tally {
  private readonly series: Series[] = [];
  private sums = new Float64Array(0);
  private step = 0;
  /** The next flow takes it over, so that accounts stay together in memory. */
  private closed?: Account;

  /** @param measured The places of the To and From that the series hold, in an array of counters. */
  constructor(
    private readonly steps: number,
    private readonly measured: readonly [to: number, from: number],
  ) {}

  newSeries(): Series {
    const series = new Series(this.steps, 2 * this.series.length);
    this.series.push(series);
    return series;
  }

  open({ straight, reversed }: Targets): Account {
    if (this.sums.length < 2 * this.series.length) {
      this.flush();
      this.sums = new Float64Array(4 * this.series.length);
    }
    const account = this.closed ?? { slots: [], packets: 0, octets: 0 };
    this.closed = undefined;
    let count = 0;
    for (const { slot } of straight) account.slots[count++] = slot;
    for (const { slot } of reversed) account.slots[count++] = slot + 1;
    account.slots.length = count;
    account.packets = account.octets = 0;
    return account;
  }

  add(account: Account, moved: Float64Array): void {
    const { sums, measured } = this;
    const to = moved[measured[0]] || 0;
    const from = moved[measured[1]] || 0;
    for (const slot of account.slots) {
      sums[slot] += to;
      sums[slot ^ 1] += from;
    }
    account.packets += (moved[0] || 0) + (moved[2] || 0);
    account.octets += (moved[1] || 0) + (moved[3] || 0);
  }

  close(account: Account): void {
    const { slots, packets, octets } = account;
    this.closed = account;
    for (const slot of slots) {
      const series = this.series[slot >> 1];
      series.flows++;
      series.packets += packets;
      series.octets += octets;
    }
  }

  moveTo(step: number): void {
    if (step !== this.step) this.flush();
    this.step = step;
  }

  flush(): void {
    const { sums, step } = this;
    for (const { slot, to, from } of this.series) {
      to[step] += sums[slot] ?? 0;
      from[step] += sums[slot + 1] ?? 0;
    }
    sums.fill(0);
  }
}
