// Frees the records of idle flows (RFC 2722 section 4.5), by a cursor that does a little at a time.
import type { FlowTable } from './flow-table';

/** Hundredths of a second for a round of the table. With the wait for the next turn, a flow goes within a second. */
const ROUND = 50;

/** A turn looks at no more records than this, so SNMP is not kept waiting. */
const MOST_PER_TURN = 32768;

export class Recovery {
  private cursor = 1;
  private lastTurn = 0;
  /** The records that are due to be looked at. */
  private owed = 0;

  constructor(private readonly flows: FlowTable) {}

  /**
   * @param keepFrom By rule set: a flow that was last active at or after this time stays.
   * @returns Whether it is behind, and wants another turn at once.
   */
  turn(now: number, keepFrom: ArrayLike<number>): boolean {
    const { flows } = this;
    this.owed = Math.min(flows.end, this.owed + Math.ceil((flows.end * (now - this.lastTurn)) / ROUND));
    this.lastTurn = now;
    const records = Math.min(this.owed, MOST_PER_TURN);
    this.owed -= records;
    for (let i = 0; i < records; i++) {
      const flow = this.cursor;
      this.cursor = flow + 1 < flows.end ? flow + 1 : 1;
      const ruleSet = flows.ruleSetAt(flow);
      if (ruleSet !== 0 && flows.records.lastActiveTime(flow) < keepFrom[ruleSet]) flows.remove(flow);
    }
    return this.owed > 0;
  }
}
