// What an IP datagram carries, with its checksum.
import { ipOctets } from '../addresses';
import { type Icmp, type Ip, protocolOf, type Sctp, type Tcp, type Udp } from '../packet';
import { crc32c, internetChecksum } from './checksums';
import { EtherType } from './ether-types';
import { encodeIp } from './ip';
import { join, payloadOctets, u16, u32 } from './octets';

export const TcpFlagBit = { fin: 0x01, syn: 0x02, rst: 0x04, psh: 0x08, ack: 0x10 } as const;

/** Where each header keeps its checksum. */
export const ChecksumAt = { tcp: 16, udp: 6, sctp: 8, icmp: 2 } as const;

export const TCP_HEADER = 20;
export const TCP_WINDOW = 0xffff;
export const UDP_HEADER = 8;
const SCTP_DATA_HEADER = 16;
const SCTP_UNFRAGMENTED = 0x03;

/** Type and code. */
export const ICMP_MESSAGES = {
  ipv4: { echo: [8, 0], echoReply: [0, 0], portUnreachable: [3, 3] },
  ipv6: { echo: [128, 0], echoReply: [129, 0], portUnreachable: [1, 4] },
};
const ECHO_ID_AND_SEQUENCE = [0x12, 0x34, 0, 1];

export function encodeTransport(datagram: Ip): Uint8Array {
  const { transport } = datagram;
  switch (transport.kind) {
    case 'tcp':
      return encodeTcp(transport, datagram);
    case 'udp':
      return encodeUdp(transport, datagram);
    case 'sctp':
      return encodeSctp(transport);
    case 'icmp':
      return encodeIcmp(transport, datagram);
    case 'gre':
      return join(u16(0), u16(EtherType[transport.inner.kind]), encodeIp(transport.inner));
    case 'ipInIp':
      return encodeIp(transport.inner);
    case 'other':
      return payloadOctets(transport.payload);
  }
}

/** The pseudo-headers of IPv4 and IPv6 differ in layout, but not in their sum. */
function checksumWithPseudoHeader(octets: Uint8Array, datagram: Ip): number {
  const addresses = join(ipOctets(datagram.source), ipOctets(datagram.dest));
  return internetChecksum(join(addresses, u16(protocolOf(datagram)), u16(octets.length), octets));
}

/** RFC 9293 section 3.1. */
function encodeTcp(tcp: Tcp, datagram: Ip): Uint8Array {
  const { flags = ['ack'], sequence = 1, acknowledgment = flags.includes('ack') ? 1 : 0 } = tcp;
  const segment = join(
    [...u16(tcp.sourcePort), ...u16(tcp.destPort), ...u32(sequence), ...u32(acknowledgment)],
    [(TCP_HEADER / 4) << 4, flags.reduce((bits, flag) => bits | TcpFlagBit[flag], 0)],
    [...u16(TCP_WINDOW), ...u16(0), ...u16(0)],
    payloadOctets(tcp.payload),
  );
  segment.writeUInt16BE(checksumWithPseudoHeader(segment, datagram), ChecksumAt.tcp);
  return segment;
}

/** RFC 768. */
function encodeUdp(udp: Udp, datagram: Ip): Uint8Array {
  const payload = payloadOctets(udp.payload);
  const octets = join(u16(udp.sourcePort), u16(udp.destPort), u16(UDP_HEADER + payload.length), u16(0), payload);
  // Zero would mean that there is no checksum.
  octets.writeUInt16BE(checksumWithPseudoHeader(octets, datagram) || 0xffff, ChecksumAt.udp);
  return octets;
}

/** RFC 9260 sections 3.1 and 3.3.1. */
function encodeSctp(sctp: Sctp): Uint8Array {
  const payload = payloadOctets(sctp.payload);
  const [verificationTag, sequence, stream, payloadProtocol] = [1, 1, 0, 0];
  const octets = join(
    [...u16(sctp.sourcePort), ...u16(sctp.destPort), ...u32(verificationTag), ...u32(0)],
    [0, SCTP_UNFRAGMENTED, ...u16(SCTP_DATA_HEADER + payload.length)],
    [...u32(sequence), ...u32(stream), ...u32(payloadProtocol)],
    payload,
    new Uint8Array(-payload.length & 3),
  );
  octets.writeUInt32LE(crc32c(octets), ChecksumAt.sctp);
  return octets;
}

/** RFC 792 and RFC 4443. */
function encodeIcmp(icmp: Icmp, datagram: Ip): Uint8Array {
  const body =
    icmp.message === 'portUnreachable'
      ? join(u32(0), encodeIp(icmp.quoted))
      : join(ECHO_ID_AND_SEQUENCE, payloadOctets(icmp.payload));
  const octets = join(ICMP_MESSAGES[datagram.kind][icmp.message], u16(0), body);
  const checksum = datagram.kind === 'ipv4' ? internetChecksum(octets) : checksumWithPseudoHeader(octets, datagram);
  octets.writeUInt16BE(checksum, ChecksumAt.icmp);
  return octets;
}
