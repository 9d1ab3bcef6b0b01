// What a flow's measures (RFC 2724) moved between two of its records.
import type { Histogram } from '../../manager/flow-data/distributions';
import type { Counter, FlowRecord } from '../../manager/flow-data/read-record';
import { type MeasureName, measures } from '../../mib/measures';
import { advance } from './counters';

/** Counters and distributions are differences. An extreme is the flow's so far. One that is not known is missing. */
export type MovedMeasures = { [Name in MeasureName]?: number | Histogram };

/** A flow's last readings. Null where a record showed that the flow did not have the distribution yet. */
export class MeasureReadings {
  /** Whether the last record added to a counter or a distribution. */
  hasMoved = false;
  private readonly counters: { [Name in MeasureName]?: Counter } = {};
  private readonly buckets: { [Name in MeasureName]?: readonly number[] | null } = {};

  /** @param isNew Whether the flow's first record counts from 0, or is only a baseline. */
  constructor(private isNew: boolean) {}

  subtract(record: FlowRecord): MovedMeasures {
    const moved: MovedMeasures = {};
    this.hasMoved = false;
    for (const name of record.layout.measures) {
      const value = measures[name].kind === 'distribution' ? this.ofBuckets(record, name) : this.ofNumber(record, name);
      if (value !== undefined) moved[name] = value;
    }
    this.isNew = false;
    return moved;
  }

  private ofNumber(record: FlowRecord, name: MeasureName): number | undefined {
    const now = record.counter(record.layout.place[name]);
    if (Number.isNaN(now)) return undefined;
    if (measures[name].kind === 'extreme') return Number(now);
    const before = this.counters[name] ?? (this.isNew ? 0 : undefined);
    this.counters[name] = now;
    const moved = before === undefined ? undefined : advance(before, now, false);
    this.hasMoved ||= Boolean(moved);
    return moved;
  }

  private ofBuckets(record: FlowRecord, name: MeasureName): Histogram | undefined {
    const before = this.isNew ? null : this.buckets[name];
    const now = record.distribution(name);
    this.buckets[name] = now?.counters ?? before ?? null;
    if (!now || before === undefined || (before && before.length !== now.counters.length)) return undefined;
    const counters = now.counters.map((count, i) => count - (before?.[i] ?? 0));
    if (counters.some((count) => count < 0)) return undefined;
    this.hasMoved ||= counters.some(Boolean);
    return { ...now, counters };
  }
}
