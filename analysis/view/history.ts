// Traffic over time, by the groups that have carried the most.
import type { Grouping } from '../groups';
import { bitRate, packetRate } from '../live/columns';
import type { LiveFlow } from '../live/table';
import type { Snapshot } from '../live/watch';
import { COLOURS, type PlotData } from '../page/plot-data';
import { Ranking } from '../series/ranking';
import { sum } from '../series/statistics';
import { OTHER } from '../tags';

export const MOST_STEPS = 900;
/** The rest of a step's groups are kept as one. */
const GROUPS_KEPT = 24;

interface Step {
  readonly start: number;
  readonly end: number;
  readonly rates: Record<'bit/s' | 'pkt/s', ReadonlyMap<string, number>>;
}

function largestGroups(flows: readonly LiveFlow[], keys: readonly string[], rate: (flow: LiveFlow) => number) {
  const rates = new Map<string, number>();
  flows.forEach((flow, i) => rates.set(keys[i], (rates.get(keys[i]) ?? 0) + rate(flow)));
  const ranked = [...rates].sort((a, b) => b[1] - a[1]);
  const kept = new Map(ranked.slice(0, GROUPS_KEPT));
  return kept.set(OTHER, (kept.get(OTHER) ?? 0) + sum(ranked.slice(GROUPS_KEPT).map(([, each]) => each)));
}

export class History {
  private readonly steps: Step[] = [];
  private named: readonly string[] = [];
  private lastPoll = 0;
  /** The meter has not been read since the last step, up to this time. */
  private failingUntil?: number;

  /** @param groupings The first that has a group for a flow names it. */
  constructor(private readonly groupings: readonly Grouping[]) {}

  add({ time, table, failure }: Snapshot, now: number): void {
    this.failingUntil = failure === undefined && table.hasRates ? undefined : now;
    if (failure !== undefined) return;
    if (table.hasRates) {
      const { active } = table;
      const keys = active.map((flow) => this.keyOf(flow));
      const rates = { 'bit/s': largestGroups(active, keys, bitRate), 'pkt/s': largestGroups(active, keys, packetRate) };
      if (this.steps.push({ start: this.lastPoll, end: time, rates }) > MOST_STEPS) this.steps.shift();
    }
    this.lastPoll = time;
    this.rename();
  }

  /** A group keeps its colour for as long as it is among the largest. */
  private rename(): void {
    const ranking = new Ranking();
    for (const { rates } of this.steps) {
      for (const [key, rate] of rates['bit/s']) if (key !== OTHER) ranking.add(key, rate);
    }
    const largest = ranking.top(COLOURS);
    const newcomers = largest.filter((key) => !this.named.includes(key));
    const kept = this.named.flatMap((key) => (largest.includes(key) ? key : newcomers.splice(0, 1)));
    this.named = [...kept, ...newcomers];
  }

  private keyOf({ attributes }: LiveFlow): string {
    for (const { keys } of this.groupings) {
      const [key] = keys(attributes);
      if (key !== undefined) return key;
    }
    return OTHER;
  }

  plot(unit: keyof Step['rates']): PlotData {
    const { steps, named, failingUntil } = this;
    const rest = steps.map(({ rates }) => sum([...rates[unit]].map(([key, rate]) => (named.includes(key) ? 0 : rate))));
    const layers = [
      ...named.map((label, colour) => ({
        label,
        colour,
        values: steps.map(({ rates }) => rates[unit].get(label) ?? 0),
      })),
      ...(named.length === 0 || rest.some(Boolean) ? [{ label: OTHER, colour: 'rest' as const, values: rest }] : []),
    ];

    const open =
      failingUntil !== undefined && steps.length > 0 ? [{ start: steps.at(-1)!.end, end: failingUntil }] : [];
    const between = steps.slice(1).map(({ start }, i) => ({ start: steps[i].end, end: start }));
    return {
      unit,
      starts: [...steps, ...open].map(({ start }) => start),
      ends: [...steps, ...open].map(({ end }) => end),
      series: layers.map(({ values, ...layer }) => ({
        ...layer,
        values: [...values.map((value) => Number(value.toPrecision(4))), ...open.map(() => null)],
      })),
      gaps: [...between.filter(({ start, end }) => end > start), ...open],
    };
  }
}
