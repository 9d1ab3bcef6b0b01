// The way in: a frame's link type picks its first decoder.
import { decodeEthernet, decodeEtherType } from './ethernet';
import { decodeIpByVersion } from './ip';
import { decodeIpv4 } from './ipv4';
import { decodeIpv6 } from './ipv6';
import { decodeIpx } from './ipx';
import { LinkType } from './link-types';
import { decodeOsi } from './osi';
import { Outcome, type Packet } from './packet';
import { decodePlainFrame } from './plain-frame';
import { decodePpp, decodePppoe } from './ppp';

/** Linux's cooked headers. Their protocol is an EtherType, or a small number where 802.3 has a length. */
const enum Sll {
  Protocol = 14,
  Length = 16,
}

const enum Sll2 {
  Protocol = 0,
  Length = 20,
}

/** The address families of a loopback header. Each BSD has its own number for IPv6. */
const enum Family {
  Ipv4 = 2,
  Osi = 7,
  Ipv6Linux = 10,
  Ipx = 23,
  Ipv6NetBsd = 24,
  Ipv6FreeBsd = 28,
  Ipv6Darwin = 30,
}

const LOOPBACK_HEADER = 4;

function decodeLoopback(packet: Packet, at: number): void {
  // The family is in the byte order of the machine that captured it, and fits an octet.
  const family: Family = packet.u8(at) | packet.u8(at + 3);
  at += LOOPBACK_HEADER;
  switch (family) {
    case Family.Ipv4:
      return decodeIpv4(packet, at);
    case Family.Ipv6Linux:
    case Family.Ipv6NetBsd:
    case Family.Ipv6FreeBsd:
    case Family.Ipv6Darwin:
      return decodeIpv6(packet, at);
    case Family.Osi:
      return decodeOsi(packet, at);
    case Family.Ipx:
      return decodeIpx(packet, at);
    default:
      return packet.giveUp(Outcome.Unknown);
  }
}

/** Fills the packet with the attribute values of the frame from `at` to `end`. No frame makes it throw. */
export function decodeFrame(packet: Packet, linkType: LinkType, view: DataView, at: number, end: number): void {
  if (linkType === LinkType.Ethernet && decodePlainFrame(packet, view, at, end)) return;
  decodeLayers(packet, linkType, view, at, end);
}

/** The same, for any frame: one header after another. */
export function decodeLayers(packet: Packet, linkType: LinkType, view: DataView, at: number, end: number): void {
  packet.reset(view, end);
  if (linkType === LinkType.Ethernet) return decodeEthernet(packet, at);
  packet.clearAdjacent();
  switch (linkType) {
    case LinkType.LinuxSll:
      return decodeEtherType(packet, packet.u16(at + Sll.Protocol), at + Sll.Length);
    case LinkType.LinuxSll2:
      return decodeEtherType(packet, packet.u16(at + Sll2.Protocol), at + Sll2.Length);
    case LinkType.Null:
    case LinkType.Loop:
      return decodeLoopback(packet, at);
    case LinkType.Ppp:
    case LinkType.PppHdlc:
      return decodePpp(packet, at);
    case LinkType.PppOverEthernet:
      return decodePppoe(packet, at);
    case LinkType.Raw:
    case LinkType.RawDlt:
    case LinkType.RawDltOpenBsd:
    case LinkType.Ipv4:
    case LinkType.Ipv6:
      return decodeIpByVersion(packet, at);
    default:
      return packet.giveUp(Outcome.Unknown);
  }
}
