// Rows of results as lines of text, in each of the three formats.
import { csvField } from '../text/escape';

export type Format = 'table' | 'csv' | 'ndjson';
export type Cell = number | string | readonly number[] | undefined;

/** ISO 8601 in UTC, to the second. */
export const isoTime = (ms: number) => new Date(Math.round(ms / 1000) * 1000).toISOString().replace('.000', '');

/** For a rate, whose further digits mean nothing. */
export const rounded = (value: number) => Math.round(value * 1000) / 1000;

function csvCell(cell: Cell): number | string {
  if (typeof cell === 'object') return csvField(JSON.stringify(cell));
  return typeof cell === 'string' ? csvField(cell) : (cell ?? '');
}

export function csvRow(cells: readonly Cell[]): string {
  return cells.map(csvCell).join(',');
}

/** Written member by member, as an object would move names that are numbers to the front. */
export function ndjsonRow(names: readonly string[], cells: readonly Cell[]): string {
  return `{${names.map((name, i) => `${JSON.stringify(name)}:${JSON.stringify(cells[i] ?? null)}`).join(',')}}`;
}
