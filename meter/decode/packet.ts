// The attribute values of one packet: RFC 2722's match key. This module owns their layout.

/** The values that a packet has for each of its two ends. */
export const enum End {
  Port = 0,
  /** In octets. Words of the address past its length hold nothing of this packet. */
  PeerLength = 1,
  Peer = 2,
  /** Straight after the peer address, as in a flow key. */
  Adjacent = 7,
  /** The length of its route, in the top octet. It and the AS number are filled only while a rule set names them. */
  Prefix = 9,
  /** Only an NSAP needs the peer address's last word, and it has no route. So routes make no key longer. */
  AsNumber = Peer + 4,
  Words = 10,
}

/** Where each value lies in `Packet.values`. Octet strings are big-endian and start at the top of their first word. */
export const enum Value {
  Interface,
  /** An octet for each type. */
  Types,
  /** The meter's id and the DS code point. They are filled only while a rule set names them. */
  Labels,
  Source,
  Dest = Source + End.Words,
  Words = Dest + End.Words,
}

/** How far up their word the types lie. */
export const enum TypeShift {
  Adjacent = 16,
  Peer = 8,
  Trans = 0,
}

export const enum LabelShift {
  MeterId = 24,
  CodePoint = 16,
}

/** The length of a peer address where the packet has none. */
const USUAL_PEER_LENGTH = 4;

/** How far decoding got. The packet is counted whichever it is. */
export const enum Outcome {
  Whole,
  /** The capture ends inside a header. */
  Truncated,
  /** A header contradicts itself. */
  Malformed,
  /** The protocol is none of the MIB's peer types. */
  Unknown,
}

/** One of these is filled for every frame in turn. Positions are offsets into the batch's buffer. */
export class Packet {
  readonly values = new Int32Array(Value.Words);
  outcome = Outcome.Whole;
  /** Where the IP header starts, or -1. */
  ipStart = -1;
  /** The length that the IP header gives, or 0. */
  ipLength = 0;
  /** Where the header after IP's starts; -1 without IP, and in a later fragment. */
  transportStart = -1;

  private view: DataView = new DataView(new ArrayBuffer(0));
  private end = 0;

  /** Starts on a frame, with the attributes above the link layer zero. */
  reset(view: DataView, end: number): void {
    const { values } = this;
    this.view = view;
    this.end = end;
    this.outcome = Outcome.Whole;
    this.ipStart = -1;
    this.ipLength = 0;
    this.transportStart = -1;
    values[Value.Types] = 0;
    values[Value.Source + End.Port] = 0;
    values[Value.Dest + End.Port] = 0;
  }

  /** Lets the frame that was last decoded be read further, whichever way it was decoded. */
  reopen(view: DataView, end: number): void {
    this.view = view;
    this.end = end;
    if (this.ipLength !== 0) this.endAt(this.ipStart + this.ipLength);
  }

  /** Where the network layer says that the packet ends. What follows is padding, not headers. */
  endAt(end: number): void {
    if (end < this.end) this.end = end;
  }

  has(at: number): boolean {
    return at < this.end;
  }

  // What is missing reads as 0.

  u8(at: number): number {
    if (at < this.end) return this.view.getUint8(at);
    this.outcome = Outcome.Truncated;
    return 0;
  }

  u16(at: number): number {
    return at + 2 <= this.end ? this.view.getUint16(at) : this.piecemeal(at, 2);
  }

  word(at: number): number {
    return at + 4 <= this.end ? this.view.getInt32(at) : this.piecemeal(at, 4);
  }

  private piecemeal(at: number, octets: number): number {
    let value = 0;
    for (let octet = 0; octet < octets; octet++) value = (value << 8) | this.u8(at + octet);
    return value;
  }

  /** Once for each type. */
  setType(shift: TypeShift, type: number): void {
    this.values[Value.Types] |= type << shift;
  }

  /** For a packet that has no peer addresses, or may lack one. */
  clearPeers(addressLength: number): void {
    this.clearPeer(Value.Source, addressLength);
    this.clearPeer(Value.Dest, addressLength);
  }

  giveUp(outcome: Outcome): void {
    this.clearPeers(USUAL_PEER_LENGTH);
    this.note(outcome);
  }

  /** Zeros read from a truncated header look malformed or unknown too, so the first outcome stands. */
  note(outcome: Outcome): void {
    if (this.outcome === Outcome.Whole) this.outcome = outcome;
  }

  private clearPeer(end: Value, length: number): void {
    this.values[end + End.PeerLength] = length;
    for (let word = 0; 4 * word < length; word++) this.values[end + End.Peer + word] = 0;
  }

  /** A peer address of up to four octets, given from the top of the word. */
  setShortPeer(end: Value, address: number, length: number): void {
    this.values[end + End.PeerLength] = length;
    this.values[end + End.Peer] = address;
  }

  /** A peer address that stands whole in the frame. */
  copyPeer(end: Value, at: number, length: number): void {
    const { values } = this;
    values[end + End.PeerLength] = length;
    const whole = length >> 2;
    for (let word = 0; word < whole; word++) values[end + End.Peer + word] = this.word(at + 4 * word);
    if (length === 4 * whole) return;
    let last = 0;
    for (let octet = 4 * whole; octet < length; octet++) last |= this.u8(at + octet) << (24 - 8 * (octet & 3));
    values[end + End.Peer + whole] = last;
  }

  setPorts(source: number, dest: number): void {
    this.values[Value.Source + End.Port] = source << 16;
    this.values[Value.Dest + End.Port] = dest << 16;
  }

  clearAdjacent(): void {
    const { values } = this;
    values[Value.Source + End.Adjacent] = values[Value.Source + End.Adjacent + 1] = 0;
    values[Value.Dest + End.Adjacent] = values[Value.Dest + End.Adjacent + 1] = 0;
  }
}
