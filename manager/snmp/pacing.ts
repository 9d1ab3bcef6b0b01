// When to send a request again: after the round trips measured so far (RFC 6298), and then ever more slowly.

const BACKOFF = 1.5;

// Until a datagram has gone missing, a slow answer is likelier than a lost one.
const LEAST_WAIT_MS = 400;
const LEAST_WAIT_AFTER_LOSS_MS = 25;

/** In net-snmp's terms. */
export interface Schedule {
  readonly timeout: number;
  readonly retries: number;
  readonly backoff: number;
}

export class Pacing {
  private roundTrip?: number;
  private variation = 0;
  private leastWait = LEAST_WAIT_MS;

  /** Tries that together last about `patienceMs`. */
  schedule(patienceMs: number): Schedule {
    const expected = this.roundTrip === undefined ? LEAST_WAIT_MS : this.roundTrip + 4 * this.variation;
    const timeout = Math.ceil(Math.min(patienceMs, Math.max(this.leastWait, expected)));
    const tries = Math.round(Math.log(1 + (patienceMs / timeout) * (BACKOFF - 1)) / Math.log(BACKOFF));
    return { timeout, retries: Math.max(0, tries - 1), backoff: BACKOFF };
  }

  /** Every answer counts, late ones too, or a link slower than the first guess would never be learned. */
  answered(elapsedMs: number, repeated: boolean): void {
    if (repeated) this.leastWait = LEAST_WAIT_AFTER_LOSS_MS;
    // A late answer may be to any of the tries, so it may only nudge the estimate.
    const sample = repeated && this.roundTrip !== undefined ? Math.min(elapsedMs, 2 * this.roundTrip) : elapsedMs;
    this.roundTrip ??= sample;
    this.variation += (Math.abs(sample - this.roundTrip) - this.variation) / 4;
    this.roundTrip += (sample - this.roundTrip) / 8;
  }
}
