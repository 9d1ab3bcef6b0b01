/**
 * The address masks and identifiers that a rule set's flows hold, each under a number. A rule set has few, so a key
 * carries the number in place of the octets (RFC 2123 section 2.3.4). Number 0 is any string of zeros.
 */
export class Literals {
  private readonly numbers = new Map<string, number>();
  private readonly strings: Uint8Array[] = [new Uint8Array(0)];

  numberOf(octets: Uint8Array): number {
    if (octets.every((octet) => octet === 0)) return 0;
    const text = String.fromCharCode(...octets);
    if (!this.numbers.has(text)) this.numbers.set(text, this.strings.push(octets) - 1);
    return this.numbers.get(text)!;
  }

  /** In the order of their numbers. */
  get all(): readonly Uint8Array[] {
    return this.strings;
  }

  /** Empty for number 0. */
  get(number: number): Uint8Array {
    return this.strings[number];
  }
}
