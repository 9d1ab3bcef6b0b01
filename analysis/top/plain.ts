// `meterkit top` into a pipe or a file: a block of lines for each interval.
import { UserError } from '../../text/user-error';
import type { Snapshot } from '../live/watch';
import { type Listing, screenOf } from './screen';

const USUAL_ROWS = 20;

export interface Extent {
  /** How many flows. */
  readonly top?: number;
  /** How many intervals. */
  readonly times?: number;
}

/** A poll that failed counts as an interval, so that --times ends. */
export async function printTop(
  snapshots: AsyncIterable<Snapshot>,
  listing: Listing,
  { top = USUAL_ROWS, times = Infinity }: Extent,
): Promise<void> {
  let intervals = 0;
  for await (const snapshot of snapshots) {
    const { failure } = snapshot;
    if (failure === undefined) {
      if (!snapshot.table.hasRates) continue;
      const { summary, alerts, heading, rows } = screenOf(snapshot, listing, top);
      process.stdout.write(`${[...summary, ...alerts, heading, ...rows].join('\n')}\n\n`);
    }
    if (++intervals < times) continue;
    if (failure !== undefined) throw new UserError('the last poll of the meter failed');
    return;
  }
}
