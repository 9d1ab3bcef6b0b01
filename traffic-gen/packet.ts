// Packet descriptions: plain data that says what a packet is. frame.ts turns one into octets.

/** The octets themselves, or how many octets of filler. */
export type Payload = number | Uint8Array;

export interface Ports {
  readonly sourcePort: number;
  readonly destPort: number;
}

export type TcpFlag = 'fin' | 'syn' | 'rst' | 'psh' | 'ack';

export interface Tcp extends Ports {
  readonly kind: 'tcp';
  readonly flags?: readonly TcpFlag[];
  readonly sequence?: number;
  readonly acknowledgment?: number;
  readonly payload: Payload;
}

export interface Udp extends Ports {
  readonly kind: 'udp';
  readonly payload: Payload;
}

/** One DATA chunk. */
export interface Sctp extends Ports {
  readonly kind: 'sctp';
  readonly payload: Payload;
}

/** ICMP over IPv4, ICMPv6 over IPv6. */
export type Icmp =
  | { readonly kind: 'icmp'; readonly message: 'echo' | 'echoReply'; readonly payload: Payload }
  | { readonly kind: 'icmp'; readonly message: 'portUnreachable'; readonly quoted: Ip };

export interface Tunnel {
  readonly kind: 'gre' | 'ipInIp';
  readonly inner: Ip;
}

export interface OtherTransport {
  readonly kind: 'other';
  readonly protocol: number;
  readonly payload: Payload;
}

export type Transport = Tcp | Udp | Sctp | Icmp | Tunnel | OtherTransport;

/** The part of the transport's octets that a fragment carries. */
export interface Fragment {
  /** A multiple of 8. */
  readonly offset: number;
  readonly length: number;
}

interface Addresses {
  readonly source: string;
  readonly dest: string;
}

interface Datagram extends Addresses {
  /** The whole of it, also when the packet is a fragment. */
  readonly transport: Transport;
  readonly fragment?: Fragment;
  /** What the fragments of one datagram share. */
  readonly id?: number;
  /** IPv4's type of service or IPv6's traffic class: the code point, then two bits of ECN. */
  readonly trafficClass?: number;
}

export interface Ipv4 extends Datagram {
  readonly kind: 'ipv4';
  /** Octets of options: a multiple of 4, up to 40. */
  readonly options?: number;
}

export type ExtensionHeader = 'hopByHop' | 'routing' | 'destination';

export interface Ipv6 extends Datagram {
  readonly kind: 'ipv6';
  /** In wire order. A fragment header follows them. */
  readonly extensions?: readonly ExtensionHeader[];
}

export type Ip = Ipv4 | Ipv6;

/** A request from one IPv4 address for another. */
export interface Arp extends Addresses {
  readonly kind: 'arp';
}

/** Addresses are NSAPs in hyphenated hex. */
export interface Clnp extends Addresses {
  readonly kind: 'clnp';
  readonly payload: Payload;
}

/** Addresses are 4 octets of network and 6 of node, in hyphenated hex. The ports are sockets. */
export interface Ipx extends Addresses, Ports {
  readonly kind: 'ipx';
  readonly packetType: number;
  readonly payload: Payload;
}

/** AppleTalk's DDP. Addresses are `network.node`. The ports are sockets. */
export interface Ddp extends Addresses, Ports {
  readonly kind: 'ddp';
  readonly ddpType: number;
  readonly payload: Payload;
}

/** DECnet Phase IV. Addresses are `area.node`. */
export interface Decnet extends Addresses {
  readonly kind: 'decnet';
  readonly header: 'long' | 'short';
  readonly payload: Payload;
}

export interface OtherNetwork {
  readonly kind: 'other';
  readonly etherType: number;
  readonly payload: Payload;
}

export type Network = Ip | Arp | Clnp | Ipx | Ddp | Decnet | OtherNetwork;

/** How a packet is put on an Ethernet. */
export interface Link {
  /** VLAN ids, outermost first. Two make QinQ. */
  readonly vlans?: readonly number[];
  /** MPLS labels, outermost first. For IP only. */
  readonly mpls?: readonly number[];
  /** Without it, the protocol's usual one: `llc` for CLNP, `snap` for DDP, else Ethernet II. `pppoe` is for IP only. */
  readonly framing?: 'ethernet' | 'llc' | 'snap' | 'pppoe';
  /** A shorter frame is padded to this length; 60 unless given. */
  readonly padTo?: number;
  /** A capture records no more of the frame than this. Such a packet cannot be replayed on a wire. */
  readonly snapLength?: number;
  /** A capture stamps the packet so many seconds earlier than its place there would have it. */
  readonly age?: number;
}

export interface Packet extends Link {
  /** In hyphenated hex. */
  readonly sourceMac: string;
  readonly destMac: string;
  readonly network: Network;
}

export const Protocol = { icmp: 1, ipv4: 4, tcp: 6, udp: 17, ipv6: 41, gre: 47, icmpv6: 58, sctp: 132 } as const;

export function isIp(network: Network): network is Ip {
  return network.kind === 'ipv4' || network.kind === 'ipv6';
}

/** The IP protocol number of a datagram's transport. */
export function protocolOf({ kind, transport }: Ip): number {
  if (transport.kind === 'other') return transport.protocol;
  if (transport.kind === 'ipInIp') return Protocol[transport.inner.kind];
  if (transport.kind === 'icmp' && kind === 'ipv6') return Protocol.icmpv6;
  return Protocol[transport.kind];
}
