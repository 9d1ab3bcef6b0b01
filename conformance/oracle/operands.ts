// A rule's mask and value, set against an attribute.
import type { Rule } from '../../mib/rule';

export interface Operands {
  readonly mask: Uint8Array;
  readonly value: Uint8Array;
}

/** RuleAddress is never shorter. */
const SHORTEST_OPERAND = 2;

export const isZero = (octets: Uint8Array) => octets.every((octet) => octet === 0);

export const equal = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

export const and = (octets: Uint8Array, mask: Uint8Array) => octets.map((octet, i) => octet & mask[i]);

/** Left-aligned at the attribute's length. A one-octet attribute may also be meant by the second octet. */
export function operandsAt(length: number, { mask, value }: Rule): Operands {
  const start = length === 1 && mask[0] === 0 && mask[1] !== 0 ? 1 : 0;
  const fit = (octets: Uint8Array) =>
    start === 0 && octets.length === length ? octets : new Uint8Array(length).map((_, i) => octets[start + i] ?? 0);
  return { mask: fit(mask), value: fit(value) };
}

/** Whether every meter reads the rule's operands alike against an attribute of this length. */
export function fitsExactly(length: number, { mask, value }: Rule): boolean {
  const expected = Math.max(length, SHORTEST_OPERAND);
  return mask.length === expected && value.length === expected;
}
