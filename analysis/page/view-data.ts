// What the view's server sends to its page.
import type { PlotData } from './plot-data';

/** Why a flow stands out, and its colour. */
export const MARKS = { heavy: 4, fast: 2, 'one-way': 3, 'long-lived': 1 } as const;
export type Mark = keyof typeof MARKS;

/** Lifetimes in seconds against packets a second. */
export interface ScatterData {
  /** Flows that lie close together are one dot, so that there are never many. */
  readonly dots: readonly (readonly [lifetime: number, rate: number, flows: number, active: boolean])[];
  readonly marked: readonly { lifetime: number; rate: number; mark: Mark; tip: string; set: string }[];
}

export interface ViewState {
  /** Changes with every poll of the meter. */
  readonly version: string;
  /** HTML for the elements with these ids. */
  readonly parts: Readonly<Record<string, string>>;
  readonly stale: boolean;
  readonly plot: PlotData;
  readonly scatter: ScatterData;
}
