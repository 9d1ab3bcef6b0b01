// A flow's packet trace (RFC 2724 section 2.3). Rows are numbered from 1 for ever, and the latest are kept.
import { MAX_TRACE_ROWS } from '../../mib/meterkit-mib';
import type { Budget } from './budget';

export interface TraceRow {
  /** Microseconds since 1970. */
  readonly time: number;
  readonly isForward: boolean;
  readonly sequence: number;
  readonly flags: number;
  readonly octets: number;
}

const ROW_OCTETS = 96;

export class Trace {
  /** The number of the latest row. */
  last = 0;
  private readonly rows: TraceRow[] = [];
  /** Where the earliest row lies. */
  private oldest = 0;

  constructor(private readonly budget: Budget) {}

  get first(): number {
    return this.last - this.rows.length + 1;
  }

  add(row: TraceRow): void {
    const { rows } = this;
    this.last++;
    // Once it has begun to go round, it grows no more.
    if (this.oldest === 0 && rows.length < MAX_TRACE_ROWS && this.budget.take(ROW_OCTETS)) rows.push(row);
    else if (rows.length > 0) {
      rows[this.oldest] = row;
      this.oldest = (this.oldest + 1) % rows.length;
    }
  }

  row(number: number): TraceRow | undefined {
    if (number < this.first || number > this.last) return undefined;
    return this.rows[(this.oldest + number - this.first) % this.rows.length];
  }
}
