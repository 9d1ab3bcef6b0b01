// A report for a terminal.
import { printable } from '../../text/escape';
import { alignColumns } from '../../text/table';
import { counted, dateAndTime, duration, inSentence, percent, whole } from '../page/units';
import { COUNT_COLUMNS, RATE_COLUMNS, shareOf } from './columns';
import { GAP_CAUSES, type Matrix, type MeterReport, type Row, type Section } from './report';

const WIDEST_HEADING = 7;

function table(heading: string, rows: readonly Row[], total: Row): string[] {
  const columns = [...COUNT_COLUMNS, ...RATE_COLUMNS];
  return alignColumns(
    [heading, 'share', ...columns.map(({ title }) => title)],
    rows.map((row) => [row.key, percent(shareOf(row, total)), ...columns.map(({ text }) => text(row))]),
  );
}

/** Addresses are too wide to head a column, so they get numbers and a key. */
function grid({ senders, receivers, cells }: Matrix): string[] {
  const numbered = receivers.some((name) => name.length > WIDEST_HEADING);
  const headings = receivers.map((name, column) => (numbered ? `(${column + 1})` : name));
  const rows = senders.flatMap((sender, row) =>
    RATE_COLUMNS.map(({ title, text }, line) => [
      line === 0 ? sender : '',
      title,
      ...cells[row].map((cell) => (cell ? text(cell) : line === 0 ? '-' : '')),
    ]),
  );
  const key = receivers.map((name, column) => `${headings[column].padStart(4)} ${printable(name)}`);
  return [...alignColumns(['from \\ to', '', ...headings], rows), ...(numbered ? ['', ...key] : [])];
}

function section({ grouping, rows, matrix }: Section, { total, unit }: MeterReport): string[] {
  return [
    '',
    ...table(grouping.title, rows, total),
    ...(matrix ? ['', `Between ${inSentence(grouping.title)}, in ${unit}`, ...grid(matrix)] : []),
  ];
}

function distributionTable({ distributions }: MeterReport): string[] {
  if (distributions.length === 0) return [];
  const rows = distributions.map(({ title, total, percentiles, bounds, scale }) => [
    title,
    whole(total),
    ...percentiles.map(({ bucket }) => bounds[bucket]),
    scale,
  ]);
  return [
    '',
    ...alignColumns(['Distributions', 'values', ...distributions[0].percentiles.map(({ name }) => name), 'in'], rows),
  ];
}

function meterLines(report: MeterReport): string[] {
  const { meter, start, end, intervals, total, unit, gaps, notes } = report;
  const period = `${dateAndTime(start)} to ${dateAndTime(end)} UTC`;
  return [
    `Traffic at ${printable(meter)}, ${period} (${duration((end - start) / 1000)}, ${counted(intervals, 'interval')})`,
    `${whole(total.octets)} octets in ${counted(total.packets, 'packet')}. Rates are in ${unit}; Q3 is the third quartile.`,
    ...notes,
    ...gaps.map((gap) => `Gap from ${dateAndTime(gap.start)} to ${dateAndTime(gap.end)}: ${GAP_CAUSES[gap.cause]}.`),
    ...report.events.map(({ time, kind, text }) => printable(`Event at ${dateAndTime(time)}, ${kind}: ${text}`)),
    '',
    ...table('', [total], total),
    ...report.sections.flatMap((each) => section(each, report)),
    ...distributionTable(report),
  ];
}

export function reportText(reports: readonly MeterReport[]): string[] {
  return reports.flatMap((report, i) => [...(i > 0 ? ['', ''] : []), ...meterLines(report)]);
}
