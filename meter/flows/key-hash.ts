import { type FlowKey, Key, LongEnd } from '../match/flow-key';

/** Spreads every bit over the word. */
const scramble = (hash: number) => Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);

/**
 * Hashes a key and its reverse alike, so that one search finds a flow in either direction.
 *
 * Each half of what a sender can choose has a random multiplier of its own (multilinear hashing). Unlike a fixed mixer
 * with a random seed, that leaves no differences that cancel for every seed, so nobody can pick addresses that collide.
 */
export class KeyHash {
  private readonly types: number;
  private readonly computed: number;
  private readonly port: number;
  private readonly mask: number;
  private readonly peerLow: number;
  private readonly peerHigh: number;
  private readonly long: Int32Array;

  constructor(random: () => number) {
    const multiplier = () => (random() * 2 ** 32) | 1;
    this.types = multiplier();
    this.computed = multiplier();
    this.port = multiplier();
    this.mask = multiplier();
    this.peerLow = multiplier();
    this.peerHigh = multiplier();
    this.long = Int32Array.from({ length: 2 * LongEnd.Words }, multiplier);
  }

  private shortEnd(port: number, mask: number, peer: number): number {
    const address = Math.imul(peer, this.peerLow) + Math.imul(peer >>> 16, this.peerHigh);
    return (address + Math.imul(port >>> 16, this.port) + Math.imul(mask, this.mask)) | 0;
  }

  private longEnd(words: Int32Array, end: Key): number {
    const { long } = this;
    let sum = 0;
    for (let word = 0; word < LongEnd.Words; word++) {
      const bits = words[end + word];
      sum = (sum + Math.imul(bits, long[2 * word]) + Math.imul(bits >>> 16, long[2 * word + 1])) | 0;
    }
    return sum;
  }

  of(key: FlowKey): number {
    let shared = (Math.imul(key.types, this.types) + Math.imul(key.computed, this.computed)) | 0;
    let source = this.shortEnd(key.sourcePort, key.sourceMask, key.sourcePeer);
    let dest = this.shortEnd(key.destPort, key.destMask, key.destPeer);
    if (key.isLong) {
      shared = (shared + key.long[Key.Session]) | 0;
      source = (source + this.longEnd(key.long, Key.LongSource)) | 0;
      dest = (dest + this.longEnd(key.long, Key.LongDest)) | 0;
    }
    // Scrambled before they are added, or all conversations whose addresses have one sum would collide.
    const hash = scramble((shared + scramble(source) + scramble(dest)) | 0);
    return hash ^ (hash >>> 15);
  }
}
