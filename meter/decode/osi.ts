// The OSI network layer. Only CLNP (ISO 8473) has addresses; ES-IS and IS-IS count under its peer type without any.
import { PeerType } from '../../mib/enumerations';
import { Outcome, type Packet, TypeShift, Value } from './packet';

const CLNP = 0x81;

/** The destination address, then the source, each after its length. */
const ADDRESSES = 9;

/** The sizes that a PeerAddress may have. */
const SHORTEST = 3;
const LONGEST = 20;

/** @returns Where the next field starts. */
function copyAddress(packet: Packet, end: Value, at: number): number {
  const length = packet.u8(at);
  if (length >= SHORTEST && length <= LONGEST) packet.copyPeer(end, at + 1, length);
  else packet.note(Outcome.Malformed);
  return at + 1 + length;
}

export function decodeOsi(packet: Packet, at: number): void {
  packet.setType(TypeShift.Peer, PeerType.nsap);
  packet.clearPeers(LONGEST);
  if (packet.u8(at) !== CLNP) return;
  copyAddress(packet, Value.Source, copyAddress(packet, Value.Dest, at + ADDRESSES));
}
