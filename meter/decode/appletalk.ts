// AppleTalk's DDP with its extended header. An address is the network (2 octets) and the node (1).
import { PeerType } from '../../mib/enumerations';
import { type Packet, TypeShift, Value } from './packet';

const enum Header {
  DestNetwork = 4,
  SourceNetwork = 6,
  DestNode = 8,
  SourceNode = 9,
  DestSocket = 10,
  SourceSocket = 11,
  Type = 12,
}

function setAddress(packet: Packet, end: Value, networkAt: number, nodeAt: number): void {
  packet.setShortPeer(end, (packet.u16(networkAt) << 16) | (packet.u8(nodeAt) << 8), 3);
}

export function decodeAppleTalk(packet: Packet, at: number): void {
  packet.setType(TypeShift.Peer, PeerType.appletalk);
  packet.setType(TypeShift.Trans, packet.u8(at + Header.Type));
  setAddress(packet, Value.Source, at + Header.SourceNetwork, at + Header.SourceNode);
  setAddress(packet, Value.Dest, at + Header.DestNetwork, at + Header.DestNode);
  packet.setPorts(packet.u8(at + Header.SourceSocket), packet.u8(at + Header.DestSocket));
}
