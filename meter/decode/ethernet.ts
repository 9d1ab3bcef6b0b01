// Ethernet II and IEEE 802.3, with VLAN tags (802.1Q, 802.1ad) and LLC/SNAP (802.2, RFC 1042).
import { AdjacentType } from '../../mib/enumerations';
import { decodeAppleTalk } from './appletalk';
import { decodeDecnet } from './decnet';
import { decodeIpv4 } from './ipv4';
import { decodeIpv6 } from './ipv6';
import { decodeIpx } from './ipx';
import { decodeMpls } from './mpls';
import { decodeOsi } from './osi';
import { End, Outcome, type Packet, TypeShift, Value } from './packet';
import { decodePppoe } from './ppp';

const HEADER = 14;

const enum EtherType {
  Ipv4 = 0x0800,
  Decnet = 0x6003,
  AppleTalk = 0x809b,
  Vlan = 0x8100,
  Ipx = 0x8137,
  Ipv6 = 0x86dd,
  Mpls = 0x8847,
  MplsMulticast = 0x8848,
  PppoeSession = 0x8864,
  JumboLlc = 0x8870,
  ServiceVlan = 0x88a8,
  OldServiceVlan = 0x9100,
}

/** The destination and source service access points. */
const enum Saps {
  Ipv4 = 0x0606,
  Snap = 0xaaaa,
  Ipx = 0xe0e0,
  Osi = 0xfefe,
  /** Not LLC at all: Novell put IPX, whose checksum is always this, straight into 802.3. */
  RawIpx = 0xffff,
}

/** Up to here the type field is an 802.3 length. */
const MAX_LENGTH = 1500;
const LLC_HEADER = 3;
const SNAP_HEADER = 8;

/** The organisations whose SNAP protocol numbers are EtherTypes: RFC 1042's, 802.1H's and Apple's. */
const ETHERTYPE_OUIS = [0x000000, 0x0000f8, 0x080007];

const ETHERNET = AdjacentType.ethernet;

export function decodeEthernet(packet: Packet, at: number): void {
  const { values } = packet;
  packet.setType(TypeShift.Adjacent, ETHERNET);
  // The destination's six octets, the source's six and the type, in as few reads as they allow.
  const middle = packet.word(at + 4);
  const last = packet.word(at + 10);
  values[Value.Dest + End.Adjacent] = packet.word(at);
  values[Value.Dest + End.Adjacent + 1] = middle & ~0xffff;
  values[Value.Source + End.Adjacent] = (middle << 16) | packet.u16(at + 8);
  values[Value.Source + End.Adjacent + 1] = last & ~0xffff;
  decodeEtherType(packet, last & 0xffff, at + HEADER);
}

/** Tags and SNAP headers may nest in any order, so this loops: a frame full of them must not exhaust the stack. */
export function decodeEtherType(packet: Packet, type: EtherType, at: number): void {
  for (;;) {
    switch (type) {
      case EtherType.Ipv4:
        return decodeIpv4(packet, at);
      case EtherType.Ipv6:
        return decodeIpv6(packet, at);
      case EtherType.Vlan:
      case EtherType.ServiceVlan:
      case EtherType.OldServiceVlan:
        type = packet.u16(at + 2);
        at += 4;
        break;
      default:
        if (!isLlc(type)) return decodeRareType(packet, type, at);
        if (!isSnap(packet, at)) return decodeLlc(packet, at);
        type = packet.u16(at + SNAP_HEADER - 2);
        at += SNAP_HEADER;
    }
  }
}

function isLlc(type: EtherType): boolean {
  return type === EtherType.JumboLlc || type <= MAX_LENGTH;
}

function isSnap(packet: Packet, at: number): boolean {
  const saps: Saps = packet.u16(at);
  return saps === Saps.Snap && ETHERTYPE_OUIS.includes(packet.word(at + 2) & 0xffffff);
}

function decodeLlc(packet: Packet, at: number): void {
  const saps: Saps = packet.u16(at);
  switch (saps) {
    case Saps.Ipv4:
      return decodeIpv4(packet, at + LLC_HEADER);
    case Saps.Ipx:
      return decodeIpx(packet, at + LLC_HEADER);
    case Saps.Osi:
      return decodeOsi(packet, at + LLC_HEADER);
    case Saps.RawIpx:
      return decodeIpx(packet, at);
    default:
      return packet.giveUp(Outcome.Unknown);
  }
}

function decodeRareType(packet: Packet, type: EtherType, at: number): void {
  switch (type) {
    case EtherType.Mpls:
    case EtherType.MplsMulticast:
      return decodeMpls(packet, at);
    case EtherType.PppoeSession:
      return decodePppoe(packet, at);
    case EtherType.Ipx:
      return decodeIpx(packet, at);
    case EtherType.AppleTalk:
      return decodeAppleTalk(packet, at);
    case EtherType.Decnet:
      return decodeDecnet(packet, at);
    default:
      return packet.giveUp(Outcome.Unknown);
  }
}
