// RFC 2722's search index, from a key to its flow: open addressing with linear probing.
import type { FlowKey } from '../match/flow-key';
import type { Direction, FlowRecords } from './records';

/** A slot holds the whole hash beside the flow, so a search seldom touches a record that it does not want. */
const enum Slot {
  Hash,
  Flow,
  Words,
}

const EMPTY = 0;
const FIRST_SLOTS = 1024;

export class SearchIndex {
  private slots = new Int32Array(Slot.Words * FIRST_SLOTS);
  private used = 0;
  /** What `guess` reads goes here, or the compiler would leave the reading out. */
  private fetched = 0;

  constructor(private readonly records: FlowRecords) {}

  private home(hash: number): number {
    return (hash << 1) & (this.slots.length - 1);
  }

  private after(at: number): number {
    return (at + Slot.Words) & (this.slots.length - 1);
  }

  /**
   * For each hash, the flow that most likely has it, with its record brought into the processor's cache. JavaScript has
   * no prefetch, but reads that no branch waits for overlap just as well.
   */
  guess(hashes: Int32Array, flows: Int32Array, count: number): void {
    const { slots, records } = this;
    const last = slots.length - 1;
    let fetched = this.fetched;
    for (let i = 0; i < count; i += 4) {
      fetched ^= slots[(hashes[i] << 1) & last] ^ slots[(hashes[i + 1] << 1) & last];
      fetched ^= slots[(hashes[i + 2] << 1) & last] ^ slots[(hashes[i + 3] << 1) & last];
    }
    for (let i = 0; i < count; i++) {
      const home = (hashes[i] << 1) & last;
      const isNotHome = (Math.clz32(slots[home + Slot.Hash] ^ hashes[i]) >> 5) ^ 1;
      flows[i] = slots[(home + Slot.Words * isNotHome + Slot.Flow) & last];
    }
    this.fetched = fetched ^ records.touch(flows, count);
  }

  /** The flow in which a packet with this key goes that way; else 0. */
  find(key: FlowKey, hash: number, direction: Direction): number {
    const { slots, records } = this;
    for (let at = this.home(hash); slots[at + Slot.Flow] !== EMPTY; at = this.after(at)) {
      const flow = slots[at + Slot.Flow];
      if (slots[at + Slot.Hash] === hash && records.directionIn(flow, key) === direction) return flow;
    }
    return EMPTY;
  }

  add(flow: number, hash: number): void {
    if (2 * ++this.used * Slot.Words > this.slots.length) this.double();
    this.place(flow, hash);
  }

  private place(flow: number, hash: number): void {
    let at = this.home(hash);
    while (this.slots[at + Slot.Flow] !== EMPTY) at = this.after(at);
    this.slots[at + Slot.Hash] = hash;
    this.slots[at + Slot.Flow] = flow;
  }

  private double(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += Slot.Words) {
      if (old[at + Slot.Flow] !== EMPTY) this.place(old[at + Slot.Flow], old[at + Slot.Hash]);
    }
  }

  /** Later entries move back into the gap, so there are no tombstones to slow a table with heavy churn. */
  remove(flow: number, hash: number): void {
    const { slots } = this;
    const distance = (from: number, to: number) => (to - from) & (slots.length - 1);
    let gap = this.home(hash);
    while (slots[gap + Slot.Flow] !== flow) gap = this.after(gap);
    for (let at = this.after(gap); slots[at + Slot.Flow] !== EMPTY; at = this.after(at)) {
      if (distance(this.home(slots[at + Slot.Hash]), at) < distance(gap, at)) continue;
      slots[gap + Slot.Hash] = slots[at + Slot.Hash];
      slots[gap + Slot.Flow] = slots[at + Slot.Flow];
      gap = at;
    }
    slots[gap + Slot.Flow] = EMPTY;
    this.used--;
  }
}
