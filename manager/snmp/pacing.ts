// When to send a request again: after the round trips measured so far (RFC 6298), and then ever more slowly.

/** The steepest of these that leaves time for enough tries. */
const BACKOFFS = [1.5, 1.25, 1];
/** Where 5% of datagrams are lost each way, so many tries all fail once in a million. */
const LEAST_TRIES = 6;

// Until a datagram has gone missing, a slow answer is likelier than a lost one.
const LEAST_WAIT_MS = 400;
const LEAST_WAIT_AFTER_LOSS_MS = 25;

/** In net-snmp's terms. */
export interface Schedule {
  readonly timeout: number;
  readonly retries: number;
  readonly backoff: number;
}

function fitted(timeout: number, backoff: number, patienceMs: number): Schedule {
  const waits = patienceMs / timeout;
  const tries = backoff === 1 ? waits : Math.log(1 + waits * (backoff - 1)) / Math.log(backoff);
  return { timeout, retries: Math.max(0, Math.round(tries) - 1), backoff };
}

export class Pacing {
  private roundTrip?: number;
  private variation = 0;
  private leastWait = LEAST_WAIT_MS;

  /** Tries that together last about `patienceMs`. */
  schedule(patienceMs: number): Schedule {
    const expected = this.roundTrip === undefined ? LEAST_WAIT_MS : this.roundTrip + 4 * this.variation;
    // Early losses make the estimate far too long, and that must not cost tries just where they are needed.
    const wait = Math.max(this.leastWait, Math.min(expected, patienceMs / LEAST_TRIES));
    const timeout = Math.ceil(Math.min(patienceMs, wait));
    const schedules = BACKOFFS.map((backoff) => fitted(timeout, backoff, patienceMs));
    return schedules.find(({ retries }) => retries + 1 >= LEAST_TRIES) ?? schedules[0];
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
