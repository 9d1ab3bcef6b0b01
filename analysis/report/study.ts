// What a report measures of one meter.
import { distributionNames } from '../../manager/flow-data/distributions';
import type { Attributes } from '../../manager/flow-data/read-record';
import type { Grouping } from '../groups';
import type { MovedMeasures } from '../rates/measures';
import { Breakdown } from '../series/breakdown';
import { Histograms } from '../series/histograms';
import { type Axis, MatrixRanking } from '../series/matrix';
import type { Study } from '../series/measure';
import type { Series, Targets } from '../series/tally';

/** Each cell's traffic is its series' To. */
export interface Cells {
  readonly senders: Axis;
  readonly receivers: Axis;
  readonly series: (Series | undefined)[][];
}

export class ReportStudy implements Study {
  total!: Series;
  readonly histograms = new Histograms();
  readonly parts: readonly { breakdown: Breakdown; ranking?: MatrixRanking; cells?: Cells }[];

  constructor(
    groupings: readonly Grouping[],
    private readonly sizes: { readonly top: number; readonly matrixSize: number },
  ) {
    this.parts = groupings.map((grouping) => ({
      breakdown: new Breakdown(grouping),
      ranking: grouping.byEnd ? new MatrixRanking() : undefined,
    }));
  }

  weigh(flow: Attributes, to: number, from: number): void {
    for (const { breakdown, ranking } of this.parts) {
      const keys = breakdown.grouping.keys(flow);
      breakdown.weigh(keys, to + from);
      ranking?.weigh(keys, to, from);
    }
  }

  note(measures: MovedMeasures): void {
    for (const name of distributionNames) {
      const moved = measures[name];
      if (typeof moved === 'object') this.histograms.add(name, moved);
    }
  }

  plan(newSeries: () => Series): (flow: Attributes) => Targets {
    this.total = newSeries();
    for (const part of this.parts) {
      part.breakdown.choose(this.sizes.top, newSeries);
      if (!part.ranking) continue;
      const [senders, receivers] = part.ranking.axes(this.sizes.matrixSize);
      part.cells = { senders, receivers, series: senders.keys.map(() => []) };
    }
    const parts = this.parts.filter(({ breakdown }) => breakdown.series.size > 0);

    function aim({ senders, receivers, series }: Cells, sender: string, receiver: string, targets: Series[]): void {
      const row = senders.placeOf(sender);
      const column = receivers.placeOf(receiver);
      if (row !== undefined && column !== undefined) targets.push((series[row][column] ??= newSeries()));
    }

    return (flow) => {
      const targets: Targets = { straight: [this.total], reversed: [] };
      for (const { breakdown, cells } of parts) {
        const keys = breakdown.grouping.keys(flow);
        breakdown.aim(keys, targets);
        if (!cells || keys.length !== 2) continue;
        aim(cells, keys[0], keys[1], targets.straight);
        aim(cells, keys[1], keys[0], targets.reversed);
      }
      return targets;
    };
  }
}
