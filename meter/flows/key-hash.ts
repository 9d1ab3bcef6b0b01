import { type FlowKey, isLong, Key, LongEnd, ShortEnd } from '../match/flow-key';

/** Spreads every bit over the word. */
function scramble(hash: number): number {
  const product = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return product ^ (product >>> 13);
}

/**
 * Hashes a key and its reverse alike, so that one search finds a flow in either direction.
 *
 * Each half of each word has a random multiplier of its own (multilinear hashing). Unlike a fixed mixer with a random
 * seed, that leaves no differences that cancel for every seed, so a sender cannot choose addresses that collide.
 */
export class KeyHash {
  private readonly multipliers: Int32Array;

  constructor(random: () => number) {
    this.multipliers = Int32Array.from({ length: 2 * Key.Words }, () => (random() * 2 ** 32) | 1);
  }

  private term(word: number, role: number): number {
    return (Math.imul(word, this.multipliers[2 * role]) + Math.imul(word >>> 16, this.multipliers[2 * role + 1])) | 0;
  }

  private shortEnd(key: FlowKey, end: Key): number {
    const port = this.term(key[end + ShortEnd.Port], Key.Source + ShortEnd.Port);
    const mask = this.term(key[end + ShortEnd.PeerMask], Key.Source + ShortEnd.PeerMask);
    return (port + mask + this.term(key[end + ShortEnd.Peer], Key.Source + ShortEnd.Peer)) | 0;
  }

  private longEnd(key: FlowKey, end: Key): number {
    let sum = 0;
    for (let word = 0; word < LongEnd.Words; word++)
      sum = (sum + this.term(key[end + word], Key.LongSource + word)) | 0;
    return sum;
  }

  of(key: FlowKey): number {
    let shared = (this.term(key[Key.Types], Key.Types) + this.term(key[Key.Computed], Key.Computed)) | 0;
    let source = this.shortEnd(key, Key.Source);
    let dest = this.shortEnd(key, Key.Dest);
    if (isLong(key)) {
      shared = (shared + this.term(key[Key.Session], Key.Session)) | 0;
      source = (source + this.longEnd(key, Key.LongSource)) | 0;
      dest = (dest + this.longEnd(key, Key.LongDest)) | 0;
    }
    // Scrambled before they are added, or all conversations whose addresses have one sum would collide.
    return scramble((shared + scramble(source) + scramble(dest)) | 0);
  }
}
