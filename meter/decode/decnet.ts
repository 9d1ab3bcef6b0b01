// The routing layer of DECnet Phase IV. Its numbers are little-endian; the MIB wants the area, then the host.
import { PeerType } from '../../mib/enumerations';
import { type Packet, TypeShift, Value } from './packet';

const PADDING = 0x80;
const CONTROL = 0x01;
const FORMAT = 0x06;
const SHORT_FORMAT = 0x02;

/** Offsets of the 16-bit node addresses from the flags octet. In the long forms they end a 6-octet id. */
const enum At {
  ShortDest = 1,
  ShortSource = 3,
  LongDest = 7,
  LongSource = 15,
  ControlSource = 1,
  HelloSource = 8,
}

const ROUTER_HELLO = 5;
const END_NODE_HELLO = 6;

const ADDRESS_LENGTH = 3;

function setAddress(packet: Packet, end: Value, at: number): void {
  const node = packet.u8(at) | (packet.u8(at + 1) << 8);
  packet.setShortPeer(end, ((node >> 10) << 24) | ((node & 0x3ff) << 8), ADDRESS_LENGTH);
}

export function decodeDecnet(packet: Packet, at: number): void {
  at += 2; // the message length
  if (packet.u8(at) & PADDING) at += packet.u8(at) & ~PADDING;
  const flags = packet.u8(at);
  packet.setType(TypeShift.Peer, PeerType.decnet);
  packet.clearPeers(ADDRESS_LENGTH);
  if (flags & CONTROL) {
    // A control message names only its sender.
    const type = (flags >> 1) & 7;
    const isHello = type === ROUTER_HELLO || type === END_NODE_HELLO;
    setAddress(packet, Value.Source, at + (isHello ? At.HelloSource : At.ControlSource));
  } else if (flags & FORMAT) {
    const isShort = (flags & FORMAT) === SHORT_FORMAT;
    setAddress(packet, Value.Source, at + (isShort ? At.ShortSource : At.LongSource));
    setAddress(packet, Value.Dest, at + (isShort ? At.ShortDest : At.LongDest));
  }
}
