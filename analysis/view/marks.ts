// Which flows are interesting, in the sense of RFC 2123's nifty.
import { bitRate, packetRate, total } from '../live/columns';
import type { LiveFlow } from '../live/table';
import type { Mark } from '../page/view-data';

const LEADERS = 5;
const TIMES_THE_MEAN = 5;
const UNANSWERED_PACKETS = 100;
const LONG_SECONDS = 15 * 60;

export const MARK_MEANINGS: Record<Mark, string> = {
  heavy: `one of the ${LEADERS} highest bit rates, and ${TIMES_THE_MEAN} times the mean or more`,
  fast: `one of the ${LEADERS} highest packet rates, and ${TIMES_THE_MEAN} times the mean or more`,
  'one-way': `${UNANSWERED_PACKETS} packets or more, and none the other way`,
  'long-lived': `active after ${LONG_SECONDS / 60} minutes`,
};

export type MarksOf = (flow: LiveFlow) => Mark[];

function leadingRate(active: readonly LiveFlow[], rate: (flow: LiveFlow) => number): number {
  const least = (TIMES_THE_MEAN * total(active, rate)) / active.length;
  const high = Float64Array.from(active.map(rate).filter((each) => each >= least)).sort();
  return high.at(-LEADERS) ?? least;
}

/** Only active flows are marked. */
export function marksAmong(active: readonly LiveFlow[]): MarksOf {
  const [heavy, fast] = [leadingRate(active, bitRate), leadingRate(active, packetRate)];
  return (flow) => {
    const marks: Mark[] = [];
    if (packetRate(flow) === 0) return marks;
    const [to, , from] = flow.totals;
    if (bitRate(flow) >= heavy) marks.push('heavy');
    if (packetRate(flow) >= fast) marks.push('fast');
    if (Math.min(to, from) === 0 && to + from >= UNANSWERED_PACKETS) marks.push('one-way');
    if (flow.lifetime >= LONG_SECONDS) marks.push('long-lived');
    return marks;
  };
}
