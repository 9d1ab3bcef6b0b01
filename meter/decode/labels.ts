// RFC 2724's MeterID and DSCodePoint (RFC 2474 section 3).
import { PeerType } from '../../mib/enumerations';
import { LabelShift, type Packet, TypeShift, Value } from './packet';

/** IPv4's type of service or IPv6's traffic class; 0 without IP. The packet must be open. */
export function trafficClassOf(packet: Packet): number {
  const { ipStart, values } = packet;
  if (ipStart < 0) return 0;
  const isIpv4 = ((values[Value.Types] >>> TypeShift.Peer) & 0xff) === PeerType.ipv4;
  return (packet.u16(ipStart) >> (isIpv4 ? 0 : 4)) & 0xff;
}

export function fillLabels(packet: Packet, meterId: number): void {
  packet.values[Value.Labels] =
    (meterId << LabelShift.MeterId) | ((trafficClassOf(packet) >> 2) << LabelShift.CodePoint);
}
