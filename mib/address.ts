// Addresses and attribute values as people read and write them.
import { isIPv4, isIPv6 } from 'node:net';
import { type FlowAttributeName, PeerType } from './enumerations';
import { attributeSyntax, type Flow } from './flow';

const HEX = Array.from({ length: 256 }, (_, octet) => octet.toString(16).toUpperCase().padStart(2, '0'));

/** Hyphenated hex, as RFC 2123 prints MAC addresses. */
export function formatHex(octets: Uint8Array): string {
  return Array.from(octets, (octet) => HEX[octet]).join('-');
}

function formatIPv4(octets: Uint8Array): string {
  return `${octets[0]}.${octets[1]}.${octets[2]}.${octets[3]}`;
}

/** RFC 5952: lower case, and the first of the longest runs of two or more zero groups left out. */
function formatIPv6(octets: Uint8Array): string {
  const groups: string[] = [];
  let gapEnd = 0;
  let gapLength = 0;
  for (let i = 0, run = 0; i < 8; i++) {
    const group = (octets[2 * i] << 8) | octets[2 * i + 1];
    groups.push(group.toString(16));
    run = group === 0 ? run + 1 : 0;
    if (run > gapLength) [gapEnd, gapLength] = [i + 1, run];
  }
  if (gapLength < 2) return groups.join(':');
  if (gapLength === 5 && gapEnd === 5 && groups[5] === 'ffff') return `::ffff:${formatIPv4(octets.subarray(12))}`;
  return `${groups.slice(0, gapEnd - gapLength).join(':')}::${groups.slice(gapEnd).join(':')}`;
}

/** IP addresses in canonical text, others in hex. Without a peer type, the length decides. */
export function formatPeerAddress(octets: Uint8Array, peerType = 0): string {
  if (octets.length === 4 && (peerType === 0 || peerType === PeerType.ipv4)) return formatIPv4(octets);
  if (octets.length === 16 && (peerType === 0 || peerType === PeerType.ipv6)) return formatIPv6(octets);
  return formatHex(octets);
}

/** One attribute of a flow for output: a number where it is one, ports included, and else text. */
export function displayValue(flow: Flow, name: FlowAttributeName): number | bigint | string | undefined {
  const value = flow[name];
  if (typeof value !== 'object') return value;
  switch (attributeSyntax(name).convention) {
    case 'PeerAddress':
      return formatPeerAddress(value, flow.sourcePeerType || flow.destPeerType);
    case 'TransportAddress':
      return value.length <= 2 ? (value[0] << 8) | value[1] : formatHex(value);
    default:
      return formatHex(value);
  }
}

const DOT = 0x2e;
const COLON = 0x3a;

/** Fills in the dotted address that runs from `start` to the end of the text. */
function readDotted(text: string, start: number, address: Uint8Array, at: number): Uint8Array {
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === DOT) at++;
    else address[at] = 10 * address[at] + (code & 0xf);
  }
  return address;
}

/** The 4 or 16 octets of an IP address; undefined if the text is none. A report calls it millions of times. */
export function parseIpAddress(text: string): Uint8Array | undefined {
  if (isIPv4(text)) return readDotted(text, 0, new Uint8Array(4), 0);
  if (!isIPv6(text) || text.includes('%')) return undefined;
  const address = new Uint8Array(16);
  const hexEnd = text.includes('.') ? text.lastIndexOf(':') + 1 : text.length;
  let at = 0;
  let gap = 16;
  for (let i = 0, group = -1; i <= hexEnd; i++) {
    const code = i < hexEnd ? text.charCodeAt(i) : COLON;
    if (code !== COLON) group = 16 * Math.max(0, group) + (code & 0xf) + (code > COLON ? 9 : 0);
    else if (group < 0) gap = i < hexEnd ? at : gap;
    else {
      address[at++] = group >> 8;
      address[at++] = group;
      group = -1;
    }
  }
  if (hexEnd < text.length) {
    readDotted(text, hexEnd, address, at);
    at += 4;
  }
  if (at < 16) address.copyWithin(gap + 16 - at, gap, at).fill(0, gap, gap + 16 - at);
  return address;
}
