// The addresses of packet descriptions, from text to octets.
import { parseIpAddress } from '../mib/address';

export function ipOctets(text: string): Uint8Array {
  const octets = parseIpAddress(text);
  if (!octets) throw new RangeError(`"${text}" is not an IP address`);
  return octets;
}

export function hexOctets(text: string): Uint8Array {
  if (!/^[\da-f]{2}([-:][\da-f]{2})*$/i.test(text)) throw new RangeError(`"${text}" is not hyphenated hex`);
  return Uint8Array.from(text.split(/[-:]/), (octet) => parseInt(octet, 16));
}

/** The two numbers of an AppleTalk or DECnet address. */
export function dottedPair(text: string): [number, number] {
  const [, first, second] = /^(\d+)\.(\d+)$/.exec(text) ?? [];
  if (first === undefined) throw new RangeError(`"${text}" is not two numbers with a dot between them`);
  return [Number(first), Number(second)];
}
