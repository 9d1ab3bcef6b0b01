// Masks and values as people write them (RFC 2723 appendix B), and as the rule table holds them.
import { parseIpAddress } from '../../mib/address';
import { MAX_OPERAND } from '../../mib/rule';
import { didYouMean } from '../../text/suggest';
import { fixedWidth, IPV4_OCTETS, isPeerAddress, MIN_OPERAND } from './attributes';
import { Mistake } from './problems';
import { quote, type Token } from './scanner';
import { attributeName, type Names } from './vocabulary';

/** Fields start at an attribute's first octet. A lone number fills the attribute, and so ends at its last. */
export interface Literal {
  readonly at: Token;
  readonly octets: readonly number[];
  readonly isLoneNumber: boolean;
}

export interface Operand {
  readonly mask: Uint8Array;
  readonly value: Uint8Array;
}

/** In characters. */
export const LONGEST_LITERAL = 128;

const FIELD_TYPES = {
  '.': { digits: /^\d+$/, radix: 10, octets: 1, fix: 'a field beside a dot is a number from 0 to 255' },
  '-': { digits: /^[0-9a-f]+$/, radix: 16, octets: 1, fix: 'a field beside a hyphen is hex, from 00 to FF' },
  '!': { digits: /^\d+$/, radix: 10, octets: 2, fix: 'a field beside a ! is a number from 0 to 65535' },
};

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** Most significant first, with no leading zeros: 0 has no octets. */
function octetsOf(number: bigint): number[] {
  return number === 0n ? [] : [...octetsOf(number >> 8n), Number(number & 0xffn)];
}

function padLeft(octets: readonly number[], length: number): number[] {
  return [...new Array<number>(length - octets.length).fill(0), ...octets];
}

export function loneNumber(at: Token, number: number | bigint): Literal {
  return { at, octets: octetsOf(BigInt(number)), isLoneNumber: true };
}

export function readLiteral(at: Token, names: Names<number>): Literal {
  const literal = at.text.length > LONGEST_LITERAL ? undefined : literalOf(at, names);
  if (literal && literal.octets.length <= MAX_OPERAND) return literal;
  throw new Mistake(at, `${quote(at)} is too long`, `a mask or value has at most ${MAX_OPERAND} octets`);
}

function literalOf(at: Token, names: Names<number>): Literal {
  const { key } = at;
  if (at.kind === 'character') return loneNumber(at, characterCode(at));
  if (/^(\d+|0x[0-9a-f]+)$/.test(key)) return loneNumber(at, BigInt(key));
  const named = names.find(key);
  if (named !== undefined) return loneNumber(at, named);
  const ipv6 = key.includes(':') ? parseIpAddress(key) : undefined;
  if (ipv6) return { at, octets: [...ipv6], isLoneNumber: false };
  if (/^(\d\w*|[0-9a-f]{1,2})[.!:-]/.test(key)) return { at, octets: fields(at), isLoneNumber: false };

  const advice = /^[0-9a-f]+$/.test(key) ? `for hex, write 0x${at.text}` : 'write a number or an address';
  throw new Mistake(at, `${quote(at)} is no value that is known here`, didYouMean(key, names.spellings, advice));
}

function fields(at: Token): number[] {
  const parts = at.key.replaceAll(':', '-').split(/([.!-])/);
  const octets: number[] = [];
  for (let index = 0; index < parts.length; index += 2) {
    // The last field has the type of the one before it.
    const type = FIELD_TYPES[(parts[index + 1] ?? parts[index - 1]) as keyof typeof FIELD_TYPES];
    const number = parseInt(parts[index], type.radix);
    if (!type.digits.test(parts[index]) || number >= 256 ** type.octets) {
      throw new Mistake(
        at,
        `${quote(at)} has ${parts[index] ? `the bad field "${parts[index]}"` : 'an empty field'}`,
        type.fix,
      );
    }
    if (type.octets === 2) octets.push(number >> 8);
    octets.push(number & 0xff);
  }
  return octets;
}

function characterCode(at: Token): number {
  const inside = at.text.slice(1, -1);
  if (inside.length === 1) return inside.charCodeAt(0);
  const escape = inside.slice(1);
  if (/^[0-7]+$/.test(escape)) return parseInt(escape, 8);
  if (/^x[0-9a-f]+$/i.test(escape)) return parseInt(escape.slice(1), 16);
  if (escape.length === 1) return ESCAPES[escape] ?? escape.charCodeAt(0);
  throw new Mistake(at, `${quote(at)} is not one character`, "write it like 'W' or '\\n'");
}

/** The octets that a lone number fills: the attribute's, or where those vary, as many as were written beside it. */
function fieldWidth(selector: number, literals: readonly Literal[]): number {
  const least = ({ octets, isLoneNumber }: Literal) =>
    isPeerAddress(selector) && isLoneNumber && octets.length > 0 ? Math.max(IPV4_OCTETS, octets.length) : octets.length;
  return fixedWidth(selector) ?? Math.max(1, ...literals.map(least));
}

/** Mask and value at one length, left-aligned. Fields that pass the attribute's end are kept, for a checker to judge. */
export function alignOperand(selector: number, mask: Literal, value: Literal): Operand {
  const width = fieldWidth(selector, [mask, value]);
  const [maskOctets, valueOctets] = [mask, value].map(({ at, octets, isLoneNumber }) => {
    if (!isLoneNumber) return octets;
    if (octets.length <= width) return padLeft(octets, width);
    throw new Mistake(
      at,
      `${quote(at)} is too large for ${attributeName(selector)}`,
      `the most is ${256 ** width - 1}`,
    );
  });
  const length = Math.max(MIN_OPERAND, width, maskOctets.length, valueOctets.length);
  return { mask: padRight(maskOctets, length), value: padRight(valueOctets, length) };
}

/** Cuts what is longer. */
export function padRight(octets: ArrayLike<number>, length: number): Uint8Array {
  const padded = new Uint8Array(length);
  for (let index = Math.min(length, octets.length) - 1; index >= 0; index--) padded[index] = octets[index];
  return padded;
}

export function isZero(octets: Uint8Array): boolean {
  return octets.every((octet) => octet === 0);
}
