// Flows under a TimeFilter (RFC 4502): what the flow, package and column activity tables share.
import type { FlowAttributeName } from '../../../mib/enumerations';
import type { FlowValue } from '../../../mib/flow';
import { MAX_SUBIDENTIFIER, type Oid } from '../../../mib/oid';
import { MAX_RULE_SET } from '../../../mib/rule';
import { FlowCursor } from '../../flows/flow-attributes';
import { NO_FLOW } from '../../flows/flow-table';
import type { Meter } from '../../meter';
import { type Scope, sees } from '../scope';

/** After a time mark's last flow, a walk leaves the rule set, or goes through the flows again for the next mark. */
export type TimeFilterStyle = 'one-pass' | 'traditional';

/** An instance's rule set, time mark and flow index. */
export type FlowAddress = readonly [ruleSet: number, mark: number, flow: number];

const TICKS_BEFORE_WRAP = 2 ** 32;

export class FilteredFlows {
  private readonly cursor: FlowCursor;

  constructor(
    private readonly meter: Meter,
    readonly style: TimeFilterStyle,
  ) {
    this.cursor = new FlowCursor(meter.flows);
  }

  /** A mark is a time since uptime last wrapped. Mark 0 reaches back past that, so a wrap loses no flow. */
  private timeOf(mark: number): number {
    if (mark === 0) return 0;
    const now = this.meter.uptime();
    return now - (now % TICKS_BEFORE_WRAP) + mark;
  }

  /** Whether the flow exists, is in view, and was active at or after the mark. */
  shows(flow: number, mark: number, scope: Scope): boolean {
    const { flows } = this.meter;
    const ruleSet = flows.ruleSetAt(flow);
    return ruleSet !== 0 && sees(scope, 'ruleSets', ruleSet) && flows.records.lastActiveTime(flow) >= this.timeOf(mark);
  }

  find(index: Oid, scope: Scope): FlowAddress | undefined {
    const [ruleSet, mark, flow] = index;
    const found = index.length === 3 && this.meter.flows.ruleSetAt(flow) === ruleSet && this.shows(flow, mark, scope);
    return found ? [ruleSet, mark, flow] : undefined;
  }

  /** The rule set's next flow under one mark; else NO_FLOW. */
  nextIn(ruleSet: number, mark: number, after: number, scope: Scope): number {
    return sees(scope, 'ruleSets', ruleSet) ? this.meter.flows.next(ruleSet, this.timeOf(mark), after) : NO_FLOW;
  }

  next([from = 0, mark = 0, after = 0]: Oid, scope: Scope): FlowAddress | undefined {
    if (from > MAX_RULE_SET) return undefined;
    let flow = this.nextIn(from, mark, after, scope);
    if (flow !== NO_FLOW) return [from, mark, flow];
    if (this.style === 'traditional' && mark < MAX_SUBIDENTIFIER) {
      flow = this.nextIn(from, mark + 1, 0, scope);
      if (flow !== NO_FLOW) return [from, mark + 1, flow];
    }
    for (const ruleSet of this.meter.control.state.ruleSets.numbers) {
      flow = ruleSet > from ? this.nextIn(ruleSet, 0, 0, scope) : NO_FLOW;
      if (flow !== NO_FLOW) return [ruleSet, 0, flow];
    }
    return undefined;
  }

  /** Reads attributes of one flow, with the times as SNMP has them. It is good until the next call. */
  attributesOf(flow: number, mark: number): (name: FlowAttributeName) => FlowValue {
    const cursor = this.cursor.moveTo(flow);
    return (name) => {
      if (name === 'flowTimeMark') return mark;
      const value = cursor.value(name);
      return typeof value === 'number' ? value % TICKS_BEFORE_WRAP : value;
    };
  }
}
