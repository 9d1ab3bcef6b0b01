// What lies between two data sets of one meter. The time of day and the meter's uptime check each other.
import type { DataSet } from '../../manager/flow-data/read';

export const TICK_MS = 10;

/** Times of day are in whole seconds, and are taken a moment before or after the uptime. */
const SLACK_MS = 2000;
const CLOCK_DRIFT = 0.01;
/** Collections overlap by a tick or so (RFC 2123 section 4.2). */
const OVERLAP_TICKS = 100;

export interface Interval {
  readonly meter: string;
  /** Milliseconds since 1970. */
  readonly start: number;
  readonly end: number;
  /** By the meter's clock, which is finer than the time of day and is never set. */
  readonly seconds: number;
  /** `restart`: the time before this interval is lost. `missing`: data sets within it are. */
  readonly loss?: 'restart' | 'missing';
}

/** The difference of two uptimes, which wrap at 32 bits. */
export const ticksBetween = (earlier: number, later: number) => (later - earlier) | 0;

/** Whether the data set holds every flow that the meter had. NeMaC writes 1 for the beginning. */
export const isWholeTable = ({ from }: DataSet) => from <= 1;

/** For a data set with none before it. */
export function ownInterval({ meter, time, from, to }: DataSet): Interval {
  const ms = ((to - from) >>> 0) * TICK_MS;
  return { meter, start: time - ms, end: time, seconds: ms / 1000 };
}

function afterRestart(previous: DataSet, { meter, time, to }: DataSet): Interval {
  const start = Math.min(time, Math.max(previous.time, time - to * TICK_MS));
  return { meter, start, end: time, seconds: (to * TICK_MS) / 1000, loss: 'restart' };
}

/**
 * `same` for more of the same collection; `stale` for one that is older than `previous`.
 * @param restarted Whether the collector noted a restart between them. NeMaC's files leave that to be inferred.
 */
export function intervalBetween(previous: DataSet, next: DataSet, restarted: boolean): Interval | 'same' | 'stale' {
  const wallMs = next.time - previous.time;
  const meterMs = ticksBetween(previous.to, next.to) * TICK_MS;
  if (restarted && wallMs >= 0) return afterRestart(previous, next);
  if (meterMs === 0 && Math.abs(wallMs) <= SLACK_MS) return 'same';

  const skipped = isWholeTable(next) ? undefined : ticksBetween(previous.to, next.from);
  const joins = skipped !== undefined && Math.abs(skipped) <= OVERLAP_TICKS;
  const clocksAgree = Math.abs(wallMs - meterMs) <= SLACK_MS + CLOCK_DRIFT * Math.abs(wallMs);
  if (meterMs <= 0 || !(joins || clocksAgree)) {
    if (wallMs <= 0) return 'stale';
    if (next.to * TICK_MS <= wallMs + SLACK_MS) return afterRestart(previous, next);
    if (meterMs <= 0) return clocksAgree ? 'stale' : afterRestart(previous, next);
  }
  return {
    meter: next.meter,
    // Where the clocks disagree, the time of day was set: to summer time, say.
    start: clocksAgree ? Math.min(previous.time, next.time) : next.time - meterMs,
    end: next.time,
    seconds: meterMs / 1000,
    ...(skipped !== undefined && skipped > OVERLAP_TICKS && { loss: 'missing' }),
  };
}
