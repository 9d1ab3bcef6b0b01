// Putting headers together. Numbers are big-endian unless named otherwise.
import type { Payload } from '../packet';

/** Not zero, so that payload mistaken for a header shows. */
const FILLER = 0xa5;

export function join(...parts: (Uint8Array | readonly number[])[]): Buffer {
  return Buffer.concat(parts.map((part) => (part instanceof Uint8Array ? part : Uint8Array.from(part))));
}

export function u16(value: number): number[] {
  if (!Number.isInteger(value) || value < 0 || value > 0xffff) {
    throw new RangeError(`${value} does not fit a header's 16-bit field`);
  }
  return [value >> 8, value & 0xff];
}

export function u16LittleEndian(value: number): number[] {
  return u16(value).reverse();
}

export function u32(value: number): number[] {
  return [...u16(value >>> 16), ...u16(value & 0xffff)];
}

export function payloadOctets(payload: Payload): Uint8Array {
  return typeof payload === 'number' ? Buffer.alloc(payload, FILLER) : payload;
}
