// The flow key: what a match saves, and what a flow is known by. This module owns its layout.
//
// A key is a row of 32-bit words. What IPv4 five-tuples need comes first, and most keys end there, so the flow table
// hashes, compares and stores the rest only for keys that are marked long.

/** The words that each end has in the short part. */
export const enum ShortEnd {
  /** The port, then its mask. */
  Port,
  /** The number of the peer mask among the rule set's literals, then an octet for the interface. */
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
  /** Six octets of address, then one each for the class and the kind. */
  Adjacent = 4,
  /** An octet for the length of the route, then the number of the adjacent mask among the literals. */
  AdjacentMask = 6,
  Subscriber = 7,
  Words = 8,
}

export const enum Key {
  /** An octet for the rule set, then the three types as the packet has them. */
  Types,
  /** The long mark, then an octet each for FlowClass and FlowKind. */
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
  Class = 8,
  Kind = 0,
  PeerMask = 8,
  Interface = 0,
  Prefix = 24,
}

export const enum Bits {
  AdjacentMask = (1 << Shift.Prefix) - 1,
}

export const enum Mark {
  /** In `Key.Computed`: the long part counts. Without the mark it holds nothing of this key. */
  Long = 0x10000,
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
    return (this.computed & Mark.Long) !== 0;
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
}
