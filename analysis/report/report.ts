// A report as data: RFC 2123 section 6.1's traffic plots and matrices, and tables of the largest groups.
import type { MeterEvent } from '../../manager/flow-data/read';
import type { Grouping } from '../groups';
import type { Run, Warn } from '../rates/run';
import type { Breakdown } from '../series/breakdown';
import type { Summed } from '../series/histograms';
import { measure, type Measured, type Measuring } from '../series/measure';
import { perSecond, quantile, sum } from '../series/statistics';
import type { Series } from '../series/tally';
import type { Gap, Step } from '../series/timeline';
import { OTHER } from '../tags';
import { type Cells, ReportStudy } from './study';

export interface ReportOptions extends Measuring {
  readonly groupings: readonly Grouping[];
  readonly top: number;
  readonly matrixSize: number;
}

export interface Rates {
  /** Octets or packets, whichever is measured. */
  readonly count: number;
  /** For each step. */
  readonly perStep: Float64Array;
  readonly mean: number;
  readonly thirdQuartile: number;
  readonly maximum: number;
}

export interface Row extends Rates {
  readonly key: string;
  readonly octets: number;
  readonly packets: number;
  readonly flows: number;
}

export interface Matrix {
  readonly senders: readonly string[];
  readonly receivers: readonly string[];
  readonly cells: readonly (readonly (Rates | undefined)[])[];
}

export interface Section {
  readonly grouping: Grouping;
  readonly rows: readonly Row[];
  readonly matrix?: Matrix;
}

export interface MeterReport {
  readonly meter: string;
  readonly unit: 'bit/s' | 'pkt/s';
  readonly start: number;
  readonly end: number;
  readonly intervals: number;
  readonly steps: readonly Step[];
  readonly gaps: readonly Gap[];
  readonly events: readonly MeterEvent[];
  readonly total: Row;
  readonly to: Rates;
  readonly from: Rates;
  readonly sections: readonly Section[];
  readonly distributions: readonly Summed[];
  readonly notes: readonly string[];
}

export const GAP_CAUSES: Record<Gap['cause'], string> = {
  restart: 'the meter restarted, and what it had counted since the last collection is lost',
  missing: 'data sets are missing, and with them any flow that ended meanwhile',
  late: 'collections were missed, so this traffic is known only as a sum',
};

type RatesOf = (counts: Float64Array) => Rates;

function ratesOver(steps: readonly Step[], factor: number): RatesOf {
  const seconds = sum(steps.map((step) => step.seconds));
  return (counts) => {
    const perStep = counts.map((count, step) => perSecond(factor * count, steps[step].seconds));
    const sorted = perStep.toSorted();
    const count = sum(counts);
    const mean = perSecond(factor * count, seconds);
    return { count, perStep, mean, thirdQuartile: quantile(sorted, 0.75), maximum: sorted[sorted.length - 1] };
  };
}

function rowOf(key: string, series: Series, ratesOf: RatesOf): Row {
  return { key, octets: series.octets, packets: series.packets, flows: series.flows, ...ratesOf(series.both()) };
}

/** The rest of the ends is no group: a flow between two of them would count once, and one to a listed end twice. */
function rowsOf({ series, grouping }: Breakdown, ratesOf: RatesOf): Row[] {
  const rows = [...series].map(([key, each]) => rowOf(key, each, ratesOf));
  const named = rows.filter(({ key }) => key !== OTHER);
  const rest = rows.filter(({ key, flows }) => key === OTHER && flows > 0 && !grouping.byEnd);
  return [...(grouping.fixed ? named : named.sort((a, b) => b.count - a.count)), ...rest];
}

function matrixOf({ senders, receivers, series }: Cells, ratesOf: RatesOf): Matrix {
  const cellOf = (cell?: Series) => (cell?.to.some(Boolean) ? ratesOf(cell.to) : undefined);
  const cells = series.map((row) => receivers.keys.map((_, column) => cellOf(row[column])));
  return { senders: senders.keys, receivers: receivers.keys, cells };
}

function notesOn(sections: readonly Section[], steps: readonly Step[]): string[] {
  const ruleSets = sections.find(({ grouping }) => grouping.id === 'ruleSet')?.rows ?? [];
  const shared = steps.filter((_, step) => ruleSets.filter(({ perStep }) => perStep[step] > 0).length > 1);
  if (shared.length <= steps.length / 2) return [];
  const example = `--where ruleSet=${ruleSets[0].key}`;
  return [`Several rule sets ran side by side, and a packet counts once in each. To see one alone, add ${example}.`];
}

function reportOf({ meter, study, timeline, events }: Measured<ReportStudy>, unit: Measuring['unit']): MeterReport {
  const { steps, gaps, stepOf } = timeline;
  const ratesOf = ratesOver(steps, unit === 'octets' ? 8 : 1);
  const sections = study.parts
    .map(({ breakdown, cells }) => ({
      grouping: breakdown.grouping,
      rows: rowsOf(breakdown, ratesOf),
      matrix: cells && matrixOf(cells, ratesOf),
    }))
    .filter(({ grouping, rows }) => rows.length > (grouping.id === 'ruleSet' ? 1 : 0));
  return {
    meter,
    unit: unit === 'octets' ? 'bit/s' : 'pkt/s',
    start: Math.min(steps[0].start, gaps[0]?.start ?? Infinity),
    end: steps[steps.length - 1].end,
    intervals: stepOf.length,
    steps,
    gaps,
    events,
    total: rowOf('total', study.total, ratesOf),
    to: ratesOf(study.total.to),
    from: ratesOf(study.total.from),
    sections,
    distributions: study.histograms.list(),
    notes: notesOn(sections, steps).concat(study.histograms.note() ?? []),
  };
}

/** One for each meter: two meters may see the same packets, so their traffic is not added up. */
export async function buildReports(run: Run, options: ReportOptions, warn: Warn): Promise<MeterReport[]> {
  const meters = await measure(run, options, () => new ReportStudy(options.groupings, options), warn);
  return meters.map((meter) => reportOf(meter, options.unit));
}
