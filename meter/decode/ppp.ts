// RFC 1661 section 2, with the framing of RFC 1662 or of PPPoE (RFC 2516 section 4).
import { decodeAppleTalk } from './appletalk';
import { decodeDecnet } from './decnet';
import { decodeIpv4 } from './ipv4';
import { decodeIpv6 } from './ipv6';
import { decodeIpx } from './ipx';
import { decodeMpls } from './mpls';
import { decodeOsi } from './osi';
import { Outcome, type Packet } from './packet';

const enum Protocol {
  Ipv4 = 0x21,
  Osi = 0x23,
  Decnet = 0x27,
  AppleTalk = 0x29,
  Ipx = 0x2b,
  Ipv6 = 0x57,
  Mpls = 0x281,
  MplsMulticast = 0x283,
}

const ADDRESS_AND_CONTROL = 0xff03;
const PPPOE_HEADER = 6;

export function decodePpp(packet: Packet, at: number): void {
  if (packet.u16(at) === ADDRESS_AND_CONTROL) at += 2;
  // A protocol number ends in an odd octet, so a compressed one shows itself.
  const isCompressed = (packet.u8(at) & 1) === 1;
  const protocol: Protocol = isCompressed ? packet.u8(at) : packet.u16(at);
  at += isCompressed ? 1 : 2;
  switch (protocol) {
    case Protocol.Ipv4:
      return decodeIpv4(packet, at);
    case Protocol.Ipv6:
      return decodeIpv6(packet, at);
    case Protocol.Mpls:
    case Protocol.MplsMulticast:
      return decodeMpls(packet, at);
    case Protocol.Osi:
      return decodeOsi(packet, at);
    case Protocol.Decnet:
      return decodeDecnet(packet, at);
    case Protocol.AppleTalk:
      return decodeAppleTalk(packet, at);
    case Protocol.Ipx:
      return decodeIpx(packet, at);
    default:
      return packet.giveUp(Outcome.Unknown);
  }
}

export function decodePppoe(packet: Packet, at: number): void {
  decodePpp(packet, at + PPPOE_HEADER);
}
