// One meter's intervals as the steps of a time series, and the gaps among them.
import type { Interval } from '../rates/interval';
import { quantile } from './statistics';

export interface Step {
  readonly start: number;
  end: number;
  seconds: number;
  /** Whether collections were missed in it, so that its traffic is known only as a sum. */
  readonly blind: boolean;
}

export interface Gap {
  readonly start: number;
  readonly end: number;
  readonly cause: 'restart' | 'missing' | 'late';
}

export interface Timeline {
  readonly steps: readonly Step[];
  /** For each interval, the number of its step. */
  readonly stepOf: readonly number[];
  readonly gaps: readonly Gap[];
}

const NEIGHBOURS = 6;
/** One missed collection doubles an interval. */
const LATE = 1.75;
const SLACK_SECONDS = 0.5;

const medianOf = (spans: readonly { seconds: number }[]) =>
  quantile(Float64Array.from(spans, ({ seconds }) => seconds).sort(), 0.5);

/** Judged by its neighbours, as a reader collects more often during standby, and users change the interval. */
function isLate(intervals: readonly Interval[], at: number): boolean {
  const first = Math.max(0, at - NEIGHBOURS);
  const near = intervals.slice(first, at + NEIGHBOURS + 1).map(({ seconds }, i) => ({ seconds, place: first + i }));
  const others = near.filter(({ place }) => place !== at);
  // A run begins and ends between two boundaries of the clock, so its outer intervals are short unless they are alike.
  const inner = others.filter(({ place }) => place > 0 && place < intervals.length - 1);
  const alike = others.length === 2 && Math.abs(others[0].seconds - others[1].seconds) < 0.02 * others[0].seconds;
  if (inner.length === 0 && !alike) return false;
  // A collector that starts again cuts an inner interval in two, so the outer ones count where they are the longer.
  const usual = Math.max(medianOf(others), inner.length > 0 ? medianOf(inner) : 0);
  return intervals[at].seconds > LATE * usual + SLACK_SECONDS && !isRepeated();

  /** A new, longer interval is no gap: it goes on. */
  function isRepeated(): boolean {
    const { seconds } = intervals[at];
    const same = (place: number) => Math.abs(intervals[place]?.seconds - seconds) < 0.02 * seconds;
    return [-2, -1, 0].some((from) => same(at + from) && same(at + from + 1) && same(at + from + 2));
  }
}

function gapAt(intervals: readonly Interval[], at: number): Gap | undefined {
  const { start, end, loss } = intervals[at];
  if (loss === 'restart') return { start: Math.min(start, intervals[at - 1]?.end ?? start), end: start, cause: loss };
  if (loss === 'missing') return { start, end, cause: loss };
  return isLate(intervals, at) ? { start, end, cause: 'late' } : undefined;
}

/** @param stepMs Joins the intervals within each span of this length. Gaps stay apart. */
export function timelineOf(intervals: readonly Interval[], stepMs?: number): Timeline {
  const steps: Step[] = [];
  const gaps: Gap[] = [];
  let joining: number | undefined;
  const stepOf = intervals.map(({ start, end, seconds }, at) => {
    const gap = gapAt(intervals, at);
    if (gap) gaps.push(gap);
    const blind = gap !== undefined && gap.cause !== 'restart';
    const span = stepMs === undefined || blind ? undefined : Math.floor((start + end) / 2 / stepMs);
    if (span !== undefined && span === joining && !gap) {
      steps[steps.length - 1].end = end;
      steps[steps.length - 1].seconds += seconds;
    } else {
      steps.push({ start, end, seconds, blind });
    }
    joining = span;
    return steps.length - 1;
  });
  return { steps, stepOf, gaps };
}
