// The Basic Encoding Rules as SNMP restricts them (RFC 3417 section 8): definite lengths and primitive strings.
import { MAX_OID_LENGTH, MAX_SUBIDENTIFIER, type Oid } from './oid';
import { TypeTag } from './smi';

export const SEQUENCE = 0x30;

/** Octets that do not hold what they should. */
export class MalformedError extends Error {
  override name = 'MalformedError';
}

const hex = (tag: number) => `0x${tag.toString(16).padStart(2, '0')}`;

/** Reads the elements of one constructed value in turn. It never recurses, so nesting cannot exhaust it. */
export class BerReader {
  constructor(
    readonly octets: Uint8Array,
    private at = 0,
    private readonly end = octets.length,
  ) {}

  get position(): number {
    return this.at;
  }

  get done(): boolean {
    return this.at >= this.end;
  }

  /** The tag of the next element. */
  get tag(): number {
    if (this.done) throw new MalformedError('an element is missing');
    return this.octets[this.at];
  }

  expectEnd(): void {
    if (!this.done) throw new MalformedError(`${this.end - this.at} octets are left over`);
  }

  /** Steps over the next element, and returns where its contents start. They end at `position`. */
  private take(tag: number): number {
    if (this.tag !== tag) throw new MalformedError(`tag ${hex(this.tag)} stands where ${hex(tag)} belongs`);
    let start = this.at + 2;
    let length = this.octets[start - 1];
    if (length === 0x80) throw new MalformedError('a length is indefinite');
    if (length > 0x80) {
      const lengthEnd = start + length - 0x80;
      for (length = 0; start < lengthEnd; start++) length = length * 256 + this.octets[start];
    }
    // Written so that a length read from beyond the array, which is NaN, fails too.
    if (!(start + length <= this.end)) throw new MalformedError('an element runs past its end');
    this.at = start + length;
    return start;
  }

  /** A reader for the elements inside the next one. */
  enter(tag = SEQUENCE): BerReader {
    const start = this.take(tag);
    return new BerReader(this.octets, start, this.at);
  }

  /** The contents of the next element, not copied. */
  contents(tag: number = TypeTag.OctetString): Uint8Array {
    const start = this.take(tag);
    return this.octets.subarray(start, this.at);
  }

  /** The next element, whole and not copied. */
  element(): Uint8Array {
    const start = this.at;
    this.take(this.tag);
    return this.octets.subarray(start, this.at);
  }

  /** Two's complement. The caller checks the range; past 2^53 the result is only roughly right. */
  integer(tag: number = TypeTag.Integer32): number {
    const start = this.take(tag);
    if (start === this.at) throw new MalformedError('a number has no octets');
    let value = (this.octets[start] << 24) >> 24;
    for (let i = start + 1; i < this.at; i++) value = value * 256 + this.octets[i];
    return value;
  }

  integerWithin(least: number, most: number, tag: number = TypeTag.Integer32): number {
    const value = this.integer(tag);
    if (value < least || value > most) throw new MalformedError(`${value} is outside ${least}..${most}`);
    return value;
  }

  counter64(): bigint {
    return decodeCounter64(this.contents(TypeTag.Counter64));
  }

  oid(): Oid {
    const start = this.take(TypeTag.ObjectIdentifier);
    const oid: number[] = [];
    let part = 0;
    for (let i = start; i < this.at; i++) {
      const octet = this.octets[i];
      if (part === 0 && octet === 0x80) throw new MalformedError('a sub-identifier has a leading zero');
      part = part * 128 + (octet & 0x7f);
      if (part > MAX_SUBIDENTIFIER) throw new MalformedError('a sub-identifier is over 32 bits');
      if (octet & 0x80) continue;
      if (oid.length > 0) oid.push(part);
      else if (part < 80) oid.push(Math.floor(part / 40), part % 40);
      else oid.push(2, part - 80);
      if (oid.length > MAX_OID_LENGTH) throw new MalformedError(`an OID has over ${MAX_OID_LENGTH} sub-identifiers`);
      part = 0;
    }
    if (oid.length === 0 || part !== 0) throw new MalformedError('an OID is cut short');
    return oid;
  }
}

/** From the contents octets of a Counter64. One whose top bit is set needs a leading zero, or it is negative. */
export function decodeCounter64(contents: Uint8Array): bigint {
  if (contents.length === 0) throw new MalformedError('a Counter64 has no octets');
  if (contents[0] & 0x80) throw new MalformedError('a Counter64 is encoded as a negative number');
  if (contents.length <= 6) return BigInt(contents.reduce((sum, octet) => sum * 256 + octet, 0));
  const value = contents.length > 16 ? -1n : contents.reduce((sum, octet) => (sum << 8n) | BigInt(octet), 0n);
  if (value !== BigInt.asUintN(64, value)) throw new MalformedError('a Counter64 is over 64 bits');
  return value;
}
