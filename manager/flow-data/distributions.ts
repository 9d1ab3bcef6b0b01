// Distributions in flow data: a list of counters, and beside it a list of parameters (RFC 2724 section 3.2).
import { MalformedError } from '../../mib/ber-reader';
import { bucketLimits, decodeDistribution, type Distribution, faultIn, type Parameters } from '../../mib/distribution';
import { type MeasureName, measureNames, measures } from '../../mib/measures';

/** A distribution to reckon with. The overflow is its last counter. */
export interface Histogram extends Parameters {
  readonly counters: readonly number[];
}

export const distributionNames = measureNames.filter((name) => measures[name].kind === 'distribution');

const named = new Set<string>(distributionNames);

export const isDistribution = (name: string): name is MeasureName => named.has(name);

export const parametersColumn = (name: string) => `${name}Parameters`;

/** The names of the values that these attributes are written as. */
export function withParameters(names: readonly string[]): string[] {
  return names.flatMap((name) => (isDistribution(name) ? [name, parametersColumn(name)] : name));
}

/** Undefined where the flow has none, or the meter encodes it in a way of its own: the RFC fixes none. */
export function distributionOf(value: unknown): Distribution | undefined {
  try {
    return value instanceof Uint8Array ? decodeDistribution(value) : undefined;
  } catch (error) {
    if (error instanceof MalformedError) return undefined;
    throw error;
  }
}

/** Transform, scale factor, lower limit, upper limit, buckets, and parameters 1 to 3. */
export function parameterList({ mask, value }: Parameters): number[] {
  return [mask, value].flatMap((octets) => {
    const [first = 0, second = 0, a = 0, b = 0, c = 0, d = 0] = octets;
    return [first, second, 256 * a + b, 256 * c + d];
  });
}

/** The reverse of `parameterList`; undefined unless the list describes a distribution. */
export function parametersOf(list: readonly number[]): Parameters | undefined {
  const octetsOf = ([first, second, a, b]: readonly number[]) => Uint8Array.of(first, second, a >> 8, a, b >> 8, b);
  const parameters = { mask: octetsOf(list), value: octetsOf(list.slice(4)) };
  return String(parameterList(parameters)) === String(list) && !faultIn(parameters) ? parameters : undefined;
}

export const listText = (list: readonly (number | bigint)[]) => `[${list.join(',')}]`;

/** The two values that a distribution is written as. */
export function listsOf(value: unknown): [counters: string, parameters: string] | undefined {
  const distribution = distributionOf(value);
  return distribution && [listText(distribution.counters), listText(parameterList(distribution))];
}

export const totalOf = (counters: readonly number[]) => counters.reduce((sum, count) => sum + count, 0);

/** The first bucket by whose end this share of the values is reached. For the overflow, the number of buckets. */
export function percentileBucket(counters: readonly number[], percent: number): number {
  let left = Math.ceil((totalOf(counters) * percent) / 100);
  return counters.findIndex((count) => (left -= count) <= 0);
}

/** For a table, such as `n=12 p50<=75 p90<=1500 p99>1500`. */
export function summaryOf(distribution: Distribution | Histogram): string {
  const counters = distribution.counters.map(Number);
  const total = totalOf(counters);
  if (total === 0 || faultIn(distribution)) return `n=${total}`;
  const limits = bucketLimits(distribution).map(Math.floor);
  const percentiles = [50, 90, 99].map((percent) => {
    const bucket = percentileBucket(counters, percent);
    return `p${percent}${bucket < limits.length ? `<=${limits[bucket]}` : `>${limits[bucket - 1]}`}`;
  });
  return [`n=${total}`, ...percentiles].join(' ');
}
