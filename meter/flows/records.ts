// Flow records in typed arrays. This module owns their layout.
//
// All that a packet of a short-keyed flow touches lies in 64 octets, one cache line. The rest lies apart, in pages that
// the system does not supply until a flow needs them.
import { type FlowKey, Key, LongEnd, Mark, ShortEnd } from '../match/flow-key';

/** Each pair is in this order, so a direction is the place of its first counter. */
export const enum Counter {
  ToOctets,
  ToPDUs,
  FromOctets,
  FromPDUs,
  Count,
}

export const enum Direction {
  Forward = Counter.ToOctets,
  Reverse = Counter.FromOctets,
  /** The packet is not of this flow. */
  Neither = 3,
}

const enum Hot {
  Key = 0,
  /** The low 32 bits of each. */
  Counters = 8,
  /** Two doubles, so that uptime does not wrap here. */
  Times = 12,
  Words = 16,
}

const enum Time {
  First = Hot.Times / 2,
  LastActive = First + 1,
  Stride = Hot.Words / 2,
}

const enum Cold {
  /** The high 32 bits of each. */
  Counters = 0,
  /** Placed so that a word of the key's long part is at `Key` plus its number. */
  Key = Counter.Count - 8,
  Words = 23,
}

/** The C library starts a large block 16 octets into a page. Skipping this many more puts each record in one line. */
const TO_CACHE_LINE = 48;

/** 1 or 0, without a branch. */
const isAnySet = (bits: number) => (Math.clz32(bits) >> 5) ^ 1;

export class FlowRecords {
  private hot = new Int32Array(Hot.Words);
  private times = new Float64Array(0);
  private cold = new Int32Array(Cold.Words);
  /** Records from here on have only zeros in their cold part. */
  private coldEnd = 0;

  /** Makes room for indexes below `capacity`. */
  grow(capacity: number): void {
    const hot = new Int32Array(new ArrayBuffer(TO_CACHE_LINE + 4 * Hot.Words * capacity), TO_CACHE_LINE);
    const cold = new Int32Array(Cold.Words * capacity);
    hot.set(this.hot);
    cold.set(this.cold.subarray(0, Cold.Words * this.coldEnd));
    this.hot = hot;
    this.times = new Float64Array(hot.buffer, TO_CACHE_LINE);
    this.cold = cold;
  }

  create(flow: number, key: FlowKey, now: number): void {
    const { hot, cold } = this;
    key.writeShort(hot, Hot.Words * flow + Hot.Key);
    for (let counter = 0; counter < Counter.Count; counter++) hot[Hot.Words * flow + Hot.Counters + counter] = 0;
    this.times[Time.Stride * flow + Time.First] = now;
    if (flow < this.coldEnd) {
      for (let counter = 0; counter < Counter.Count; counter++) {
        if (cold[Cold.Words * flow + counter] !== 0) cold[Cold.Words * flow + counter] = 0;
      }
    }
    if (key.isLong) key.writeLong(cold, this.coldAt(flow) + Cold.Key);
  }

  /**
   * Reads a word of each record, four at a time: the fewer instructions lie between reads, the more of them overlap.
   * So it may look at up to three flows past `count`.
   */
  touch(flows: Int32Array, count: number): number {
    const { hot } = this;
    let bits = 0;
    for (let i = 0; i < count; i += 4) {
      bits ^= hot[Hot.Words * flows[i]] ^ hot[Hot.Words * flows[i + 1]];
      bits ^= hot[Hot.Words * flows[i + 2]] ^ hot[Hot.Words * flows[i + 3]];
    }
    return bits;
  }

  /** For writing. */
  private coldAt(flow: number): number {
    if (flow >= this.coldEnd) this.coldEnd = flow + 1;
    return Cold.Words * flow;
  }

