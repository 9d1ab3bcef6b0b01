/** The palette has this many colours, and a grey for the rest. */
export const COLOURS = 7;

/** Rates over time, as a page draws them. Times are in milliseconds since 1970. */
export interface PlotData {
  readonly unit: string;
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  /** Stacked in this order. A value is null where it is not known. */
  readonly series: readonly { label: string; colour: number | 'rest'; values: readonly (number | null)[] }[];
  readonly gaps: readonly { start: number; end: number }[];
}
