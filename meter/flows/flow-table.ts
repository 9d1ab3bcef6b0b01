// The flow table (RFC 2722 sections 4.2 and 4.5): one array of records for all rule sets, numbered from 1.
import { MAX_RULE_SET } from '../../mib/rule';
import { FlowKey } from '../match/flow-key';
import { Literals } from '../match/literals';
import { KeyHash } from './key-hash';
import type { FlowObserver } from './observer';
import { Direction, FlowRecords } from './records';
import { SearchIndex } from './search-index';

/** About 7 GB of records. */
export const MOST_FLOWS = 50_000_000;

/** In place of a flow's index. */
export const NO_FLOW = 0;

const FREE = 0;
const FIRST_CAPACITY = 4096;
const BLOCK_BITS = 10;

/** What the table keeps for each rule set. */
class Partition {
  flows = 0;
  readonly literals = new Literals();
  /**
   * RFC 2722's collect index. For each block of indexes, one more than a time after which none of this rule set's flows
   * there was active, or 0 if it has none. A reader's search passes over the blocks that hold nothing for it.
   */
  readonly quietFrom: Float64Array;

  constructor(maxFlows: number) {
    this.quietFrom = new Float64Array((maxFlows >> BLOCK_BITS) + 1);
  }
}

export class FlowTable {
  readonly records = new FlowRecords();
  /** Add them before the first packet. */
  readonly observers: FlowObserver[] = [];
  /** The records in use. */
  size = 0;
  /** Whether it has held a flow beside its reverse. Only a match in reverse makes such a pair. */
  hasTwins = false;

  private readonly index = new SearchIndex(this.records);
  private readonly hash: KeyHash;
  private readonly partitions = new Array<Partition | undefined>(MAX_RULE_SET + 1).fill(undefined);
  /** Each record's rule set. */
  private owners = new Uint8Array(0);
  /** No record below this is free. */
  private lowestFree = 1;
  private readonly scratch = new FlowKey();

  constructor(
    readonly maxFlows: number,
    random: () => number,
  ) {
    this.hash = new KeyHash(random);
  }

  private partition(ruleSet: number): Partition {
    return (this.partitions[ruleSet] ??= new Partition(this.maxFlows));
  }

  /** They last as long as the rule set's flows do, also through a change of its rules. */
  literalsOf(ruleSet: number): Literals {
    return this.partition(ruleSet).literals;
  }

  flowsOf(ruleSet: number): number {
    return this.partitions[ruleSet]?.flows ?? 0;
  }

  /** No flow has this index or a higher one. */
  get end(): number {
    return this.owners.length;
  }

  /** 0 if the record is not in use. */
  ruleSetAt(flow: number): number {
    return flow < this.owners.length ? this.owners[flow] : FREE;
  }

  hashOf(key: FlowKey): number {
    return this.hash.of(key);
  }

  /** For each hash, a record that is likely to have it: quicker for many at once than `find` is. */
  guess(hashes: Int32Array, flows: Int32Array, count: number): void {
    this.index.guess(hashes, flows, count);
  }

  /** The flow that has this key, or in reverse the one that has the reverse of it; else NO_FLOW. */
  find(key: FlowKey, hash: number, direction: Direction): number {
    return this.index.find(key, hash, direction);
  }

  /** Gives NO_FLOW if the table is full. It takes the lowest free index, as column activity data cannot list a high one. */
  create(key: FlowKey, hash: number, now: number): number {
    if (this.size === this.maxFlows) return NO_FLOW;
    let flow = this.lowestFree;
    if (this.ruleSetAt(flow) !== FREE) flow = this.owners.indexOf(FREE, flow);
    if (flow < 0) flow = this.owners.length;
    if (flow >= this.owners.length) this.grow();
    this.lowestFree = flow + 1;
    this.owners[flow] = key.ruleSet;
    this.partition(key.ruleSet).flows++;
    this.size++;
    this.hasTwins ||= this.find(key, hash, Direction.Reverse) !== NO_FLOW;
    this.records.create(flow, key, now);
    this.index.add(flow, hash);
    return flow;
  }

  private grow(): void {
    const owners = new Uint8Array(Math.min(Math.max(FIRST_CAPACITY, 2 * this.owners.length), this.maxFlows + 1));
    owners.set(this.owners);
    this.owners = owners;
    this.records.grow(owners.length);
  }

  count(ruleSet: number, flow: number, direction: Direction, octets: number, now: number): void {
    this.records.count(flow, direction, octets, now);
    this.partitions[ruleSet]!.quietFrom[flow >> BLOCK_BITS] = now + 1;
  }

  /** The rule set's first flow above index `after` that was active at or after `since`; else NO_FLOW. */
  next(ruleSet: number, since: number, after: number): number {
    if (this.flowsOf(ruleSet) === 0 || after >= this.end) return NO_FLOW;
    const { owners, records } = this;
    const { quietFrom } = this.partition(ruleSet);
    for (let block = (after + 1) >> BLOCK_BITS; block << BLOCK_BITS < owners.length; block++) {
      if (quietFrom[block] <= since) continue;
      const start = block << BLOCK_BITS;
      const end = Math.min(start + (1 << BLOCK_BITS), owners.length);
      let quiet = 0;
      for (let flow = Math.max(start, after + 1); flow < end; flow++) {
        if (owners[flow] !== ruleSet) continue;
        const lastActive = records.lastActiveTime(flow);
        if (lastActive >= since) return flow;
        quiet = Math.max(quiet, lastActive + 1);
      }
      // The flow that made the block look busy has been recovered.
      if (after < start) quietFrom[block] = quiet;
    }
    return NO_FLOW;
  }

  remove(flow: number): void {
    for (const observer of this.observers) observer.removing(flow);
    this.records.readKey(flow, this.scratch);
    this.index.remove(flow, this.hash.of(this.scratch));
    this.partition(this.owners[flow]).flows--;
    this.owners[flow] = FREE;
    this.lowestFree = Math.min(this.lowestFree, flow);
    this.size--;
  }

  removeRuleSet(ruleSet: number): void {
    for (let flow = this.next(ruleSet, 0, 0); flow !== NO_FLOW; flow = this.next(ruleSet, 0, flow)) this.remove(flow);
    this.partitions[ruleSet] = undefined;
  }
}
