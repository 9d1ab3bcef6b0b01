// RFC 2724's distributions, added up over many flows.
import {
  distributionNames,
  type Histogram,
  parameterList,
  percentileBucket,
  totalOf,
} from '../../manager/flow-data/distributions';
import { bucketLimits, fieldsOf, Transform } from '../../mib/distribution';
import type { MeasureName } from '../../mib/measures';
import { quantity, whole } from '../page/units';

/** Of attribute and parameters. A rule set has a few. */
export const MOST_HISTOGRAMS = 48;
const PERCENTS = [50, 90, 99];

function microseconds(value: number): string {
  const [size, unit] = value < 999.5 ? [1, 'µs'] : value < 999_500 ? [1000, 'ms'] : [1_000_000, 's'];
  return `${Number((value / size).toPrecision(3))} ${unit}`;
}

const QUANTITIES: Record<string, { title: string; unit: string; text: (value: number) => string }> = {
  PacketSize: { title: 'Packet size', unit: 'octets', text: (value) => `${whole(Math.floor(value))} B` },
  InterarrivalTime: { title: 'Inter-arrival time', unit: 'us', text: microseconds },
  TurnaroundTime: { title: 'Turn-around time', unit: 'us', text: microseconds },
  BitRate: { title: 'Bit rate', unit: 'bit/s', text: (value) => quantity(value, 'bit/s') },
  PDURate: { title: 'Packet rate', unit: 'pkt/s', text: (value) => quantity(value, 'pkt/s') },
  AckDelay: { title: 'Delay to the ACK', unit: 'us', text: microseconds },
};

export interface Summed {
  readonly name: MeasureName;
  readonly title: string;
  readonly unit: string;
  readonly parameters: readonly number[];
  /** Such as `60 linear buckets`. */
  readonly scale: string;
  /** Each bucket's highest value. The overflow has a counter, and no limit. */
  readonly limits: readonly number[];
  readonly counters: readonly number[];
  readonly total: number;
  /** A percentile is known only by its bucket. */
  readonly percentiles: readonly { name: string; bucket: number }[];
  /** Such as `≤ 1,500 B`, for each counter. */
  readonly bounds: readonly string[];
}

function summed(name: MeasureName, histogram: Histogram): Summed {
  const { counters } = histogram;
  const [, direction, measured] = /^(to|from)(.*)$/.exec(name)!;
  const { title, unit, text } = QUANTITIES[measured];
  const limits = bucketLimits(histogram);
  const isLinear = fieldsOf(histogram).transform === Transform.linear;
  return {
    name,
    title: `${title}, ${direction === 'to' ? 'source to destination' : 'destination to source'}`,
    unit,
    parameters: parameterList(histogram),
    scale: `${limits.length} ${isLinear ? 'linear' : 'logarithmic'} bucket${limits.length === 1 ? '' : 's'}`,
    limits,
    counters,
    total: totalOf(counters),
    percentiles: PERCENTS.map((percent) => ({ name: `p${percent}`, bucket: percentileBucket(counters, percent) })),
    bounds: [...limits.map((limit) => `≤ ${text(limit)}`), `> ${text(limits[limits.length - 1])}`],
  };
}

/** Flows may differ in a distribution's parameters, and then have different buckets: each kind has its own sum. */
export class Histograms {
  /** Whether there were more kinds than are kept. */
  overfull = false;
  private readonly sums = new Map<string, { name: MeasureName; sum: Histogram & { counters: number[] } }>();

  /** @param histogram With parameters that have no fault, and counters that fit them. */
  add(name: MeasureName, histogram: Histogram): void {
    const { mask, value, counters } = histogram;
    if (!counters.some(Boolean)) return;
    const key = `${name} ${mask.join()} ${value.join()}`;
    const known = this.sums.get(key);
    if (known) counters.forEach((count, bucket) => (known.sum.counters[bucket] += count));
    else if (this.sums.size < MOST_HISTOGRAMS)
      this.sums.set(key, { name, sum: { mask, value, counters: [...counters] } });
    else this.overfull = true;
  }

  /** In the order of the attributes' numbers. */
  list(): Summed[] {
    const sums = [...this.sums.values()];
    return distributionNames.flatMap((name) =>
      sums.filter((each) => each.name === name).map(({ sum }) => summed(name, sum)),
    );
  }

  note(): string | undefined {
    return this.overfull ? `Only the first ${MOST_HISTOGRAMS} kinds of distribution are shown.` : undefined;
  }
}
