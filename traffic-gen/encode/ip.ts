// IPv4 (RFC 791) and IPv6 (RFC 8200).
import { ipOctets } from '../addresses';
import { type ExtensionHeader, type Ip, type Ipv4, type Ipv6, protocolOf } from '../packet';
import { internetChecksum } from './checksums';
import { join, u16, u32 } from './octets';
import { encodeTransport } from './transport';

export const IPV4_HEADER = 20;
export const IPV4_CHECKSUM_AT = 10;
const MAX_OPTIONS = 40;
const IpOption = { noOperation: 1, recordRoute: 7 };
const FIRST_SLOT = 4;
const MORE_FRAGMENTS = 0x2000;
export const HOP_LIMIT = 64;

const NextHeader = { hopByHop: 0, routing: 43, fragment: 44, destination: 60 } as const;
const PAD_SIX = [1, 4, 0, 0, 0, 0];
const SEGMENT_ROUTING = 4;

/** The octets that a packet carries, and where they lie in the whole datagram's. */
interface Piece {
  readonly octets: Uint8Array;
  readonly offset: number;
  readonly more: boolean;
}

export function encodeIp(datagram: Ip): Uint8Array {
  const whole = encodeTransport(datagram);
  const { offset, length } = datagram.fragment ?? { offset: 0, length: whole.length };
  const piece = { octets: whole.subarray(offset, offset + length), offset, more: offset + length < whole.length };
  return datagram.kind === 'ipv4' ? encodeIpv4(datagram, piece) : encodeIpv6(datagram, piece);
}

function encodeIpv4(datagram: Ipv4, { octets, offset, more }: Piece): Uint8Array {
  const { options = 0, id = 1, trafficClass = 0 } = datagram;
  if (options % 4 !== 0 || options > MAX_OPTIONS) throw new RangeError(`IPv4 options cannot take ${options} octets`);
  const headerLength = IPV4_HEADER + options;
  const header = join(
    [0x40 | (headerLength / 4), trafficClass, ...u16(headerLength + octets.length)],
    [...u16(id), ...u16((more ? MORE_FRAGMENTS : 0) | (offset / 8))],
    [HOP_LIMIT, protocolOf(datagram), ...u16(0)],
    ipOctets(datagram.source),
    ipOctets(datagram.dest),
    recordRoute(options),
  );
  header.writeUInt16BE(internetChecksum(header), IPV4_CHECKSUM_AT);
  return join(header, octets);
}

/** An empty route that fills the room for options. */
function recordRoute(room: number): Uint8Array {
  if (room === 0) return new Uint8Array();
  return join([IpOption.noOperation, IpOption.recordRoute, room - 1, FIRST_SLOT], new Uint8Array(room - 4));
}

function encodeIpv6(datagram: Ipv6, { octets, offset, more }: Piece): Uint8Array {
  const { extensions = [], id = 1, trafficClass = 0 } = datagram;
  const dest = ipOctets(datagram.dest);
  // Each header names the one after it, so they are built from the inside out.
  let next = protocolOf(datagram);
  let payload = octets;
  if (datagram.fragment) {
    payload = join([next, 0], u16(offset | Number(more)), u32(id), payload);
    next = NextHeader.fragment;
  }
  for (const extension of extensions.toReversed()) {
    payload = join([next], extensionBody(extension, dest), payload);
    next = NextHeader[extension];
  }
  return join(
    u16(0x6000 | (trafficClass << 4)),
    [0, 0],
    u16(payload.length),
    [next, HOP_LIMIT],
    ipOctets(datagram.source),
    dest,
    payload,
  );
}

/** What follows the Next Header field. The route (RFC 8754) has reached its one segment, so checksums cover `dest`. */
function extensionBody(extension: ExtensionHeader, dest: Uint8Array): Uint8Array {
  if (extension !== 'routing') return join([0], PAD_SIX);
  return join([dest.length / 8, SEGMENT_ROUTING, 0, 0, 0, 0, 0], dest);
}
