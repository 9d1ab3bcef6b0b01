// The largest groups of one grouping, each with its series.
import type { Grouping, Keys } from '../groups';
import { OTHER } from '../tags';
import { Ranking } from './ranking';
import type { Series, Targets } from './tally';

export class Breakdown {
  /** The chosen groups in order, then OTHER. */
  readonly series = new Map<string, Series>();

  constructor(
    readonly grouping: Grouping,
    private readonly ranking = new Ranking(),
  ) {}

  weigh(keys: Keys, weight: number): void {
    for (const key of keys) this.ranking.add(key, weight);
  }

  choose(count: number, newSeries: () => Series): void {
    const chosen = this.grouping.fixed ?? this.ranking.top(count);
    if (chosen.length === 0) return;
    for (const key of new Set([...chosen, OTHER])) this.series.set(key, newSeries());
  }

  /** At a flow's destination, what it sends is the flow's From. A flow within one group counts there once. */
  aim([first = OTHER, second = first]: Keys, { straight, reversed }: Targets): void {
    const other = this.series.get(OTHER);
    if (!other) return;
    const source = this.series.get(first) ?? other;
    const dest = this.series.get(second) ?? other;
    straight.push(source);
    if (dest !== source) reversed.push(dest);
  }
}
