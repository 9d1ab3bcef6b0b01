import { printable } from './escape';

/** Lines of aligned columns for a terminal. A column that holds only numbers below its heading is set to the right. */
export function alignColumns(heading: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const lines = [heading, ...rows].map((row) => row.map(printable));
  const columns = heading.map((_, column) => ({
    width: lines.reduce((widest, line) => Math.max(widest, line[column].length), 0),
    numeric: rows.length > 0 && rows.every((row) => /^([\d,]+(\.\d+)?[%kMGTPE]?|NaN|-?)$/.test(row[column])),
  }));
  return lines.map((line) =>
    columns
      .map(({ width, numeric }, column) => (numeric ? line[column].padStart(width) : line[column].padEnd(width)))
      .join('  ')
      .trimEnd(),
  );
}
