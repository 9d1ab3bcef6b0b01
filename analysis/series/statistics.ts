/** Interpolated between the two nearest values, as spreadsheets' QUARTILE and DuckDB's quantile_cont do. */
export function quantile(sorted: Float64Array, share: number): number {
  const place = share * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** A count for each second; 0 if no time has passed. */
export const perSecond = (count: number, seconds: number) => (seconds > 0 ? count / seconds : 0);
