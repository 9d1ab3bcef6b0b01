import { type Packet, TypeShift } from './packet';

const TCP = 6;
const UDP = 17;
const SCTP = 132;

export const hasPorts = (protocol: number) => protocol === TCP || protocol === UDP || protocol === SCTP;

/** What IP carries. Only a packet's first fragment starts with the transport header. */
export function decodeTransport(packet: Packet, protocol: number, at: number, isFirstFragment: boolean): void {
  packet.setType(TypeShift.Trans, protocol);
  if (!isFirstFragment) return;
  packet.transportStart = at;
  if (hasPorts(protocol)) {
    const ports = packet.word(at);
    packet.setPorts(ports >>> 16, ports);
  }
}
