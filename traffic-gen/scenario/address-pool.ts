// The hosts of some networks, numbered.
import { parseIpAddress } from '../../mib/address';
import { UserError } from '../../text/user-error';

export interface Network {
  /** The first host's address, in 32-bit words: one for IPv4, four for IPv6. */
  readonly words: Int32Array;
  readonly hosts: number;
}

/** A larger network lends only its first addresses, so that hosts differ in the last word alone. */
const MAX_HOST_BITS = 24;

/** Reads `ADDRESS` or `ADDRESS/LENGTH`. `place` names it in an error. */
export function parseNetwork(text: string, place: string): Network {
  const [, address = '', length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text.trim()) ?? [];
  const octets = parseIpAddress(address);
  const hostBits = octets && length !== undefined ? 8 * octets.length - Number(length) : 0;
  if (!octets || hostBits < 0) {
    throw new UserError(`${place}: "${text}" is not a network: write one such as 198.18.0.0/16 or 2001:db8::/64`);
  }
  const buffer = Buffer.from(octets);
  if (BigInt(`0x${buffer.toString('hex')}`) % 2n ** BigInt(hostBits) !== 0n) {
    throw new UserError(`${place}: "${text}" has bits set beyond its prefix: clear them, or leave out /${length}`);
  }
  const words = Int32Array.from({ length: octets.length / 4 }, (_, i) => buffer.readInt32BE(4 * i));
  const addresses = 2 ** Math.min(hostBits, MAX_HOST_BITS);
  if (addresses <= 2) return { words, hosts: addresses };
  words[words.length - 1] += 1; // the first and last addresses are no host's
  return { words, hosts: addresses - 2 };
}

export interface PoolHost {
  /** Gives all of the address but its last word. */
  readonly network: Int32Array;
  readonly lastWord: number;
}

export class AddressPool {
  readonly size: number;

  constructor(private readonly networks: readonly Network[]) {
    this.size = networks.reduce((sum, { hosts }) => sum + hosts, 0);
  }

  /** @param index From 0 up to `size`. */
  host(index: number): PoolHost {
    let i = 0;
    while (index >= this.networks[i].hosts) index -= this.networks[i++].hosts;
    const { words } = this.networks[i];
    return { network: words, lastWord: (words[words.length - 1] + index) | 0 };
  }
}
