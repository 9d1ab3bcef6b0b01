// The ends of test traffic. Addresses come from the ranges for benchmarks (RFC 2544) and documentation (RFC 3849).
import { formatHex } from '../mib/address';
import { ipOctets } from './addresses';

export interface Host {
  /** IPv4 or IPv6. */
  readonly address: string;
  readonly mac: string;
  /** A host keeps its port, so `udp(bob, alice)` is the reply to `udp(alice, bob)`. */
  readonly port: number;
}

/** No well-known service is near, so packet analysers leave the filler alone. */
const FIRST_PORT = 40000;

/** A host whose port and locally administered MAC address, unless given, follow from the end of its IP address. */
export function host(address: string, { mac, port }: Partial<Omit<Host, 'address'>> = {}): Host {
  const tail = ipOctets(address).slice(-4);
  return { address, mac: mac ?? `02-00-${formatHex(tail)}`, port: port ?? FIRST_PORT + tail[3] };
}

/** The same host at another port. */
export function at(end: Host, port: number): Host {
  return { ...end, port };
}

// Alice and Bob share a /24. Carol is in their /16, and Dave in the other half of 198.18.0.0/15.
export const alice = host('198.18.0.1');
export const bob = host('198.18.0.2');
export const carol = host('198.18.1.3');
export const dave = host('198.19.0.4');

// Alice and Bob share a /64. Carol is in their /32.
export const alice6 = host('2001:db8::1');
export const bob6 = host('2001:db8::2');
export const carol6 = host('2001:db8:1::3');
