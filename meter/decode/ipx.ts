// Novell IPX. An address is the network (4 octets) and the host (6), followed in the header by the socket.
import { PeerType } from '../../mib/enumerations';
import { type Packet, TypeShift, Value } from './packet';

const enum Header {
  PacketType = 5,
  Dest = 6,
  Source = 18,
}

const ADDRESS_LENGTH = 10;

export function decodeIpx(packet: Packet, at: number): void {
  packet.setType(TypeShift.Peer, PeerType.ipx);
  packet.setType(TypeShift.Trans, packet.u8(at + Header.PacketType));
  packet.copyPeer(Value.Source, at + Header.Source, ADDRESS_LENGTH);
  packet.copyPeer(Value.Dest, at + Header.Dest, ADDRESS_LENGTH);
  packet.setPorts(packet.u16(at + Header.Source + ADDRESS_LENGTH), packet.u16(at + Header.Dest + ADDRESS_LENGTH));
}
