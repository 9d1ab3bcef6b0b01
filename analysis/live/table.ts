// A copy of one rule set's flows, with the rate of each between its last two readings.
import { distributionOf, type Histogram, isDistribution } from '../../manager/flow-data/distributions';
import { COUNTERS } from '../../manager/flow-data/read-layout';
import type { Attributes, Counter } from '../../manager/flow-data/read-record';
import type { IndexedFlow } from '../../manager/flows';
import { displayValue } from '../../mib/address';
import { faultIn } from '../../mib/distribution';
import type { FlowAttributeName } from '../../mib/enumerations';
import type { MeasureName } from '../../mib/measures';
import { advance } from '../rates/counters';
import { CHANGING } from '../rates/differences';
import { TICK_MS } from '../rates/interval';

export interface LiveFlow {
  /** Those that do not change. */
  readonly attributes: Attributes;
  /** As the meter gave them, in the order of COUNTERS. */
  counters: Counter[];
  /** Since the flow began, and for each second of the last interval, in the same order. */
  totals: readonly number[];
  rates: readonly number[];
  /** Seconds from its first packet to its last. */
  lifetime: number;
  distributions: readonly (readonly [MeasureName, Histogram])[];
  readAt: number;
}

/** One walk of the meter's table. Times are in milliseconds, on a clock that is never set. */
export interface Walk {
  readonly flows: readonly IndexedFlow[];
  readonly began: number;
  readonly ended: number;
  /** Whether it had all the flows, and not just those that were active lately. */
  readonly whole: boolean;
}

const NOTHING: readonly number[] = [0, 0, 0, 0];

export const packetsIn = (counts: readonly number[]) => counts[0] + counts[2];
export const octetsIn = (counts: readonly number[]) => counts[1] + counts[3];

function countersOf(flow: IndexedFlow): Counter[] {
  return COUNTERS.map((name) => {
    const counter = flow[name] ?? 0n;
    return counter > Number.MAX_SAFE_INTEGER ? counter : Number(counter);
  });
}

/** Undefined if a counter has gone back, so that this is another flow. */
function movement(before: readonly Counter[], now: readonly Counter[]): number[] | undefined {
  const moved = now.map((counter, i) => advance(before[i], counter, false));
  return moved.every((each) => each !== undefined) ? moved : undefined;
}

function distributionsOf(flow: IndexedFlow, names: readonly MeasureName[]): LiveFlow['distributions'] {
  return names.flatMap((name) => {
    const read = distributionOf(flow[name]);
    if (!read || faultIn(read)) return [];
    // Copies, so that a flow does not keep the whole datagram that brought it.
    const [mask, value] = [Uint8Array.from(read.mask), Uint8Array.from(read.value)];
    return [[name, { mask, value, counters: read.counters.map(Number) }] as const];
  });
}

export class LiveTable {
  /** By index. */
  readonly flows = new Map<number, LiveFlow>();
  /** Those that moved in the last interval. */
  active: LiveFlow[] = [];
  /** False until the second walk: the first is the baseline. */
  hasRates = false;

  private lastBegan?: number;
  private readonly distributed: readonly MeasureName[];
  private readonly fixed: readonly FlowAttributeName[];

  constructor(readonly attributes: readonly FlowAttributeName[]) {
    this.distributed = attributes.filter(isDistribution);
    this.fixed = ['flowIndex', ...attributes.filter((name) => !CHANGING.includes(name))];
  }

  /** The first walk must be whole. Returns the latest time of activity among the flows that are new or have moved. */
  update({ flows, began, ended, whole }: Walk): number | undefined {
    for (const flow of this.active) flow.rates = NOTHING;
    this.active = [];
    let latest: number | undefined;
    flows.forEach((read, place) => {
      // A long walk reaches its last flow well after its first.
      const changed = this.take(read, began + ((ended - began) * place) / flows.length);
      if (changed) latest = Math.max(latest ?? 0, read.lastActiveTime ?? 0);
    });
    if (whole) for (const [index, { readAt }] of this.flows) if (readAt < began) this.flows.delete(index);
    this.hasRates = this.lastBegan !== undefined;
    this.lastBegan = began;
    return latest;
  }

  private take(read: IndexedFlow, readAt: number): boolean {
    const counters = countersOf(read);
    const known = this.flows.get(read.flowIndex);
    const since =
      known?.attributes.firstTime === read.firstTime ? known && movement(known.counters, counters) : undefined;
    const flow = since ? known! : this.begin(read);
    const moved = since ?? counters.map(Number);
    const seconds = (readAt - Math.max(flow.readAt, this.lastBegan ?? 0)) / 1000;
    flow.readAt = readAt;
    if (this.distributed.length > 0) flow.distributions = distributionsOf(read, this.distributed);
    if (!moved.some(Boolean)) return false;

    const scaled = (count: Counter, i: number) =>
      Number(count) * 2 ** Math.min(64, Math.max(0, (i % 2 === 0 ? read.pduScale : read.octetScale) ?? 0));
    flow.counters = counters;
    flow.totals = counters.map(scaled);
    flow.lifetime = ((((read.lastActiveTime ?? 0) - (read.firstTime ?? 0)) >>> 0) * TICK_MS) / 1000;
    if (this.lastBegan === undefined) return true;
    flow.rates = moved.map((count, i) => scaled(count, i) / seconds);
    this.active.push(flow);
    return true;
  }

  private begin(read: IndexedFlow): LiveFlow {
    const attributes: Attributes = {};
    for (const name of this.fixed) attributes[name] = displayValue(read, name) as number | string | undefined;
    const flow = {
      attributes,
      counters: [...NOTHING],
      totals: NOTHING,
      rates: NOTHING,
      lifetime: 0,
      distributions: [],
      readAt: 0,
    };
    this.flows.set(read.flowIndex, flow);
    return flow;
  }
}
