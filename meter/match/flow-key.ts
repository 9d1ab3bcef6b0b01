// The flow key: what a match saves, and what a flow is known by. This module owns its layout.
//
// A key is a row of 32-bit words. What IPv4 five-tuples need comes first, and most keys end there, so the flow table
// hashes, compares and stores the rest only for keys that are marked long.

/** The words that each end has in the short part. */
export const enum ShortEnd {
  /** The port, then its mask. */
  Port,
  /** The long mark, the number of the peer mask among the rule set's literals, then the class, kind and interface. */
  PeerMask,
  Peer,
  Words,
}

/** The words that each end has in the long part. */
export const enum LongEnd {
  /** The peer address after its first word. */
  Peer = 0,
  /** As in a packet's values. */
  AsNumber = 3,
  /** Six octets. */
  Adjacent = 4,
  /** An octet for the length of the route, then the number of the adjacent mask among the literals. */
  AdjacentMask = 6,
  Subscriber = 7,
  /** The number of the peer mask, if the short part has no room for it. */
  PeerMask = 8,
  Words = 9,
}

export const enum Key {
  /** An octet for the rule set, then the three types as the packet has them. */
  Types,
  /** An octet each for the meter's id and the DS code point, as the packet has them, and for FlowClass and FlowKind. */
  Computed,
  Source,
  Dest = Source + ShortEnd.Words,
  ShortWords = Dest + ShortEnd.Words,

  Session = ShortWords,
  LongSource,
  LongDest = LongSource + LongEnd.Words,
  Words = LongDest + LongEnd.Words,
}

/** How far up their words the values lie that share one. */
export const enum Shift {
  RuleSet = 24,
  FlowClass = 8,
  FlowKind = 0,
  PeerMask = 24,
  Class = 16,
  Kind = 8,
  Interface = 0,
  Prefix = 24,
}

export const enum Bits {
  /** Before its shift. A number this high or higher stands in the long part. */
  PeerMask = 0x7f,
  AdjacentMask = (1 << Shift.Prefix) - 1,
}

export const enum Mark {
  /** In both ends' `PeerMask`: the long part counts. Without the mark it holds nothing of this key. */
  Long = 1 << 31,
}

/** The short part stands in fields, which cost the packet's path no bounds check. */
export class FlowKey {
  types = 0;
  computed = 0;
  sourcePort = 0;
  sourceMask = 0;
  sourcePeer = 0;
  destPort = 0;
  destMask = 0;
  destPeer = 0;
  /** Each word of the long part is at its number. */
  readonly long = new Int32Array(Key.Words);

  get isLong(): boolean {
    return (this.sourceMask & Mark.Long) !== 0;
  }

  get ruleSet(): number {
    return this.types >>> Shift.RuleSet;
  }

  /** Takes the short part from a row of words that starts at `at`. */
  readShort(words: Int32Array, at: number): this {
    this.types = words[at + Key.Types];
    this.computed = words[at + Key.Computed];
    this.sourcePort = words[at + Key.Source + ShortEnd.Port];
    this.sourceMask = words[at + Key.Source + ShortEnd.PeerMask];
    this.sourcePeer = words[at + Key.Source + ShortEnd.Peer];
    this.destPort = words[at + Key.Dest + ShortEnd.Port];
    this.destMask = words[at + Key.Dest + ShortEnd.PeerMask];
    this.destPeer = words[at + Key.Dest + ShortEnd.Peer];
    return this;
  }

  writeShort(words: Int32Array, at: number): void {
    words[at + Key.Types] = this.types;
    words[at + Key.Computed] = this.computed;
    words[at + Key.Source + ShortEnd.Port] = this.sourcePort;
    words[at + Key.Source + ShortEnd.PeerMask] = this.sourceMask;
    words[at + Key.Source + ShortEnd.Peer] = this.sourcePeer;
    words[at + Key.Dest + ShortEnd.Port] = this.destPort;
    words[at + Key.Dest + ShortEnd.PeerMask] = this.destMask;
    words[at + Key.Dest + ShortEnd.Peer] = this.destPeer;
  }

  readLong(words: Int32Array, at: number): void {
    for (let word = Key.ShortWords; word < Key.Words; word++) this.long[word] = words[at + word];
  }

  writeLong(words: Int32Array, at: number): void {
    for (let word = Key.ShortWords; word < Key.Words; word++) words[at + word] = this.long[word];
  }
}

/** The number of an end's peer mask among the literals. `short` and `long` are that end's first words. */
export function peerMaskNumber(wordAt: (word: number) => number, short: number, long: number): number {
  const number: Bits = (wordAt(short + ShortEnd.PeerMask) >>> Shift.PeerMask) & Bits.PeerMask;
  return number === Bits.PeerMask ? wordAt(long + LongEnd.PeerMask) : number;
}
