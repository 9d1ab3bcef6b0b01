// RFC 2724's measures for every flow that has some: distributions, extremes, TCP's behaviour and packet traces.
import { Action, type FlowAttributeName } from '../../mib/enumerations';
import type { FlowValue } from '../../mib/flow';
import { isMeasure, measureNameOf } from '../../mib/measures';
import type { Rule } from '../../mib/rule';
import type { CountedPacket, FlowObserver } from '../flows/observer';
import { Budget, MEASURE_MEMORY } from './budget';
import { FlowMeasures } from './flow-measures';
import { Segment } from './segment';
import { StreamFindings } from './streams';
import type { Trace } from './trace';

const FLOW_OCTETS = 640;
const MICROSECONDS_PER_TICK = 10_000;

function namesMeasure({ selector, action, value }: Rule): boolean {
  const assigns = action === Action.assign || action === Action.assignAct;
  return measureNameOf.has(assigns ? (value.find((octet) => octet !== 0) ?? 0) : selector);
}

export class Measures implements FlowObserver {
  readonly budget: Budget;
  /** The packets for which memory lacked, for some or all of their measures. */
  unmeasured = 0;
  private readonly byFlow = new Map<number, FlowMeasures>();
  /** 1 at each flow that has a trace. */
  private traced = new Uint8Array(0);
  private readonly watched = new WeakMap<readonly Rule[], boolean>();
  private readonly segment = new Segment();
  private readonly found = new StreamFindings();

  constructor(
    private readonly uptime: () => number,
    memory = MEASURE_MEMORY,
  ) {
    this.budget = new Budget(memory);
  }

  watches(_: number, rules: readonly Rule[]): boolean {
    if (!this.watched.has(rules)) this.watched.set(rules, rules.some(namesMeasure));
    return this.watched.get(rules)!;
  }

  counted(counted: CountedPacket): void {
    const { refusals } = this.budget;
    const time = microsecondsOf(counted);
    const measures = this.byFlow.get(counted.flow) ?? this.begin(counted, time);
    if (measures) {
      this.segment.read(counted.packet, counted.ipOctets);
      measures.count(counted, time, this.segment, this.found);
      if (measures.trace) this.markTraced(counted.flow);
    }
    if (this.budget.refusals > refusals) this.unmeasured++;
  }

  private begin({ flow, template }: CountedPacket, time: number): FlowMeasures | undefined {
    if (template.measures.length === 0) return undefined;
    const budget = new Budget(Infinity, this.budget);
    if (budget.take(FLOW_OCTETS)) this.byFlow.set(flow, new FlowMeasures(budget, time));
    return this.byFlow.get(flow);
  }

  private markTraced(flow: number): void {
    if (flow >= this.traced.length) {
      const traced = new Uint8Array(2 * flow);
      traced.set(this.traced);
      this.traced = traced;
    }
    this.traced[flow] = 1;
  }

  removing(flow: number): void {
    if (this.byFlow.size === 0) return;
    this.byFlow.get(flow)?.budget.give();
    this.byFlow.delete(flow);
    if (flow < this.traced.length) this.traced[flow] = 0;
  }

  read(flow: number, name: FlowAttributeName): FlowValue | undefined {
    const measures = this.byFlow.get(flow);
    if (name === 'distributions') return measures?.distributions;
    return isMeasure(name) ? measures?.read(name, this.uptime()) : undefined;
  }

  /** The first flow with a trace, from this index on; else 0. */
  tracedFrom(flow: number): number {
    return Math.max(0, this.traced.indexOf(1, flow));
  }

  traceOf(flow: number): Trace | undefined {
    return this.byFlow.get(flow)?.trace;
  }
}

/** A packet without a time stamp takes the meter's uptime. */
export function microsecondsOf({ captureTime, now }: CountedPacket): number {
  return Number.isNaN(captureTime) ? now * MICROSECONDS_PER_TICK : Math.floor(captureTime);
}
