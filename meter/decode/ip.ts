import { decodeIpv4 } from './ipv4';
import { decodeIpv6 } from './ipv6';
import { Outcome, type Packet } from './packet';

/** For the layers that do not say what they carry: the version in the first four bits decides. */
export function decodeIpByVersion(packet: Packet, at: number): void {
  const version = packet.u8(at) >> 4;
  if (version === 4) decodeIpv4(packet, at);
  else if (version === 6) decodeIpv6(packet, at);
  else packet.giveUp(Outcome.Unknown);
}
