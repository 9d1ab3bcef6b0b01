const ZERO = 0x30;
const DOT = 0x2e;
const BILLION = 1e9;

function digitsOf(value: number): number {
  let digits = 1;
  for (let bound = 10; value >= bound; bound *= 10) digits++;
  return digits;
}

/** Text put together as octets, several times faster than as strings. The writer sees to it that there is room. */
export class LineBuffer {
  /** The octets written so far. Setting it lower takes back what followed. */
  length = 0;
  private octets: Buffer;

  constructor(private readonly capacity: number) {
    this.octets = Buffer.allocUnsafe(capacity);
  }

  raw(text: Uint8Array): void {
    const { octets, length } = this;
    for (let i = 0; i < text.length; i++) octets[length + i] = text[i];
    this.length = length + text.length;
  }

  text(text: string): void {
    this.length += this.octets.write(text, this.length);
  }

  /** A whole number from 0 to 2^53. */
  decimal(value: number): void {
    if (value < BILLION) return this.digits(value | 0, digitsOf(value));
    const low = value % BILLION;
    this.decimal((value - low) / BILLION);
    this.digits(low | 0, 9);
  }

  private digits(value: number, count: number): void {
    const { octets, length } = this;
    for (let at = length + count - 1; at >= length; at--) {
      const rest = (value / 10) | 0;
      octets[at] = ZERO + value - 10 * rest;
      value = rest;
    }
    this.length = length + count;
  }

  ipv4(address: number): void {
    for (let shift = 24; shift >= 0; shift -= 8) {
      const octet = (address >>> shift) & 0xff;
      this.digits(octet, octet < 10 ? 1 : octet < 100 ? 2 : 3);
      if (shift > 0) this.octets[this.length++] = DOT;
    }
  }

  /** Hands over what is written, and starts again. */
  take(): Uint8Array {
    const written = this.octets.subarray(0, this.length);
    this.octets = Buffer.allocUnsafe(this.capacity);
    this.length = 0;
    return written;
  }
}
