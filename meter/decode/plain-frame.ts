// Most frames are untagged IPv4 without options, with their ports. Their fields lie at fixed places, and one check of
// the length covers them all. What this gives is what the layers' own decoders give.
import { AdjacentType, PeerType } from '../../mib/enumerations';
import { End, Outcome, type Packet, TypeShift, Value } from './packet';
import { hasPorts } from './transport';

const enum Frame {
  DestMac = 0,
  SourceMac = 6,
  /** The EtherType, then IP's version, header length and type of service. */
  Type = 12,
  Ip = 14,
  TotalLength = 16,
  /** The flags and offset, then the time to live and the protocol. */
  Fragment = 20,
  Source = 26,
  Dest = 30,
  Ports = 34,
  Least = 38,
}

const IPV4_OF_20_OCTETS = 0x080045;
const FRAGMENT_OFFSET = 0x1fff0000;
const TYPES = (AdjacentType.ethernet << TypeShift.Adjacent) | (PeerType.ipv4 << TypeShift.Peer);

/** @returns False if the Ethernet frame is of another kind. The packet is then as it was. */
export function decodePlainFrame(packet: Packet, view: DataView, at: number, end: number): boolean {
  if (end - at < Frame.Least || view.getInt32(at + Frame.Type) >> 8 !== IPV4_OF_20_OCTETS) return false;
  const totalLength = view.getUint16(at + Frame.TotalLength);
  const fragment = view.getInt32(at + Frame.Fragment);
  const protocol = fragment & 0xff;
  if (totalLength < Frame.Least - Frame.Ip || (fragment & FRAGMENT_OFFSET) !== 0 || !hasPorts(protocol)) return false;

  const { values } = packet;
  const ports = view.getInt32(at + Frame.Ports);
  packet.outcome = Outcome.Whole;
  packet.transportStart = at + Frame.Ports;
  packet.ipStart = at + Frame.Ip;
  packet.ipLength = totalLength;
  values[Value.Types] = TYPES | (protocol << TypeShift.Trans);
  values[Value.Source + End.Port] = ports & ~0xffff;
  values[Value.Source + End.PeerLength] = 4;
  values[Value.Source + End.Peer] = view.getInt32(at + Frame.Source);
  values[Value.Source + End.Adjacent] = view.getInt32(at + Frame.SourceMac);
  values[Value.Source + End.Adjacent + 1] = view.getUint16(at + Frame.SourceMac + 4) << 16;
  values[Value.Dest + End.Port] = ports << 16;
  values[Value.Dest + End.PeerLength] = 4;
  values[Value.Dest + End.Peer] = view.getInt32(at + Frame.Dest);
  values[Value.Dest + End.Adjacent] = view.getInt32(at + Frame.DestMac);
  values[Value.Dest + End.Adjacent + 1] = view.getUint16(at + Frame.DestMac + 4) << 16;
  return true;
}
