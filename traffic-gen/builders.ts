// Short ways to describe a packet: `udp(alice, bob)`, `tcp(alice6, at(bob6, 443), { flags: ['syn'], vlans: [7] })`.
import { isIPv6 } from 'node:net';
import { encodeTransport } from './encode/transport';
import { frameOf } from './frame';
import type { Host } from './hosts';
import {
  type Ip,
  type Ipv4,
  type Ipv6,
  isIp,
  type Link,
  type Network,
  type Packet,
  type Payload,
  type Tcp,
  type Transport,
} from './packet';

type IpOptions = Link & Pick<Ipv4, 'id' | 'trafficClass' | 'options'> & Pick<Ipv6, 'extensions'>;
type WithPayload = IpOptions & { readonly payload?: Payload };
type TcpOptions = WithPayload & Pick<Tcp, 'flags' | 'sequence' | 'acknowledgment'>;

/** Enough that no frame is padded, unless it asks for less. */
const USUAL_PAYLOAD = 32;
const BROADCAST = 'FF-FF-FF-FF-FF-FF';
const VXLAN_PORT = 4789;
const VXLAN_HEADER = Uint8Array.of(0x08, 0, 0, 0, 0, 0, 1, 0);

/** Any network layer between two hosts' MAC addresses. */
export function ethernet(from: Host, to: Host, network: Network, link: Link = {}): Packet {
  return { sourceMac: from.mac, destMac: to.mac, ...link, network };
}

/** Any transport, over the version of IP that the hosts have. */
export function ip(from: Host, to: Host, transport: Transport, settings: IpOptions = {}): Packet {
  const { id, trafficClass, options, extensions, ...link } = settings;
  if (isIPv6(from.address) !== isIPv6(to.address)) {
    throw new RangeError(`${from.address} and ${to.address} are not of one IP version`);
  }
  const datagram = { source: from.address, dest: to.address, transport, id, trafficClass };
  const network: Ip = isIPv6(from.address)
    ? { kind: 'ipv6', ...datagram, extensions }
    : { kind: 'ipv4', ...datagram, options };
  return ethernet(from, to, network, link);
}

export function udp(from: Host, to: Host, { payload = USUAL_PAYLOAD, ...rest }: WithPayload = {}): Packet {
  return ip(from, to, { kind: 'udp', sourcePort: from.port, destPort: to.port, payload }, rest);
}

export function tcp(from: Host, to: Host, options: TcpOptions = {}): Packet {
  const { payload = USUAL_PAYLOAD, flags, sequence, acknowledgment, ...rest } = options;
  const ports = { sourcePort: from.port, destPort: to.port };
  return ip(from, to, { kind: 'tcp', ...ports, flags, sequence, acknowledgment, payload }, rest);
}

export function sctp(from: Host, to: Host, { payload = USUAL_PAYLOAD, ...rest }: WithPayload = {}): Packet {
  return ip(from, to, { kind: 'sctp', sourcePort: from.port, destPort: to.port, payload }, rest);
}

/** An echo request. */
export function icmp(from: Host, to: Host, { payload = USUAL_PAYLOAD, ...rest }: WithPayload = {}): Packet {
  return ip(from, to, { kind: 'icmp', message: 'echo', payload }, rest);
}

/** A port unreachable message that quotes the packet which caused it. */
export function icmpError(from: Host, to: Host, cause: Packet, options: IpOptions = {}): Packet {
  return ip(from, to, { kind: 'icmp', message: 'portUnreachable', quoted: datagramOf(cause) }, options);
}

/** A packet carried between two tunnel ends. */
export function tunnel(kind: 'gre' | 'ipInIp' | 'vxlan', from: Host, to: Host, inner: Packet): Packet {
  if (kind !== 'vxlan') return ip(from, to, { kind, inner: datagramOf(inner) });
  const payload = Buffer.concat([VXLAN_HEADER, frameOf(inner).octets]);
  return udp(from, { ...to, port: VXLAN_PORT }, { payload });
}

/** A broadcast request for the other host's address. */
export function arp(from: Host, to: Host, link: Link = {}): Packet {
  return ethernet(from, { ...to, mac: BROADCAST }, { kind: 'arp', source: from.address, dest: to.address }, link);
}

/** A packet cut into fragments of `size` octets, a multiple of 8, not counting their IP headers. */
export function fragments(packet: Packet, size: number): Packet[] {
  if (size <= 0 || size % 8 !== 0) throw new RangeError(`a fragment cannot carry ${size} octets: use a multiple of 8`);
  const datagram = datagramOf(packet);
  const total = encodeTransport(datagram).length;
  return Array.from({ length: Math.ceil(total / size) }, (_, i) => {
    const fragment = { offset: i * size, length: Math.min(size, total - i * size) };
    return { ...packet, network: { ...datagram, fragment } };
  });
}

/** The same packet, several times. */
export function times(count: number, packet: Packet): Packet[] {
  return new Array<Packet>(count).fill(packet);
}

function datagramOf({ network }: Packet): Ip {
  if (!isIp(network)) throw new RangeError(`this takes an IP packet, not ${network.kind}`);
  return network;
}