  /**
   * Which way a packet with this key goes in the flow: in reverse if the key is the flow's with every Source attribute
   * changed for its Dest twin. Which of the two is a toss-up to the processor, so no branch here rests on it.
   */
  directionIn(flow: number, key: FlowKey): Direction {
    const { hot } = this;
    const at = Hot.Words * flow;
    const sourcePort = hot[at + Key.Source + ShortEnd.Port];
    const sourceMask = hot[at + Key.Source + ShortEnd.PeerMask];
    const sourcePeer = hot[at + Key.Source + ShortEnd.Peer];
    const destPort = hot[at + Key.Dest + ShortEnd.Port];
    const destMask = hot[at + Key.Dest + ShortEnd.PeerMask];
    const destPeer = hot[at + Key.Dest + ShortEnd.Peer];
    // Each is a set of bits that differ.
    const either = (hot[at + Key.Types] ^ key.types) | (hot[at + Key.Computed] ^ key.computed);
    let forward =
      either | (sourcePort ^ key.sourcePort) | (sourceMask ^ key.sourceMask) | (sourcePeer ^ key.sourcePeer);
    let reverse = either | (sourcePort ^ key.destPort) | (sourceMask ^ key.destMask) | (sourcePeer ^ key.destPeer);
    forward |= (destPort ^ key.destPort) | (destMask ^ key.destMask) | (destPeer ^ key.destPeer);
    reverse |= (destPort ^ key.sourcePort) | (destMask ^ key.sourceMask) | (destPeer ^ key.sourcePeer);
    if (key.isLong) {
      forward |= this.longDifference(flow, key.long, Key.LongSource, Key.LongDest);
      reverse |= this.longDifference(flow, key.long, Key.LongDest, Key.LongSource);
    }
    const notForward = isAnySet(forward);
    return (notForward << 1) | (notForward & isAnySet(reverse));
  }

  private longDifference(flow: number, long: Int32Array, source: Key, dest: Key): number {
    const { cold } = this;
    const at = Cold.Words * flow + Cold.Key;
    let difference = cold[at + Key.Session] ^ long[Key.Session];
    for (let word = 0; word < LongEnd.Words; word++) {
      difference |= cold[at + Key.LongSource + word] ^ long[source + word];
      difference |= cold[at + Key.LongDest + word] ^ long[dest + word];
    }
    return difference;
  }

  count(flow: number, direction: Direction, octets: number, now: number): void {
    this.add(flow, direction + Counter.ToOctets, octets);
    this.add(flow, direction + Counter.ToPDUs, 1);
    this.times[Time.Stride * flow + Time.LastActive] = now;
  }

  private add(flow: number, counter: Counter, amount: number): void {
    const at = Hot.Words * flow + Hot.Counters + counter;
    const sum = (this.hot[at] + amount) | 0;
    this.hot[at] = sum;
    if (sum >>> 0 < amount >>> 0) this.cold[this.coldAt(flow) + Cold.Counters + counter]++;
  }

  readKey(flow: number, key: FlowKey): void {
    if (key.readShort(this.hot, Hot.Words * flow + Hot.Key).isLong)
      key.readLong(this.cold, Cold.Words * flow + Cold.Key);
  }

  keyWord(flow: number, word: number): number {
    if (word < Key.ShortWords) return this.hot[Hot.Words * flow + Hot.Key + word];
    const isLong = this.hot[Hot.Words * flow + Hot.Key + Key.Source + ShortEnd.PeerMask] & Mark.Long;
    return isLong ? this.cold[Cold.Words * flow + Cold.Key + word] : 0;
  }

  counter(flow: number, counter: Counter): bigint {
    const low = BigInt(this.hot[Hot.Words * flow + Hot.Counters + counter] >>> 0);
    const high = flow < this.coldEnd ? this.cold[Cold.Words * flow + Cold.Counters + counter] >>> 0 : 0;
    return high === 0 ? low : (BigInt(high) << 32n) | low;
  }

  /** Exact up to 2^53. */
  roundedCounter(flow: number, counter: Counter): number {
    const low = this.hot[Hot.Words * flow + Hot.Counters + counter] >>> 0;
    return flow < this.coldEnd ? low + 2 ** 32 * (this.cold[Cold.Words * flow + Cold.Counters + counter] >>> 0) : low;
  }

  firstTime(flow: number): number {
    return this.times[Time.Stride * flow + Time.First];
  }

  lastActiveTime(flow: number): number {
    return this.times[Time.Stride * flow + Time.LastActive];
  }
}
