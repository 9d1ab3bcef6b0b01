// Matched packets on their way from one thread to another, in a ring of shared blocks. This module owns their layout.
import { Key } from '../match/flow-key';
import type { Matched } from '../matched';
import type { MatchSink, MatchSource } from '../packet-processor';

const enum Entry {
  /** A double. */
  Now = 0,
  Octets = 2,
  Flags,
  /** A word of the key is at this plus its number. A short key's entry ends with its short part. */
  Key,
}

/** Even, so that every entry can start with a double. */
const SHORT_WORDS = (Entry.Key + Key.ShortWords + 1) & ~1;
const LONG_WORDS = (Entry.Key + Key.Words + 1) & ~1;

const enum Flag {
  Reversed = 1,
  GaveUp = 2,
}

/** Each block costs a message. */
const BLOCK_WORDS = 128 * 1024;
const BLOCKS = 4;
/** The word after the blocks says how many have been handed over and not yet read. */
const UNREAD = BLOCKS * BLOCK_WORDS;

/** The entries from one word up to another. */
export type Block = readonly [start: number, end: number];

export const newQueueMemory = () => new SharedArrayBuffer(4 * (UNREAD + 2));

export class QueueWriter implements MatchSink {
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;
  private start = 0;
  private at = 0;

  constructor(
    memory: SharedArrayBuffer,
    private readonly handOver: (block: Block) => void,
  ) {
    this.words = new Int32Array(memory);
    this.doubles = new Float64Array(memory);
  }

  put(matched: readonly Matched[], count: number): void {
    if (this.at + count * LONG_WORDS > this.start + BLOCK_WORDS) this.flush();
    const { words, doubles } = this;
    let { at } = this;
    for (let i = 0; i < count; i++) {
      const { key, now, octets, reversed, gaveUp } = matched[i];
      doubles[(at + Entry.Now) >> 1] = now;
      words[at + Entry.Octets] = octets;
      words[at + Entry.Flags] = (reversed ? Flag.Reversed : 0) | (gaveUp ? Flag.GaveUp : 0);
      key.writeShort(words, at + Entry.Key);
      if (key.isLong) key.writeLong(words, at + Entry.Key);
      at += key.isLong ? LONG_WORDS : SHORT_WORDS;
    }
    this.at = at;
  }

  /** Hands the block over, and waits until the next is free. */
  flush(): void {
    Atomics.add(this.words, UNREAD, 1);
    this.handOver([this.start, this.at]);
    while (Atomics.wait(this.words, UNREAD, BLOCKS) !== 'not-equal');
    this.at = this.start = (this.start + BLOCK_WORDS) % UNREAD;
  }
}

export class QueueReader implements MatchSource {
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;
  private at = 0;
  private end = 0;

  constructor(memory: SharedArrayBuffer) {
    this.words = new Int32Array(memory);
    this.doubles = new Float64Array(memory);
  }

  /** Has `takeAll` take the block's entries, and gives the block back. */
  read(block: Block, takeAll: () => void): void {
    [this.at, this.end] = block;
    takeAll();
    Atomics.sub(this.words, UNREAD, 1);
    Atomics.notify(this.words, UNREAD);
  }

  take(matched: readonly Matched[], most: number): number {
    const { words, doubles, end } = this;
    let { at } = this;
    let count = 0;
    for (; count < most && at < end; count++) {
      const each = matched[count];
      const key = each.key.readShort(words, at + Entry.Key);
      each.now = doubles[(at + Entry.Now) >> 1];
      each.octets = words[at + Entry.Octets] >>> 0;
      each.reversed = (words[at + Entry.Flags] & Flag.Reversed) !== 0;
      each.gaveUp = (words[at + Entry.Flags] & Flag.GaveUp) !== 0;
      each.frame = count; // with one rule set, each is of a frame of its own
      if (key.isLong) key.readLong(words, at + Entry.Key);
      at += key.isLong ? LONG_WORDS : SHORT_WORDS;
    }
    this.at = at;
    return count;
  }
}
