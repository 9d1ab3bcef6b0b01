// Telling a restart from the wrap of a 32-bit uptime, by how far this host's steady clock has moved meanwhile.

export const UPTIME_RANGE = 2 ** 32;
const MS_PER_TICK = 10;
/** How far two sound clocks may disagree: by rounding, and by their rates. */
const SLACK_TICKS = 5;
const DRIFT = 0.01;
/** A wrap is taken for one although the meter's clock ran this much ahead. */
const WRAP_SLACK_TICKS = 200;

/** The meter's clock showed `ticks` at some moment between two readings of `performance.now()`. */
export interface Sample {
  readonly ticks: number;
  readonly earliest: number;
  readonly latest: number;
}

export type Passage = 'steady' | 'wrap' | 'restart';

export async function sample(read: () => Promise<number>): Promise<Sample> {
  const earliest = performance.now();
  return { ticks: await read(), earliest, latest: performance.now() };
}

/** @param survived The meter still has something that a restart would have cleared. */
export function passage(before: Sample, after: Sample, survived = false): Passage {
  const least = ((after.earliest - before.latest) / MS_PER_TICK) * (1 - DRIFT) - SLACK_TICKS;
  const most = ((after.latest - before.earliest) / MS_PER_TICK) * (1 + DRIFT) + SLACK_TICKS;
  if (after.ticks >= before.ticks) {
    // A meter that restarted long ago may already have been up for longer than it had been before.
    const isYoung = after.ticks <= most && after.ticks - before.ticks < least;
    return isYoung && !survived ? 'restart' : 'steady';
  }
  const advance = after.ticks + UPTIME_RANGE - before.ticks;
  if (survived) return advance < UPTIME_RANGE / 2 ? 'wrap' : 'restart';
  return advance >= least && advance <= most + WRAP_SLACK_TICKS ? 'wrap' : 'restart';
}

/** Whether the clock may have passed its end by now. */
export function mayHaveWrapped({ ticks, earliest }: Sample): boolean {
  return ticks + (performance.now() - earliest) / MS_PER_TICK >= UPTIME_RANGE;
}
