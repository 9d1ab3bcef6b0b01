// RFC 791 section 3.1
import { PeerType } from '../../mib/enumerations';
import { Outcome, type Packet, TypeShift, Value } from './packet';
import { decodeTransport } from './transport';

const enum Header {
  VersionAndLength = 0,
  TotalLength = 2,
  Fragment = 6,
  Protocol = 9,
  Source = 12,
  Dest = 16,
  Least = 20,
}

const FRAGMENT_OFFSET = 0x1fff;
const IPV4 = PeerType.ipv4;

export function decodeIpv4(packet: Packet, at: number): void {
  const headerLength = 4 * (packet.u8(at + Header.VersionAndLength) & 0x0f);
  const totalLength = packet.u16(at + Header.TotalLength);
  packet.ipStart = at;
  packet.ipLength = totalLength;
  packet.setType(TypeShift.Peer, IPV4);
  packet.setShortPeer(Value.Source, packet.word(at + Header.Source), 4);
  packet.setShortPeer(Value.Dest, packet.word(at + Header.Dest), 4);

  const protocol = packet.u8(at + Header.Protocol);
  const isFirstFragment = (packet.u16(at + Header.Fragment) & FRAGMENT_OFFSET) === 0;
  // Segmentation offload leaves the total length 0.
  const sound = headerLength >= Header.Least && (totalLength === 0 || totalLength >= headerLength);
  if (!sound) packet.note(Outcome.Malformed);
  if (totalLength !== 0) packet.endAt(at + totalLength);
  decodeTransport(packet, protocol, at + headerLength, sound && isFirstFragment);
}
