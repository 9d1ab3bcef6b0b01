export class FormatError extends Error {
  override name = 'FormatError';
}

/** Reads a part of a datagram from its start to its end, in network byte order. */
export class Cursor {
  private at = 0;

  /** @param what The part, for messages: "a template set". */
  constructor(
    private readonly octets: Uint8Array,
    private readonly what: string,
  ) {}

  get left(): number {
    return this.octets.length - this.at;
  }

  take(length: number): Uint8Array {
    if (length > this.left) throw new FormatError(`${this.what} is cut short: it ends inside a field`);
    return this.octets.subarray(this.at, (this.at += length));
  }

  number(length: number): number {
    return unsigned(this.take(length));
  }
}

/** Exact up to 2^53, which no case's counts come near. */
export function unsigned(octets: Uint8Array): number {
  return octets.reduce((value, octet) => value * 256 + octet, 0);
}
