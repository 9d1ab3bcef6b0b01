// Crypto-PAn (Xu, Fan, Ammar and Moon, 2002): addresses that share their first n bits still do, and no more.
import { createCipheriv, createHash } from 'node:crypto';
import { type FlowAttributeName, PeerType } from './enumerations';
import type { Flow } from './flow';

export const KEY_OCTETS = 32;
const BLOCK = 16;

type Scramble = (address: Uint8Array) => Uint8Array;

/** Each bit is flipped or not by the cipher of the bits before it, filled up with a secret pad. */
function cryptoPan(key: Uint8Array): Scramble {
  const cipher = createCipheriv('aes-128-ecb', key.subarray(0, BLOCK), null).setAutoPadding(false);
  const pad = cipher.update(key.subarray(BLOCK, KEY_OCTETS));
  const blocks = new Uint8Array(8 * BLOCK * BLOCK);
  return (address) => {
    const bits = 8 * Math.min(address.length, BLOCK);
    blocks.set(pad);
    for (let bit = 1; bit < bits; bit++) {
      const octet = (bit - 1) >> 3;
      const one = 0x80 >> ((bit - 1) & 7);
      const at = BLOCK * bit;
      blocks.copyWithin(at, at - BLOCK, at);
      blocks[at + octet] = (blocks[at + octet] & ~one) | (address[octet] & one);
    }
    const ciphered = cipher.update(blocks.subarray(0, BLOCK * bits));
    // What an NSAP has beyond a block stays zero.
    const scrambled = new Uint8Array(address.length);
    scrambled.set(address.subarray(0, BLOCK));
    for (let bit = 0; bit < bits; bit++) scrambled[bit >> 3] ^= (ciphered[BLOCK * bit] & 0x80) >> (bit & 7);
    return scrambled;
  };
}

const ADDRESSES = [
  ['sourcePeerAddress', 'sourcePeerMask'],
  ['destPeerAddress', 'destPeerMask'],
  ['sourceAdjacentAddress', 'sourceAdjacentMask'],
  ['destAdjacentAddress', 'destAdjacentMask'],
] as const;

/** These attributes, and the masks that their addresses are anonymised under. */
export function withMasks(names: readonly FlowAttributeName[]): FlowAttributeName[] {
  return [...new Set([...names, ...ADDRESSES.flatMap(([address, mask]) => (names.includes(address) ? mask : []))])];
}

/** Gives a copy of a flow with other addresses. Each stays within its mask, so a network is still written as one. */
export type Anonymiser = <F extends Flow>(flow: F) => F;

export function anonymiser(key: Uint8Array): Anonymiser {
  const ofIp = cryptoPan(key);
  // Well-known MAC addresses are easily recognised, and under the same key would give away IP prefixes.
  const ofOthers = cryptoPan(createHash('sha256').update(key).digest());
  return (flow) => {
    const copy = { ...flow };
    const mayBeIp = (flow.sourcePeerType ?? 0) <= PeerType.ipv6;
    for (const [name, maskName] of ADDRESSES) {
      const [address, mask] = [flow[name], flow[maskName]];
      if (!address) continue;
      const scrambled = (mayBeIp && name.includes('Peer') ? ofIp : ofOthers)(address);
      copy[name] = mask ? scrambled.map((octet, i) => octet & mask[i]) : scrambled;
    }
    return copy;
  };
}
