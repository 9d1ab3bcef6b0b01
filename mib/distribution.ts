// Distributions (RFC 2724 sections 3.2 and 3.3): their parameters in a rule, their buckets, and their encoding.
import { BerReader, MalformedError } from './ber-reader';
import { BerWriter } from './ber-writer';
import { PARAMETER_OCTETS } from './measures';

export const Transform = { linear: 1, logarithmic: 2 } as const;

/** With a greater one, an upper limit would pass 2^53. */
const MAX_SCALE = 11;
/** The seconds over which a rate is taken, where the rule says 0. */
const USUAL_INTERVAL = 10;

/** The mask and value of the rule that made it. What is short of six octets is zero. */
export interface Parameters {
  readonly mask: Uint8Array;
  readonly value: Uint8Array;
}

export interface Distribution extends Parameters {
  /** One for each bucket, then the overflow. */
  readonly counters: readonly bigint[];
}

export function fieldsOf({ mask, value }: Parameters) {
  const [transform = 0, scale = 0, lowerHigh = 0, lowerLow = 0, upperHigh = 0, upperLow = 0] = mask;
  const [buckets = 0, interval = 0] = value;
  const [lower, upper] = [256 * lowerHigh + lowerLow, 256 * upperHigh + upperLow];
  return { transform, scale, lower, upper, buckets, interval: interval || USUAL_INTERVAL };
}

/** Why no distribution can be built from them; undefined if one can. */
export function faultIn(parameters: Parameters): string | undefined {
  const { transform, scale, lower, upper, buckets } = fieldsOf(parameters);
  if (transform !== Transform.linear && transform !== Transform.logarithmic) {
    return `the transform is ${transform}, and must be 1 (linear) or 2 (logarithmic)`;
  }
  if (scale > MAX_SCALE) return `the scale factor is ${scale}, and the limit is ${MAX_SCALE}`;
  if (buckets === 0) return 'it has no buckets';
  if (upper < lower || (upper === lower && buckets > 1)) return 'the upper limit is not above the lower';
  return transform === Transform.logarithmic && lower === 0 ? 'a logarithmic scale cannot start at 0' : undefined;
}

/** The highest value of each bucket, for parameters without a fault. */
export function bucketLimits(parameters: Parameters): number[] {
  const { transform, scale, lower, upper, buckets } = fieldsOf(parameters);
  return Array.from({ length: buckets }, (_, bucket) => {
    const way = buckets === 1 ? 1 : bucket / (buckets - 1);
    const limit = transform === Transform.linear ? lower + (upper - lower) * way : lower * (upper / lower) ** way;
    // A limit of 1000 must not come out as 999.9999999999999.
    return Number((limit * 10 ** scale).toPrecision(13));
  });
}

/** `SEQUENCE { mask OCTET STRING, value OCTET STRING, counters SEQUENCE OF Counter64 }` */
export function encodeDistribution({ mask, value }: Parameters, counters: Iterable<number | bigint>): Uint8Array {
  const writer = new BerWriter();
  const whole = writer.open();
  writer.octets(mask);
  writer.octets(value);
  const list = writer.open();
  for (const counter of counters) writer.bigInteger(BigInt(counter));
  writer.close(list);
  writer.close(whole);
  return writer.written;
}

/**
 * @returns Undefined for the empty string, which is the value in a flow that has no such distribution.
 * @throws MalformedError
 */
export function decodeDistribution(data: Uint8Array): Distribution | undefined {
  if (data.length === 0) return undefined;
  const outer = new BerReader(data);
  const whole = outer.enter();
  const [mask, value, list] = [whole.contents(), whole.contents(), whole.enter()];
  const counters: bigint[] = [];
  while (!list.done) counters.push(list.counter64());
  whole.expectEnd();
  outer.expectEnd();
  if (mask.length < PARAMETER_OCTETS || value.length < PARAMETER_OCTETS)
    throw new MalformedError('its parameters are short');
  if (counters.length !== value[0] + 1) throw new MalformedError(`${counters.length} counters for ${value[0]} buckets`);
  return { mask, value, counters };
}
