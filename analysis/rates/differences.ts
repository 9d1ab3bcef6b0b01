// From one meter's running counters to what each flow moved in each interval: RFC 2123's fd_filter.
import type { DataSet, MeterEvent } from '../../manager/flow-data/read';
import { COUNTERS, type Layout } from '../../manager/flow-data/read-layout';
import type { Counter, FlowRecord } from '../../manager/flow-data/read-record';
import type { FlowAttributeName } from '../../mib/enumerations';
import { measureNames } from '../../mib/measures';
import { advance } from './counters';
import { type Interval, intervalBetween, isWholeTable, ownInterval, TICK_MS } from './interval';
import { MeasureReadings, type MovedMeasures } from './measures';

/** Takes one meter's rates. `Kept` is what it wants remembered with each flow. */
export interface RateSink<Kept> {
  /** Returns whether it wants the interval's flows. */
  interval(interval: Interval): boolean;
  /** Called when a flow first moves, and again if its format changes. With undefined, it hears no more of the flow. */
  flow(record: FlowRecord): Kept | undefined;
  /** @param moved In the order of COUNTERS; NaN for one that is not known. */
  moved(kept: Kept, moved: Float64Array, record: FlowRecord, measures?: MovedMeasures): void;
  /** The flow has ended, or the files have. */
  ended?(kept: Kept): void;
  event?(event: MeterEvent): void;
}

interface Remembered<Kept> {
  firstTime: number;
  readonly counters: Counter[];
  measures?: MeasureReadings;
  /** When it was last in a data set, as `Differences.ticks` was then. */
  seen: number;
  layout?: Layout;
  kept?: Kept;
}

/** What is not part of a flow's identity. */
export const CHANGING: readonly FlowAttributeName[] = [
  ...COUNTERS,
  'lastActiveTime',
  'flowStatus',
  'flowTimeMark',
  'pduScale',
  'octetScale',
  'distributions',
  ...measureNames,
];

const RULE_SETS = 256;
const DAY_TICKS = 86_400_000 / TICK_MS;
/** Flows are forgotten by age only beyond this many more than the largest data set. */
const SPARE_FLOWS = 250_000;

export const hasIdentity = ({ place }: Layout) => place.flowIndex >= 0 && place.firstTime >= 0;

export class Differences<Kept> {
  /** Flows that were older than the first data set but not in it, so that their first record was their baseline. */
  lateBaselines = 0;

  /** By rule set and index, so that a flow makes way for the next one with its index. */
  private readonly flows = new Map<number | string, Remembered<Kept>>();
  private readonly moved = new Float64Array(COUNTERS.length);
  private current?: DataSet;
  private state: 'baseline' | 'stale' | 'wanted' | 'unwanted' = 'baseline';
  private restarted = false;
  private records = 0;
  private largest = 0;

  /** The meter's time since the first data set; it does not wrap. */
  private ticks = 0;
  private intervalBegan = 0;
  /** A flow that began since then, and is not remembered, is new. */
  private knownSince = 0;

  private layout?: Layout;
  /** Of what is read in every record, as a small object is quicker to look into than the layout's. */
  private place = { ruleSet: -1, flowIndex: -1, firstTime: -1, pduScale: -1, octetScale: -1 };
  private identity: readonly FlowAttributeName[] | 'index' = 'index';
  private readonly identities = new Set<string>();

  /** @param baseline Whether the first data set only gives the counters' starting values. */
  constructor(
    private readonly sink: RateSink<Kept>,
    private readonly baseline: boolean,
  ) {}

  /** Returns false for a data set that is older than the last one, and is left out. */
  dataSet(next: DataSet): boolean {
    const previous = this.current;
    const interval = previous ? intervalBetween(previous, next, this.restarted) : ownInterval(next);
    if (interval === 'stale' || (interval === 'same' && this.state === 'stale')) {
      this.state = 'stale';
      return false;
    }
    this.current = next;
    this.restarted = false;
    if (interval === 'same') return true;

    this.intervalBegan = this.ticks;
    this.ticks += Math.round((interval.seconds * 1000) / TICK_MS);
    if (interval.loss === 'restart') this.forget(Infinity);
    if (interval.loss === 'restart' || (!previous && isWholeTable(next))) this.knownSince = -Infinity;
    this.forgetTheLongSilent();
    if (!previous && this.baseline) this.state = 'baseline';
    else this.state = this.sink.interval(interval) ? 'wanted' : 'unwanted';
    return true;
  }

  /** Returns false for a record whose counters have gone back, which is left out. */
  record(record: FlowRecord): boolean {
    if (this.state === 'stale') return true;
    this.records++;
    const { layout } = record;
    if (layout !== this.layout) this.adopt(layout);
    const key = this.keyOf(record);
    const firstTime = record.number(this.place.firstTime);
    let flow = this.flows.get(key);
    if (!flow || !Object.is(flow.firstTime, firstTime)) flow = this.begin(key, firstTime, flow);
    if (!this.subtract(flow, record)) {
      if (!Number.isNaN(firstTime) || record.unterminated) return false;
      // Without a first time, a fall is the only sign of a new flow.
      this.subtract((flow = this.begin(key, firstTime, flow)), record);
    }
    flow.seen = this.ticks;
    const measures =
      layout.measures.length > 0 ? (flow.measures ??= new MeasureReadings(false)).subtract(record) : undefined;
    if (this.state === 'wanted') this.tell(flow, record, measures);
    return true;
  }

