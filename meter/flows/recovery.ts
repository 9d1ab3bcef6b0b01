// Frees the records of idle flows (RFC 2722 section 4.5).
import type { FlowTable } from './flow-table';
import { Sweep } from './sweep';

const MOST_PER_TURN = 32768;

export class Recovery {
  private readonly sweep: Sweep;

  constructor(private readonly flows: FlowTable) {
    this.sweep = new Sweep(flows, MOST_PER_TURN);
  }

  /**
   * @param keepFrom By rule set: a flow that was last active at or after this time stays.
   * @returns Whether it is behind, and wants another turn at once.
   */
  turn(now: number, keepFrom: ArrayLike<number>): boolean {
    const { flows } = this;
    return this.sweep.turn(now, (flow, ruleSet) => {
      if (flows.records.lastActiveTime(flow) < keepFrom[ruleSet]) flows.remove(flow);
    });
  }
}
