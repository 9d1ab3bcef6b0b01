// A cursor that goes round the flow table twice a second, a little at a time.
import type { FlowTable } from './flow-table';

/** Hundredths of a second for a round. With the wait for the next turn, each flow is visited within a second. */
const ROUND = 50;

export class Sweep {
  private cursor = 1;
  private lastTurn = 0;
  /** The records that are due to be looked at. */
  private owed = 0;

  /** @param mostPerTurn Records, so that SNMP is not kept waiting. */
  constructor(
    private readonly flows: FlowTable,
    private readonly mostPerTurn: number,
  ) {}

  /** @returns Whether it is behind, and wants another turn at once. */
  turn(now: number, visit: (flow: number, ruleSet: number) => void): boolean {
    const { flows } = this;
    this.owed = Math.min(flows.end, this.owed + Math.ceil((flows.end * (now - this.lastTurn)) / ROUND));
    this.lastTurn = now;
    const records = Math.min(this.owed, this.mostPerTurn);
    this.owed -= records;
    for (let i = 0; i < records; i++) {
      const flow = this.cursor;
      this.cursor = flow + 1 < flows.end ? flow + 1 : 1;
      const ruleSet = flows.ruleSetAt(flow);
      if (ruleSet !== 0) visit(flow, ruleSet);
    }
    return this.owed > 0;
  }
}
