// How to make a flow key from a packet: each word of the key is a word of the packet under a mask, and some fixed bits.
import type { Parameters } from '../../mib/distribution';
import type { MeasureName } from '../../mib/measures';
import { End, Value } from '../decode/packet';
import { FlowKey, Key, LongEnd, Mark, Shift, ShortEnd } from './flow-key';

export interface PushedMeasure extends Parameters {
  readonly name: MeasureName;
}

/** A template in the making, by the numbers of the key's words. At first every attribute is zero. */
export class TemplateDraft {
  readonly taken = new Int32Array(Key.Words);
  readonly fixed = new Int32Array(Key.Words);
  readonly measures = new Map<MeasureName, PushedMeasure>();

  constructor(ruleSet: number) {
    this.fixed[Key.Types] = ruleSet << Shift.RuleSet;
  }

  /** The `bits` of a word are to be the packet's, under a mask. */
  take(word: number, bits: number, mask: number): void {
    this.taken[word] = (this.taken[word] & ~bits) | (mask & bits);
    this.fixed[word] &= ~bits;
  }

  /** The `bits` of a word are to be these. */
  fix(word: number, bits: number, value: number): void {
    this.taken[word] &= ~bits;
    this.fixed[word] = (this.fixed[word] & ~bits) | (value & bits);
  }
}

function keyOf(words: Int32Array): FlowKey {
  const key = new FlowKey().readShort(words, 0);
  key.long.set(words);
  return key;
}

export class KeyTemplate {
  /** They are no part of the key. */
  readonly measures: readonly PushedMeasure[];
  private readonly taken: FlowKey;
  private readonly fixed: FlowKey;
  /** The ends of the packet that become the flow's source and its destination. */
  private readonly source: Value;
  private readonly dest: Value;

  /**
   * @param reachesLong Whether a mask reaches into the long part. The words cannot tell: a rule's value may be zero
   *   there, and its key must equal the one that a packet with such a value gives.
   */
  constructor(draft: TemplateDraft, reversed: boolean, reachesLong: boolean) {
    const isLong = reachesLong || draft.fixed.subarray(Key.ShortWords).some((bits) => bits !== 0);
    for (const end of [Key.Source, Key.Dest]) draft.fix(end + ShortEnd.PeerMask, Mark.Long, isLong ? Mark.Long : 0);
    this.measures = [...draft.measures.values()];
    this.taken = keyOf(draft.taken);
    this.fixed = keyOf(draft.fixed);
    this.source = reversed ? Value.Dest : Value.Source;
    this.dest = reversed ? Value.Source : Value.Dest;
  }

  fill(key: FlowKey, packet: Int32Array): void {
    const { taken, fixed, source, dest } = this;
    const seenOn = packet[Value.Interface];
    key.types = (packet[Value.Types] & taken.types) | fixed.types;
    key.computed = (packet[Value.Labels] & taken.computed) | fixed.computed;
    key.sourcePort = (packet[source + End.Port] & taken.sourcePort) | fixed.sourcePort;
    key.sourceMask = (seenOn & taken.sourceMask) | fixed.sourceMask;
    key.sourcePeer = (packet[source + End.Peer] & taken.sourcePeer) | fixed.sourcePeer;
    key.destPort = (packet[dest + End.Port] & taken.destPort) | fixed.destPort;
    key.destMask = (seenOn & taken.destMask) | fixed.destMask;
    key.destPeer = (packet[dest + End.Peer] & taken.destPeer) | fixed.destPeer;
    if (fixed.isLong) this.fillLong(key.long, packet);
  }

  private fillLong(long: Int32Array, packet: Int32Array): void {
    long[Key.Session] = this.fixed.long[Key.Session];
    this.fillLongEnd(long, Key.LongSource, packet, this.source + End.Peer + 1);
    this.fillLongEnd(long, Key.LongDest, packet, this.dest + End.Peer + 1);
  }

  private fillLongEnd(long: Int32Array, end: Key, packet: Int32Array, from: number): void {
    const taken = this.taken.long;
    const fixed = this.fixed.long;
    for (let word = 0; word < LongEnd.Subscriber; word++) {
      long[end + word] = (packet[from + word] & taken[end + word]) | fixed[end + word];
    }
    long[end + LongEnd.Subscriber] = fixed[end + LongEnd.Subscriber];
    long[end + LongEnd.PeerMask] = fixed[end + LongEnd.PeerMask];
  }
}

export const NO_TEMPLATE = new KeyTemplate(new TemplateDraft(0), false, false);
