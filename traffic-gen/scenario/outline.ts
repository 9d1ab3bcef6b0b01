// A scenario's packets, written straight into a capture. frameOf is general, and a hundred times too slow for this.
import { checksumOfSum } from '../encode/checksums';
import { EtherType } from '../encode/ether-types';
import { HOP_LIMIT, IPV4_CHECKSUM_AT, IPV4_HEADER } from '../encode/ip';
import { SHORTEST_FRAME } from '../encode/link';
import { ChecksumAt, ICMP_MESSAGES, TCP_HEADER, TCP_WINDOW, UDP_HEADER } from '../encode/transport';
import { Protocol } from '../packet';

/** One packet. The same object is filled in again for the next. Its payload is zeros, which add to no checksum. */
export class Outline {
  fromClient = true;
  vlan = 0;
  /** Gives all of the address but its last word. */
  sourceNetwork: Int32Array = new Int32Array(1);
  sourceWord = 0;
  destNetwork: Int32Array = new Int32Array(1);
  destWord = 0;
  protocol = 0;
  sourcePort = 0;
  destPort = 0;
  flags = 0;
  sequence = 0;
  acknowledgment = 0;
  payload = 0;
}

const MAC_ADDRESSES = 12;
const ETHERNET_HEADER = 14;
const VLAN_TAG = 4;
const IPV6_HEADER = 40;
const ICMP_HEADER = 8;
const LOCAL_MAC_PREFIX = 0x0200;
const DONT_FRAGMENT = 0x4000;

const isIpv6 = (packet: Outline) => packet.sourceNetwork.length > 1;

function transportHeader({ protocol }: Outline): number {
  if (protocol === Protocol.tcp) return TCP_HEADER;
  return protocol === Protocol.udp ? UDP_HEADER : ICMP_HEADER;
}

export function headersLength(packet: Outline): number {
  const link = ETHERNET_HEADER + (packet.vlan === 0 ? 0 : VLAN_TAG);
  return link + (isIpv6(packet) ? IPV6_HEADER : IPV4_HEADER) + transportHeader(packet);
}

export function frameLength(packet: Outline): number {
  return Math.max(SHORTEST_FRAME, headersLength(packet) + packet.payload);
}

/** Writes the headers at `at`, where the octets must be zero. */
export function writeHeaders(view: DataView, at: number, packet: Outline): void {
  const ipv6 = isIpv6(packet);
  const protocol = ipv6 && packet.protocol === Protocol.icmp ? Protocol.icmpv6 : packet.protocol;
  const length = transportHeader(packet) + packet.payload;
  const ipAt = writeEthernet(view, at, packet);
  const transportAt = ipAt + (ipv6 ? IPV6_HEADER : IPV4_HEADER);
  const addressSum = writeAddresses(view, transportAt, packet);
  if (ipv6) writeIpv6(view, ipAt, protocol, length);
  else writeIpv4(view, ipAt, protocol, length, addressSum);

  const pseudoHeaderSum = addressSum + protocol + length;
  if (protocol === Protocol.tcp) writeTcp(view, transportAt, packet, pseudoHeaderSum);
  else if (protocol === Protocol.udp) writeUdp(view, transportAt, packet, pseudoHeaderSum);
  else writeEcho(view, transportAt, packet, ipv6 ? pseudoHeaderSum : 0);
}

/** Writes 32 bits, and gives what they add to a checksum. */
function put(view: DataView, at: number, word: number): number {
  view.setInt32(at, word);
  return (word >>> 16) + (word & 0xffff);
}

function writeEthernet(view: DataView, at: number, packet: Outline): number {
  view.setUint16(at, LOCAL_MAC_PREFIX);
  view.setInt32(at + 2, packet.destWord);
  view.setUint16(at + 6, LOCAL_MAC_PREFIX);
  view.setInt32(at + 8, packet.sourceWord);
  at += MAC_ADDRESSES;
  if (packet.vlan !== 0) {
    view.setUint16(at, EtherType.customerVlan);
    view.setUint16(at + 2, packet.vlan);
    at += VLAN_TAG;
  }
  view.setUint16(at, isIpv6(packet) ? EtherType.ipv6 : EtherType.ipv4);
  return at + 2;
}

/** Both versions of IP end their header with the two addresses. */
function writeAddresses(view: DataView, headerEnd: number, packet: Outline): number {
  const last = packet.sourceNetwork.length - 1;
  const destAt = headerEnd - 4 * (last + 1);
  const sourceAt = destAt - 4 * (last + 1);
  let sum = put(view, sourceAt + 4 * last, packet.sourceWord) + put(view, destAt + 4 * last, packet.destWord);
  for (let i = 0; i < last; i++) {
    sum += put(view, sourceAt + 4 * i, packet.sourceNetwork[i]) + put(view, destAt + 4 * i, packet.destNetwork[i]);
  }
  return sum;
}

function writeIpv4(view: DataView, at: number, protocol: number, payload: number, sum: number): void {
  sum += put(view, at, (4 << 28) | ((IPV4_HEADER / 4) << 24) | (IPV4_HEADER + payload));
  sum += put(view, at + 4, DONT_FRAGMENT);
  sum += put(view, at + 8, (HOP_LIMIT << 24) | (protocol << 16));
  view.setUint16(at + IPV4_CHECKSUM_AT, checksumOfSum(sum));
}

function writeIpv6(view: DataView, at: number, protocol: number, payload: number): void {
  view.setInt32(at, 6 << 28);
  view.setInt32(at + 4, (payload << 16) | (protocol << 8) | HOP_LIMIT);
}

function writeTcp(view: DataView, at: number, packet: Outline, sum: number): void {
  sum += put(view, at, (packet.sourcePort << 16) | packet.destPort);
  sum += put(view, at + 4, packet.sequence) + put(view, at + 8, packet.acknowledgment);
  sum += put(view, at + 12, ((TCP_HEADER / 4) << 28) | (packet.flags << 16) | TCP_WINDOW);
  view.setUint16(at + ChecksumAt.tcp, checksumOfSum(sum));
}

function writeUdp(view: DataView, at: number, packet: Outline, sum: number): void {
  sum += put(view, at, (packet.sourcePort << 16) | packet.destPort);
  sum += put(view, at + 4, (UDP_HEADER + packet.payload) << 16);
  view.setUint16(at + ChecksumAt.udp, checksumOfSum(sum) || 0xffff);
}

/** The client's port serves as the echo's identifier. */
function writeEcho(view: DataView, at: number, packet: Outline, sum: number): void {
  const { echo, echoReply } = isIpv6(packet) ? ICMP_MESSAGES.ipv6 : ICMP_MESSAGES.ipv4;
  sum += put(view, at, (packet.fromClient ? echo : echoReply)[0] << 24);
  sum += put(view, at + 4, (packet.fromClient ? packet.sourcePort : packet.destPort) << 16);
  view.setUint16(at + ChecksumAt.icmp, checksumOfSum(sum));
}
