// A report as one long table, for CSV and NDJSON.
import { type Cell, csvRow, isoTime, ndjsonRow, rounded } from '../rows';
import type { Summed } from '../series/histograms';
import type { MeterReport, Rates, Row } from './report';

// prettier-ignore
const NAMES = [
  'meter', 'start', 'end', 'section', 'key', 'to', 'octets', 'packets', 'flows', 'mean', 'thirdQuartile', 'maximum', 'unit',
  'parameters', 'upTo', 'count',
] as const;

type ReportRecord = Partial<Record<(typeof NAMES)[number], Cell>>;

/** `upTo` is empty for the overflow, and for a percentile that lies in it. */
function* distributionRecords({
  name,
  unit,
  parameters,
  limits,
  counters,
  percentiles,
}: Summed): Generator<ReportRecord> {
  const common = { section: name, unit, parameters };
  const upTo = (bucket: number) => (bucket < limits.length ? rounded(limits[bucket]) : undefined);
  for (const { name: key, bucket } of percentiles) yield { ...common, key, upTo: upTo(bucket) };
  for (const [bucket, count] of counters.entries()) yield { ...common, key: 'bucket', upTo: upTo(bucket), count };
}

function* recordsOf(report: MeterReport): Generator<ReportRecord> {
  const { meter, start, end, unit, total, gaps, sections, distributions } = report;
  const rated = ({ mean, thirdQuartile, maximum }: Rates) => ({
    ...{ meter, start: isoTime(start), end: isoTime(end), unit },
    ...{ mean: rounded(mean), thirdQuartile: rounded(thirdQuartile), maximum: rounded(maximum) },
  });
  const listed = (row: Row) => ({
    ...rated(row),
    key: row.key,
    octets: row.octets,
    packets: row.packets,
    flows: row.flows,
  });

  yield { section: 'total', ...listed(total) };
  for (const gap of gaps)
    yield { meter, start: isoTime(gap.start), end: isoTime(gap.end), section: 'gap', key: gap.cause };
  for (const { grouping, rows, matrix } of sections) {
    for (const row of rows) yield { section: grouping.id, ...listed(row) };
    for (const [row, cells] of matrix?.cells.entries() ?? []) {
      for (const [column, cell] of cells.entries()) {
        if (!cell) continue;
        const place = { section: `${grouping.id}-matrix`, key: matrix!.senders[row], to: matrix!.receivers[column] };
        yield { ...place, ...rated(cell), [unit === 'bit/s' ? 'octets' : 'packets']: cell.count };
      }
    }
  }
  for (const distribution of distributions) {
    for (const record of distributionRecords(distribution))
      yield { meter, start: isoTime(start), end: isoTime(end), ...record };
  }
}

export function reportRecords(reports: readonly MeterReport[], format: 'csv' | 'ndjson'): string[] {
  const rows = reports.flatMap((report) => [...recordsOf(report)].map((record) => NAMES.map((name) => record[name])));
  return format === 'csv' ? [NAMES, ...rows].map(csvRow) : rows.map((row) => ndjsonRow(NAMES, row));
}
