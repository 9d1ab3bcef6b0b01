// RFC 8200 sections 3 and 4
import { PeerType } from '../../mib/enumerations';
import { type Packet, TypeShift, Value } from './packet';
import { decodeTransport } from './transport';

const enum Header {
  PayloadLength = 4,
  NextHeader = 6,
  Source = 8,
  Dest = 24,
  Length = 40,
}

const HOP_BY_HOP = 0;
const ROUTING = 43;
const FRAGMENT = 44;
const DESTINATION_OPTIONS = 60;

const FRAGMENT_OFFSET = 0xfff8;
const IPV6 = PeerType.ipv6;

function isExtension(next: number): boolean {
  return next === HOP_BY_HOP || next === ROUTING || next === FRAGMENT || next === DESTINATION_OPTIONS;
}

export function decodeIpv6(packet: Packet, at: number): void {
  const payloadLength = packet.u16(at + Header.PayloadLength);
  packet.ipStart = at;
  packet.setType(TypeShift.Peer, IPV6);
  packet.copyPeer(Value.Source, at + Header.Source, 16);
  packet.copyPeer(Value.Dest, at + Header.Dest, 16);
  // A jumbogram, and segmentation offload, leave the payload length 0.
  if (payloadLength !== 0) {
    packet.ipLength = Header.Length + payloadLength;
    packet.endAt(at + packet.ipLength);
  }

  let next = packet.u8(at + Header.NextHeader);
  let isFirstFragment = true;
  at += Header.Length;
  // What follows the fragment header of a later fragment is payload, whatever that header calls it.
  while (isExtension(next) && isFirstFragment) {
    const isFragment = next === FRAGMENT;
    next = packet.u8(at);
    if (!packet.has(at)) break;
    if (isFragment) isFirstFragment = (packet.u16(at + 2) & FRAGMENT_OFFSET) === 0;
    at += isFragment ? 8 : 8 + 8 * packet.u8(at + 1);
  }
  decodeTransport(packet, next, at, isFirstFragment);
}
