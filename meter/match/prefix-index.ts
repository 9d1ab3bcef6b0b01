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

const bitsOf = (number: number) => 32 - Math.clz32(number);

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
  /** Where the first range ends and the last starts. A site's networks lie close together, so blocks span only this. */
  private readonly low: number;
  private readonly high: number;
  /** The range in which each block of words starts. A search goes no further than the next block's. */
  private readonly blocks: Int32Array;
  private readonly shift: number;

  /** @param prefixes In the order in which they are tested. No value has a bit outside its mask. */
  constructor(prefixes: readonly Prefix[]) {
    const ranges = rangesOf(prefixes);
    const starts = (this.starts = Int32Array.from(ranges.keys(), (start) => start - WORDS / 2));
    this.answers = Int32Array.from(ranges.values());
    this.low = starts[Math.min(1, starts.length - 1)];
    this.high = starts[starts.length - 1];
    const span = this.high - this.low;
    const bits = Math.min(MOST_BLOCK_BITS, bitsOf(starts.length) + 3);
    this.shift = Math.max(0, bitsOf(span) - bits);
    this.blocks = new Int32Array((span >>> this.shift) + 2);
    for (let block = 0, range = 0; block < this.blocks.length; block++) {
      while (starts[range + 1] <= this.low + block * 2 ** this.shift) range++;
      this.blocks[block] = range;
    }
  }

  /** In words of memory. */
  get size(): number {
    return this.starts.length + this.answers.length + this.blocks.length;
  }

  /** 0 if no prefix covers the word. */
  answerFor(word: number): number {
    const { starts, answers, blocks, low } = this;
    const wanted = word ^ (1 << 31);
    if (wanted < low) return answers[0];
    if (wanted >= this.high) return answers[answers.length - 1];
    const block = (wanted - low) >>> this.shift;
    let range = blocks[block];
    for (let count = blocks[block + 1] - range + 1; count > 1; count -= count >> 1) {
      // A binary search. Which half it takes is a toss-up to the processor, so no branch rests on that.
      range += (count >> 1) & -Number(starts[range + (count >> 1)] <= wanted);
    }
    return answers[range];
  }
}
