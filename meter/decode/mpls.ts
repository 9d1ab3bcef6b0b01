// RFC 3032 section 2.1
import { decodeIpByVersion } from './ip';
import type { Packet } from './packet';

const BOTTOM_OF_STACK = 0x100;

export function decodeMpls(packet: Packet, at: number): void {
  while (packet.has(at) && (packet.word(at) & BOTTOM_OF_STACK) === 0) at += 4;
  decodeIpByVersion(packet, at + 4);
}
