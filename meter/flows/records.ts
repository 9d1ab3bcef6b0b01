// Flow records in typed arrays. This module owns their layout.
//
// All that a packet of a short-keyed flow touches lies in 64 octets, one cache line. The rest lies apart, in pages that
// the system does not supply until a flow needs them.
import { type FlowKey, isLong, Key, LongEnd, ShortEnd } from '../match/flow-key';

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
  Words = 21,
}

export class FlowRecords {
  private hot = new Int32Array(Hot.Words);
  private times = new Float64Array(0);
  private cold = new Int32Array(0);
  /** Records from here on have only zeros in their cold part. */
  private coldEnd = 0;

  /** Makes room for indexes below `capacity`. */
  grow(capacity: number): void {
    const hot = new Int32Array(Hot.Words * capacity);
    const cold = new Int32Array(Cold.Words * capacity);
    hot.set(this.hot);
    cold.set(this.cold.subarray(0, Cold.Words * this.coldEnd));
    this.hot = hot;
    this.times = new Float64Array(hot.buffer);
    this.cold = cold;
  }

  create(flow: number, key: FlowKey, now: number): void {
    const { hot, cold } = this;
    for (let word = 0; word < Key.ShortWords; word++) hot[Hot.Words * flow + word] = key[word];
    for (let counter = 0; counter < Counter.Count; counter++) hot[Hot.Words * flow + Hot.Counters + counter] = 0;
    this.times[Time.Stride * flow + Time.First] = now;
    if (flow < this.coldEnd) {
      for (let counter = 0; counter < Counter.Count; counter++) {
        if (cold[Cold.Words * flow + counter] !== 0) cold[Cold.Words * flow + counter] = 0;
      }
    }
    if (!isLong(key)) return;
    const long = this.coldAt(flow) + Cold.Key;
    for (let word = Key.ShortWords; word < Key.Words; word++) cold[long + word] = key[word];
  }

  /** Reads both ends of a record, as the array need not start on a cache line. */
  touch(flow: number): number {
    return this.hot[Hot.Words * flow] ^ this.hot[Hot.Words * flow + Hot.Words - 1];
  }

  /** For writing. */
  private coldAt(flow: number): number {
    if (flow >= this.coldEnd) this.coldEnd = flow + 1;
    return Cold.Words * flow;
  }

  /** Whether the flow has this key; in reverse, with every Source attribute changed for its Dest twin. */
  hasKey(flow: number, key: FlowKey, direction: Direction): boolean {
    const { hot } = this;
    const at = Hot.Words * flow;
    const source = direction === Direction.Forward ? Key.Source : Key.Dest;
    const dest = Key.Source + Key.Dest - source;
    return (
      hot[at + Key.Source + ShortEnd.Peer] === key[source + ShortEnd.Peer] &&
      hot[at + Key.Dest + ShortEnd.Peer] === key[dest + ShortEnd.Peer] &&
      hot[at + Key.Source + ShortEnd.Port] === key[source + ShortEnd.Port] &&
      hot[at + Key.Dest + ShortEnd.Port] === key[dest + ShortEnd.Port] &&
      hot[at + Key.Source + ShortEnd.PeerMask] === key[source + ShortEnd.PeerMask] &&
      hot[at + Key.Dest + ShortEnd.PeerMask] === key[dest + ShortEnd.PeerMask] &&
      hot[at + Key.Types] === key[Key.Types] &&
      hot[at + Key.Computed] === key[Key.Computed] &&
      (!isLong(key) || this.hasLongPart(flow, key, direction))
    );
  }

  private hasLongPart(flow: number, key: FlowKey, direction: Direction): boolean {
    const { cold } = this;
    const at = Cold.Words * flow + Cold.Key;
    const source = direction === Direction.Forward ? Key.LongSource : Key.LongDest;
    const dest = Key.LongSource + Key.LongDest - source;
    for (let word = 0; word < LongEnd.Words; word++) {
      if (cold[at + Key.LongSource + word] !== key[source + word]) return false;
      if (cold[at + Key.LongDest + word] !== key[dest + word]) return false;
    }
    return cold[at + Key.Session] === key[Key.Session];
  }

  count(flow: number, direction: Direction, octets: number, now: number): void {
    this.add(flow, direction + Counter.ToOctets, octets);
    this.add(flow, direction + Counter.ToPDUs, 1);
    this.times[Time.Stride * flow + Time.LastActive] = now;
  }

  private add(flow: number, counter: Counter, amount: number): void {
    const at = Hot.Words * flow + Hot.Counters + counter;
    const sum = (this.hot[at] >>> 0) + amount;
    this.hot[at] = sum;
    if (sum > 0xffffffff) this.cold[this.coldAt(flow) + Cold.Counters + counter]++;
  }

  readKey(flow: number, key: FlowKey): void {
    for (let word = 0; word < Key.ShortWords; word++) key[word] = this.hot[Hot.Words * flow + word];
    const long = isLong(key);
    for (let word = Key.ShortWords; word < Key.Words; word++) {
      key[word] = long ? this.cold[Cold.Words * flow + Cold.Key + word] : 0;
    }
  }

  counter(flow: number, counter: Counter): bigint {
    const low = BigInt(this.hot[Hot.Words * flow + Hot.Counters + counter] >>> 0);
    const high = flow < this.coldEnd ? this.cold[Cold.Words * flow + Cold.Counters + counter] >>> 0 : 0;
    return high === 0 ? low : (BigInt(high) << 32n) | low;
  }

  firstTime(flow: number): number {
    return this.times[Time.Stride * flow + Time.First];
  }

  lastActiveTime(flow: number): number {
    return this.times[Time.Stride * flow + Time.LastActive];
  }
}
