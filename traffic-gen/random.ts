/** Steps through the 32-bit numbers in an order that looks like none: 2^32 over the golden ratio. */
const GOLDEN = 0x9e3779b9;

/** A one-to-one mixing of 32-bit numbers (MurmurHash3's last step). */
function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/** A seeded source of random numbers (xoshiro128**), the same on every machine. Not for secrets. */
export class Random {
  private readonly state = new Int32Array(4);

  /** @param stream Gives one seed many unrelated sequences: a case's id, say. */
  constructor(seed: number, stream = '') {
    let hash = mix(seed) ^ mix(mix(Math.floor(seed / 2 ** 32)));
    for (const character of stream) hash = mix(hash + GOLDEN) ^ character.charCodeAt(0);
    for (let i = 0; i < this.state.length; i++) this.state[i] = mix(hash + Math.imul(i + 1, GOLDEN));
  }

  uint32(): number {
    const { state } = this;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result >>> 0;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return this.uint32() / 2 ** 32;
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** A whole number from `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const other = this.below(i + 1);
      [result[i], result[other]] = [result[other], result[i]];
    }
    return result;
  }
}
