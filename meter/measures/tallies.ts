// What becomes of the values that a measure is given.
import { bucketLimits, encodeDistribution, type Parameters } from '../../mib/distribution';
import type { FlowValue } from '../../mib/flow';

export interface Tally {
  add(value: number, times: number): void;
  read(): FlowValue;
}

/** All the flows of one rule share these. */
const limitsByRule = new WeakMap<Parameters, Float64Array>();

export class Histogram implements Tally {
  private readonly limits: Float64Array;
  private readonly counters: Float64Array;

  constructor(private readonly parameters: Parameters) {
    if (!limitsByRule.has(parameters)) limitsByRule.set(parameters, Float64Array.from(bucketLimits(parameters)));
    this.limits = limitsByRule.get(parameters)!;
    this.counters = new Float64Array(this.limits.length + 1);
  }

  add(value: number, times: number): void {
    let bucket = 0;
    for (let end = this.limits.length; bucket < end;) {
      const middle = (bucket + end) >> 1;
      if (value <= this.limits[middle]) end = middle;
      else bucket = middle + 1;
    }
    this.counters[bucket] += times;
  }

  read(): Uint8Array {
    return encodeDistribution(this.parameters, this.counters);
  }
}

export class Sum implements Tally {
  private sum = 0;

  add(value: number, times: number): void {
    this.sum += value * times;
  }

  read(): bigint {
    return BigInt(this.sum);
  }
}

export class Extreme implements Tally {
  private extreme = NaN;

  constructor(private readonly better: (a: number, b: number) => number) {}

  add(value: number): void {
    this.extreme = Number.isNaN(this.extreme) ? value : this.better(this.extreme, value);
  }

  read(): bigint {
    return BigInt(Math.round(this.extreme || 0));
  }
}
