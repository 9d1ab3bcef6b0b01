// `meterkit flows extract`: a column for each group of flows, and a row for each interval. RFC 2123's fd_extract.
import { printable } from '../text/escape';
import { alignColumns } from '../text/table';
import type { Grouping } from './groups';
import type { Run, Warn } from './rates/run';
import { type Cell, csvRow, type Format, isoTime, ndjsonRow, rounded } from './rows';
import type { Selection } from './selection';
import { Breakdown } from './series/breakdown';
import { measure, type Measured, type Study } from './series/measure';
import { Ranking } from './series/ranking';
import { perSecond } from './series/statistics';
import type { Series, Targets } from './series/tally';
import { OTHER } from './tags';

const MEASURES = {
  bps: { unit: 'octets', value: (count: number, seconds: number) => rounded(perSecond(8 * count, seconds)) },
  pps: { unit: 'packets', value: (count: number, seconds: number) => rounded(perSecond(count, seconds)) },
  octets: { unit: 'octets', value: (count: number) => count },
  packets: { unit: 'packets', value: (count: number) => count },
} as const;

export interface Extraction extends Selection {
  /** Without one, there is one column for all the flows. */
  readonly by?: Grouping;
  readonly top: number;
  readonly measure: keyof typeof MEASURES;
  readonly direction: 'both' | 'to' | 'from' | 'split';
  readonly stepMs?: number;
  readonly format: Format;
}

const TOTAL: Grouping = { id: 'total', title: 'Total', fixed: ['total'], keys: () => ['total'] };
const LEADING = ['start', 'end', 'seconds', 'meter'];

/** One word for gnuplot, and one that no tool takes for a number or for another column. */
function columnName(key: string, { id }: Grouping): string {
  const word = key.replace(/ (- )?/g, '_');
  return /^\d+$/.test(word) || LEADING.includes(word) ? `${id}_${word}` : word;
}

function studyOf(breakdown: Breakdown, top: number): Study & { breakdown: Breakdown } {
  return {
    breakdown,
    weigh: (flow, to, from) => breakdown.weigh(breakdown.grouping.keys(flow), to + from),
    plan(newSeries) {
      breakdown.choose(top, newSeries);
      return (flow) => {
        const targets: Targets = { straight: [], reversed: [] };
        breakdown.aim(breakdown.grouping.keys(flow), targets);
        return targets;
      };
    },
  };
}

interface Column {
  readonly name: string;
  readonly key: string;
  readonly count: (series: Series, step: number) => number;
}

function columnsOf(key: string, name: string, direction: Extraction['direction']): Column[] {
  if (direction === 'both') return [{ name, key, count: ({ to, from }, step) => to[step] + from[step] }];
  const one = (way: 'to' | 'from', name: string): Column => ({ name, key, count: (series, step) => series[way][step] });
  return direction === 'split' ? [one('to', `${name}_to`), one('from', `${name}_from`)] : [one(direction, name)];
}

/**
 * A gap is a row without values. What was counted while collections were missed is known only as a sum, so it stands
 * in a column of counts, which must add up, but not in a column of rates, which would be plotted.
 */
function* rowsOf(
  { meter, study, timeline }: Measured<{ breakdown: Breakdown }>,
  columns: Column[],
  options: Extraction,
) {
  const { value } = MEASURES[options.measure];
  const isRate = options.measure.endsWith('ps');
  const restarts = new Map(timeline.gaps.filter(({ cause }) => cause === 'restart').map((gap) => [gap.end, gap]));
  const row = (start: number, end: number, seconds: number, cell: (column: Column) => Cell) =>
    [isoTime(start), isoTime(end), rounded(seconds), meter, ...columns.map(cell)] as Cell[];
  for (const [step, { start, end, seconds, blind }] of timeline.steps.entries()) {
    const gap = restarts.get(start);
    if (gap && gap.end > gap.start) yield row(gap.start, gap.end, (gap.end - gap.start) / 1000, () => undefined);
    yield row(start, end, seconds, ({ key, count }) =>
      blind && isRate ? undefined : value(count(study.breakdown.series.get(key)!, step), seconds),
    );
  }
}

export async function extractLines(run: Run, options: Extraction, warn: Warn): Promise<Iterable<string>> {
  const { by = TOTAL, top, format } = options;
  // One ranking for all the meters gives them the same columns.
  const ranking = new Ranking();
  const newStudy = () => studyOf(new Breakdown(by, ranking), top);
  const meters = await measure(run, { ...options, unit: MEASURES[options.measure].unit }, newStudy, warn);

  const hasOther = meters.some(({ study }) => study.breakdown.series.get(OTHER)?.flows);
  const keys = [...meters[0].study.breakdown.series.keys()].filter((key) => key !== OTHER || hasOther);
  if (keys.length === 0) warn(`warning: no flow has a value for ${by.id}`);
  const columns = keys.flatMap((key) => columnsOf(key, columnName(key, by), options.direction));
  const names = [...LEADING, ...columns.map(({ name }) => name)];
  const rows = meters.flatMap((meter) => [...rowsOf(meter, columns, options)]);
  if (format === 'csv') return [names, ...rows].map(csvRow);
  if (format === 'ndjson') return rows.map((row) => ndjsonRow(names, row));
  const word = (cell: Cell) => printable(String(cell ?? 'NaN')).replace(/[\s"#]/g, '_');
  return alignColumns(
    names,
    rows.map((row) => row.map(word)),
  );
}
