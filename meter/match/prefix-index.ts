// Which of many prefixes a word falls in first. A hashed run costs a look-up for each of its masks, and RFC 2123's
// networks have nine; this costs one, as the prefixes cut the numbers into ranges that each have one answer.

export interface Prefix {
  /** Ones, then zeros. */
  readonly mask: number;
  readonly value: number;
  /** Not 0. */
  readonly answer: number;
}

const WORDS = 2 ** 32;
const MOST_BLOCK_BITS = 16;

export const isPrefixMask = (mask: number) => (~mask & (~mask + 1)) === 0;

/** Each range's first word, and the answer of the earliest prefix that covers it. */
function rangesOf(prefixes: readonly Prefix[]): Map<number, number> {
  const spans = prefixes
    .map(({ mask, value }, rank) => ({ start: value >>> 0, end: ((value | ~mask) >>> 0) + 1, rank }))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const ranges = new Map([[0, 0]]);
  // Prefixes nest and never overlap, so those that cover a word are a stack.
  const open = [{ end: Infinity, rank: Infinity }];
  const startRange = (start: number) => ranges.set(start, prefixes[open.at(-1)!.rank]?.answer ?? 0);
  const closeUpTo = (word: number) => {
    while (open.at(-1)!.end <= word) startRange(open.pop()!.end);
  };
  for (const { start, end, rank } of spans) {
    closeUpTo(start);
    open.push({ end, rank: Math.min(rank, open.at(-1)!.rank) });
    startRange(start);
  }
  closeUpTo(WORDS - 1);
  return ranges;
}

export class PrefixIndex {
  /** Each is the word less 2^31, so that they compare as signed numbers. */
  private readonly starts: Int32Array;
  private readonly answers: Int32Array;
  /** By a word's top bits: the range in which its block starts. A search goes no further than the next block's. */
  private readonly blocks: Int32Array;
  private readonly shift: number;

  /** @param prefixes In the order in which they are tested. No value has a bit outside its mask. */
  constructor(prefixes: readonly Prefix[]) {
    const ranges = rangesOf(prefixes);
    const starts = [...ranges.keys()];
    this.starts = Int32Array.from(starts, (start) => start - WORDS / 2);
    this.answers = Int32Array.from(ranges.values());
    const bits = Math.min(MOST_BLOCK_BITS, Math.ceil(Math.log2(starts.length)) + 4);
    this.shift = 32 - bits;
    this.blocks = new Int32Array(2 ** bits + 1);
    for (let block = 0, range = 0; block < this.blocks.length; block++) {
      while (starts[range + 1] <= block * 2 ** this.shift) range++;
      this.blocks[block] = range;
    }
  }

  /** In words of memory. */
  get size(): number {
    return this.starts.length + this.answers.length + this.blocks.length;
  }

  /** 0 if no prefix covers the word. */
  answerFor(word: number): number {
    const { starts, blocks } = this;
    const block = word >>> this.shift;
    const wanted = word ^ (1 << 31);
    let range = blocks[block];
    for (let count = blocks[block + 1] - range + 1; count > 1; count -= count >> 1) {
      // A binary search. Which half it takes is a toss-up to the processor, so no branch rests on that.
      range += (count >> 1) & -Number(starts[range + (count >> 1)] <= wanted);
    }
    return this.answers[range];
  }
}