  event(event: MeterEvent): void {
    if (this.current && event.time < this.current.time) return;
    this.restarted ||= event.kind === 'restart';
    this.sink.event?.(event);
  }

  end(): void {
    this.forget(Infinity);
  }

  private adopt(layout: Layout): void {
    const { ruleSet, flowIndex, firstTime, pduScale, octetScale } = layout.place;
    this.layout = layout;
    this.place = { ruleSet, flowIndex, firstTime, pduScale, octetScale };
    this.identity = hasIdentity(layout) ? 'index' : layout.attributes.filter((name) => !CHANGING.includes(name));
    const name = `${String(this.identity)} ${layout.place.ruleSet >= 0}`;
    // Flows that are told apart in a new way all look new, but only the young ones are.
    if (this.identities.size > 0 && !this.identities.has(name)) this.knownSince = this.intervalBegan;
    this.identities.add(name);
  }

  private keyOf(record: FlowRecord): number | string {
    const { place } = this;
    if (this.identity !== 'index') return Object.values(record.attributes(this.identity)).join(' ');
    const ruleSet = record.number(place.ruleSet) || 0;
    const index = record.number(place.flowIndex);
    return ruleSet < RULE_SETS ? index * RULE_SETS + ruleSet : `${ruleSet} ${index}`;
  }

  private begin(key: number | string, firstTime: number, replaced?: Remembered<Kept>): Remembered<Kept> {
    if (replaced?.kept !== undefined) this.sink.ended?.(replaced.kept);
    const isNew = replaced !== undefined || this.isYoung(firstTime);
    if (!isNew && this.state === 'wanted') this.lateBaselines++;
    // Taking over what it replaces keeps the flows in memory in the order in which data sets list them.
    const flow: Remembered<Kept> = replaced ?? {
      firstTime,
      counters: [NaN, NaN, NaN, NaN],
      seen: 0,
      measures: undefined,
      layout: undefined,
      kept: undefined,
    };
    if (!replaced) this.flows.set(key, flow);
    flow.firstTime = firstTime;
    flow.counters.fill(isNew ? 0 : NaN);
    flow.measures = this.layout!.measures.length > 0 ? new MeasureReadings(isNew) : undefined;
    flow.seen = this.ticks;
    flow.layout = flow.kept = undefined;
    return flow;
  }

  /** Whether all that a flow has counted lies within the data sets read, so that its counters start from 0. */
  private isYoung(firstTime: number): boolean {
    if (Number.isNaN(firstTime)) return this.knownSince < this.intervalBegan || this.intervalBegan === 0;
    // A flow can be younger than its data set, which takes time to collect.
    const age = ((this.current!.to + DAY_TICKS - firstTime) >>> 0) - DAY_TICKS;
    return this.ticks - age >= this.knownSince;
  }

  /** Fills `moved` and updates the flow, or does neither. */
  private subtract({ counters }: Remembered<Kept>, record: FlowRecord): boolean {
    const { counterPlaces } = record.layout;
    const { place } = this;
    const narrow = this.current!.narrow && place.firstTime >= 0 && !record.unterminated;
    for (let i = 0; i < counters.length; i++) {
      const before = counters[i];
      const now = record.counter(counterPlaces[i]);
      const moved = Number.isNaN(before) || Number.isNaN(now) ? NaN : advance(before, now, narrow);
      if (moved === undefined) return false;
      this.moved[i] = moved;
    }
    for (let i = 0; i < counters.length; i++) {
      const now = record.counter(counterPlaces[i]);
      if (!Number.isNaN(now)) counters[i] = now;
      const scale = record.number(i % 2 === 0 ? place.pduScale : place.octetScale);
      if (scale > 0) this.moved[i] *= 2 ** Math.min(scale, 64);
    }
    return true;
  }

  private tell(flow: Remembered<Kept>, record: FlowRecord, measures?: MovedMeasures): void {
    const { moved, sink } = this;
    if (!(moved[0] > 0 || moved[1] > 0 || moved[2] > 0 || moved[3] > 0 || (measures && flow.measures?.hasMoved)))
      return;
    if (flow.layout?.signature !== record.layout.signature) {
      if (flow.kept !== undefined) sink.ended?.(flow.kept);
      flow.layout = record.layout;
      flow.kept = sink.flow(record);
    }
    if (flow.kept !== undefined) sink.moved(flow.kept, moved, record, measures);
  }

  /** A meter that never uses an index twice would fill the memory otherwise. */
  private forgetTheLongSilent(): void {
    this.largest = Math.max(this.largest, this.records);
    this.records = 0;
    if (this.flows.size <= this.largest + SPARE_FLOWS) return;
    const since = this.ticks - DAY_TICKS;
    if (this.forget(since) > 0) this.knownSince = Math.max(this.knownSince, since);
  }

  private forget(unseenSince: number): number {
    const before = this.flows.size;
    for (const [key, { seen, kept }] of this.flows) {
      if (seen >= unseenSince) continue;
      if (kept !== undefined) this.sink.ended?.(kept);
      this.flows.delete(key);
    }
    return before - this.flows.size;
  }
}
