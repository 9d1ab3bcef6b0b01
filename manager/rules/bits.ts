// Masks and values as numbers of 160 bits, left-aligned, so that those of any lengths compare.
import { MAX_OPERAND } from '../../mib/rule';

export const ALL_BITS = 8 * MAX_OPERAND;

export function toBits(octets: Uint8Array): bigint {
  const hex = Buffer.from(octets).toString('hex', 0, MAX_OPERAND);
  return BigInt(`0x${hex.padEnd(2 * MAX_OPERAND, '0')}`);
}

/** The first octets of the bits. */
export function toOctets(bits: bigint, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => Number((bits >> BigInt(ALL_BITS - 8 * (index + 1))) & 0xffn));
}

const PREFIXES = Array.from(
  { length: ALL_BITS + 1 },
  (_, width) => ((1n << BigInt(width)) - 1n) << BigInt(ALL_BITS - width),
);

/** A mask of so many leading ones. */
export function prefix(width: number): bigint {
  return PREFIXES[width];
}

/** The value of a one-octet attribute. */
export function firstOctet(value: number): bigint {
  return BigInt(value) << BigInt(ALL_BITS - 8);
}

export function liesWithin(bits: bigint, mask: bigint): boolean {
  return (bits & mask) === bits;
}

/** For a Map or a Set. V8 hashes a bigint by its lowest 64 bits, and most of ours have none set. */
export function keyOf(bits: bigint): string {
  return bits.toString(32);
}
