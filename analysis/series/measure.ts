// Time series of a run, in two readings: the first finds what is worth following, and the second follows it exactly.
// One reading would have to keep a series for every host, in case it turned out to be among the largest.
import type { MeterEvent } from '../../manager/flow-data/read';
import type { Attributes } from '../../manager/flow-data/read-record';
import { UserError } from '../../text/user-error';
import type { Interval } from '../rates/interval';
import type { MovedMeasures } from '../rates/measures';
import { noIntervals, readAllRates, type Run, type Warn } from '../rates/run';
import { isSelected, selectedFlow, type Selection } from '../selection';
import { type Account, type Series, Tally, type Targets } from './tally';
import { type Timeline, timelineOf } from './timeline';

export const MOST_INTERVALS = 1_000_000;
const MOST_EVENTS = 500;
/** Series times steps. At this limit they take 320 MB. */
export const MOST_POINTS = 20_000_000;

/** What is measured of one meter. */
export interface Study {
  /** In the first reading: all that a flow moved, in the unit measured. */
  weigh(flow: Attributes, to: number, from: number): void;
  /** In the first reading: what a flow's measures moved in one interval. */
  note?(measures: MovedMeasures): void;
  /** Between the readings. Returns what tells each flow's series. */
  plan(newSeries: () => Series): (flow: Attributes) => Targets;
}

export interface Measuring extends Selection {
  readonly unit: 'octets' | 'packets';
  readonly stepMs?: number;
}

export interface Measured<S> {
  readonly meter: string;
  readonly study: S;
  readonly timeline: Timeline;
  /** The first MOST_EVENTS. */
  readonly events: readonly MeterEvent[];
}

interface Weighing {
  flow: Attributes;
  to: number;
  from: number;
}

/** Places in an array of counters. */
const placesOf = (unit: Measuring['unit']) => (unit === 'packets' ? ([0, 2] as const) : ([1, 3] as const));

async function survey<S extends Study>(run: Run, options: Measuring, newStudy: () => S, warn: Warn) {
  const [to, from] = placesOf(options.unit);
  const meters: { meter: string; study: S; intervals: Interval[]; events: MeterEvent[] }[] = [];
  let seen = 0;
  await readAllRates<Weighing>(
    run,
    (meter) => {
      const study = newStudy();
      const intervals: Interval[] = [];
      const events: MeterEvent[] = [];
      meters.push({ meter, study, intervals, events });
      // The next flow takes it over, as with a tally's accounts.
      let ended: Weighing | undefined;
      return {
        event(event) {
          if (events.length < MOST_EVENTS && isSelected(options, { start: event.time, end: event.time }))
            events.push(event);
        },
        interval(interval) {
          if (++seen > MOST_INTERVALS) throw new UserError(`the files hold over ${MOST_INTERVALS} data sets`);
          if (isSelected(options, interval)) intervals.push(interval);
          return intervals.at(-1) === interval;
        },
        flow(record) {
          const flow = selectedFlow(options, record);
          if (!flow) return undefined;
          const kept = ended ?? { flow, to: 0, from: 0 };
          ended = undefined;
          kept.flow = flow;
          kept.to = kept.from = 0;
          return kept;
        },
        moved(kept, moved, _, measures) {
          if (measures) study.note?.(measures);
          kept.to += moved[to] || 0;
          kept.from += moved[from] || 0;
        },
        ended(kept) {
          study.weigh(kept.flow, kept.to, kept.from);
          ended = kept;
        },
      };
    },
    warn,
  );
  const measured = meters.filter(({ intervals }) => intervals.length > 0);
  if (measured.length === 0)
    throw new UserError(seen > 0 ? 'no interval lies within the times given' : noIntervals(run));
  return measured
    .map(({ intervals, ...meter }) => ({ ...meter, timeline: timelineOf(intervals, options.stepMs) }))
    .sort((a, b) => a.meter.localeCompare(b.meter, 'en', { numeric: true }));
}

export async function measure<S extends Study>(
  run: Run,
  options: Measuring,
  newStudy: () => S,
  warn: Warn,
): Promise<Measured<S>[]> {
  const meters = await survey(run, options, newStudy, warn);
  let points = 0;
  const plans = new Map(
    meters.map(({ meter, study, timeline: { steps, stepOf } }) => {
      const tally = new Tally(steps.length, placesOf(options.unit));
      const targetsOf = study.plan(() => {
        if ((points += steps.length) <= MOST_POINTS) return tally.newSeries();
        throw new UserError(
          `the series would have over ${MOST_POINTS} points: give a longer --step or a smaller --top`,
        );
      });
      return [meter, { stepOf, tally, targetsOf }];
    }),
  );

  await readAllRates<Account>(
    run,
    (meter) => {
      const plan = plans.get(meter);
      let intervals = 0;
      return {
        interval(interval) {
          // A file that a reader is writing may have grown since the first reading.
          if (!plan || !isSelected(options, interval) || intervals === plan.stepOf.length) return false;
          plan.tally.moveTo(plan.stepOf[intervals++]);
          return true;
        },
        flow(record) {
          const flow = selectedFlow(options, record);
          return flow && plan!.tally.open(plan!.targetsOf(flow));
        },
        moved: (account, moved) => plan!.tally.add(account, moved),
        ended: (account) => plan!.tally.close(account),
      };
    },
    () => {},
  );
  for (const { tally } of plans.values()) tally.flush();
  return meters;
}
