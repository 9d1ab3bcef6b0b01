import { SEQUENCE } from './ber-reader';
import type { Oid } from './oid';
import { TypeTag, type Value } from './smi';

/** Octets after the first that a length needs. */
function longLengthOctets(length: number): number {
  return length < 0x80 ? 0 : length < 0x100 ? 1 : length < 0x10000 ? 2 : 3;
}

/** Writes BER from left to right, with the shortest lengths and numbers, into a buffer that grows and is reused. */
export class BerWriter {
  private buffer: Uint8Array;

  /** The octets written so far. Setting it lower takes back what followed. */
  length = 0;

  constructor(capacity = 512) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  /** A view of what is written, good until the next write. */
  get written(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(octets: number): void {
    if (this.length + octets <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + octets));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  /** Starts an element whose length is not yet known. Give the result to `close`. */
  open(tag = SEQUENCE): number {
    this.reserve(2);
    this.buffer[this.length] = tag;
    return (this.length += 2);
  }

  close(start: number): void {
    const length = this.length - start;
    const extra = longLengthOctets(length);
    this.buffer[start - 1] = extra === 0 ? length : 0x80 | extra;
    if (extra === 0) return;
    this.reserve(extra);
    this.buffer.copyWithin(start + extra, start, this.length);
    for (let i = 0; i < extra; i++) this.buffer[start + i] = length >>> (8 * (extra - 1 - i));
    this.length += extra;
  }

  /** Octets that are already encoded. */
  raw(octets: Uint8Array): void {
    this.reserve(octets.length);
    this.buffer.set(octets, this.length);
    this.length += octets.length;
  }

  octets(octets: Uint8Array, tag: number = TypeTag.OctetString): void {
    const start = this.open(tag);
    this.raw(octets);
    this.close(start);
  }

  /** NULL, or an exception. */
  empty(tag: number): void {
    this.close(this.open(tag));
  }

  /** Two's complement whatever the tag, so an unsigned number with its top bit set gains a leading zero. */
  integer(value: number, tag: number = TypeTag.Integer32): void {
    let size = 1;
    for (let bound = 0x80; value >= bound || value < -bound; bound *= 256) size++;
    this.reserve(2 + size);
    const start = this.open(tag);
    for (let i = size - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 256)) this.buffer[start + i] = rest;
    this.length += size;
    this.close(start);
  }

  bigInteger(value: bigint, tag: number = TypeTag.Counter64): void {
    if (value <= Number.MAX_SAFE_INTEGER) return this.integer(Number(value), tag);
    const octets: number[] = [];
    for (let rest = value; rest > 0n; rest >>= 8n) octets.unshift(Number(rest & 0xffn));
    this.octets(Uint8Array.from(octets[0] & 0x80 ? [0, ...octets] : octets), tag);
  }

  /** @param index Sub-identifiers that follow `oid`, which spares the caller joining the two. */
  oid(oid: Oid, index: Oid = []): void {
    this.reserve(2 + 5 * (oid.length + index.length));
    const start = this.open(TypeTag.ObjectIdentifier);
    this.subidentifier(40 * oid[0] + oid[1]);
    for (let i = 2; i < oid.length; i++) this.subidentifier(oid[i]);
    for (let i = 0; i < index.length; i++) this.subidentifier(index[i]);
    this.close(start);
  }

  private subidentifier(part: number): void {
    if (part >= 0x80) {
      for (let shift = 7 * Math.floor((31 - Math.clz32(part)) / 7); shift > 0; shift -= 7) {
        this.buffer[this.length++] = 0x80 | (part >>> shift);
      }
    }
    this.buffer[this.length++] = part & 0x7f;
  }

  value(tag: number, value: Value): void {
    if (typeof value === 'number') this.integer(value, tag);
    else if (typeof value === 'bigint') this.bigInteger(value, tag);
    else if (tag === TypeTag.ObjectIdentifier) this.oid(value as Oid);
    else this.octets(value as Uint8Array, tag);
  }
}
