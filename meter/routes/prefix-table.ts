// Longest match among the prefixes of one IP version.
//
// The prefixes stand in the order of their first addresses, each with the one that most closely encloses it. The
// longest match of an address is then the last prefix that starts at or before it, or one that encloses that.

export const NO_PREFIX = -1;

/** A search starts among the prefixes that share the address's top bits. */
const SLICE_BITS = 16;

export interface PrefixList {
  /** The words of each address in turn, with zeros after its prefix. */
  readonly addresses: number[];
  readonly lengths: number[];
  readonly values: number[];
}

/** Unsigned, over `words` words. */
function compare(a: Int32Array, aAt: number, b: Int32Array, bAt: number, words: number): number {
  for (let word = 0; word < words; word++) {
    if (a[aAt + word] !== b[bAt + word]) return a[aAt + word] >>> 0 < b[bAt + word] >>> 0 ? -1 : 1;
  }
  return 0;
}

/** The bits of a word that lie within a prefix. */
export function prefixBits(length: number, word: number): number {
  const rest = length - 32 * word;
  return rest >= 32 ? -1 : rest <= 0 ? 0 : -1 << (32 - rest);
}

export class PrefixTable {
  readonly size: number;
  readonly lengths: Uint8Array;
  readonly values: Int32Array;
  private readonly addresses: Int32Array;
  private readonly enclosing: Int32Array;
  /** By an address's top bits: how many prefixes start below them. */
  private readonly slices: Int32Array;

  /** @param cost Of the values of one prefix, the first with the least stays. */
  constructor(
    private readonly words: number,
    { addresses, lengths, values }: PrefixList,
    cost: (value: number) => number,
  ) {
    const given = new Int32Array(addresses);
    const byPrefix = (a: number, b: number) =>
      compare(given, words * a, given, words * b, words) || lengths[a] - lengths[b];
    const order = lengths
      .map((_, i) => i)
      .sort((a, b) => byPrefix(a, b) || cost(values[a]) - cost(values[b]))
      .filter((each, i, all) => i === 0 || byPrefix(all[i - 1], each) !== 0);

    this.size = order.length;
    this.lengths = new Uint8Array(this.size);
    this.values = new Int32Array(this.size);
    this.addresses = new Int32Array(words * this.size);
    this.enclosing = new Int32Array(this.size);
    this.slices = new Int32Array(2 ** SLICE_BITS + 1);
    order.forEach((from, prefix) => {
      this.lengths[prefix] = lengths[from];
      this.values[prefix] = values[from];
      for (let word = 0; word < words; word++) this.addresses[words * prefix + word] = given[words * from + word];
      this.enclosing[prefix] = this.holder(prefix - 1, given, words * from, lengths[from]);
      this.slices[1 + (given[words * from] >>> (32 - SLICE_BITS))]++;
    });
    if (this.size > 0)
      for (let slice = 1; slice < this.slices.length; slice++) this.slices[slice] += this.slices[slice - 1];
  }

  /** The longest prefix of at most `longest` bits that holds the address at `at`; else NO_PREFIX. */
  find(address: Int32Array, at: number, longest: number): number {
    const { addresses, words } = this;
    const slice = address[at] >>> (32 - SLICE_BITS);
    let low = this.slices[slice];
    for (let high = this.slices[slice + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (compare(addresses, words * middle, address, at, words) <= 0) low = middle + 1;
      else high = middle;
    }
    return this.holder(low - 1, address, at, longest);
  }

  /** This prefix, or the nearest around it, that holds the address. */
  private holder(prefix: number, address: Int32Array, at: number, longest: number): number {
    const { addresses, words } = this;
    for (; prefix !== NO_PREFIX; prefix = this.enclosing[prefix]) {
      const length = this.lengths[prefix];
      let difference = 0;
      for (let word = 0; word < words; word++) {
        difference |= (address[at + word] & prefixBits(length, word)) ^ addresses[words * prefix + word];
      }
      if (difference === 0 && length <= longest) break;
    }
    return prefix;
  }
}
