// A rule's mask and value as words, and the test that they make.
import { MAX_OPERAND, type Rule } from '../../mib/rule';
import type { Subject } from './subject';

const WORDS = MAX_OPERAND / 4;

export interface Operand {
  /** Rules with equal masks share one. */
  readonly mask: Mask;
  readonly value: readonly number[];
}

/** Left-aligned and padded with zeros. */
function toWords(octets: Uint8Array): number[] {
  const words = new Array<number>(WORDS).fill(0);
  octets.forEach((octet, i) => (words[i >> 2] |= octet << (24 - 8 * (i & 3))));
  return words;
}

/** The first `length` octets of the words. */
export function toOctets(words: ArrayLike<number>, length: number): Uint8Array {
  const octets = new Uint8Array(length);
  for (let i = 0; i < length; i++) octets[i] = words[i >> 2] >>> (24 - 8 * (i & 3));
  return octets;
}

/** The bits of a word that lie within a string of `length` octets. */
export function bitsWithin(length: number, word: number): number {
  const rest = length - 4 * word;
  return rest >= 4 ? -1 : ~(-1 >>> (8 * rest));
}

export class Mask {
  readonly words: readonly number[];
  /** Against an attribute no longer than this, the mask is zero. */
  readonly leadingZeros: number;
  /** By the length that it is cut to: its number among the rule set's literals, once a flow key has needed it. */
  readonly literals = new Array<number>(MAX_OPERAND + 1).fill(-1);

  constructor(octets: Uint8Array) {
    this.words = toWords(octets);
    const first = octets.findIndex((octet) => octet !== 0);
    this.leadingZeros = first < 0 ? MAX_OPERAND : first;
  }
}

/** Makes one rule set's operands. Which of a rule's two applies may rest on a meter variable. */
export class Operands {
  private readonly masks = new Map<string, Mask>();

  private operand(maskOctets: Uint8Array, value: Uint8Array): Operand {
    const text = String.fromCharCode(...maskOctets);
    if (!this.masks.has(text)) this.masks.set(text, new Mask(maskOctets));
    return { mask: this.masks.get(text)!, value: toWords(value) };
  }

  ofString({ mask, value }: Rule): Operand {
    return this.operand(mask, value);
  }

  /** A mask has at least two octets, and managers differ on which of them stands for a one-octet attribute. */
  ofOctet({ mask, value }: Rule): Operand {
    const at = mask[0] === 0 && mask[1] !== 0 ? 1 : 0;
    return this.operand(mask.subarray(at, at + 1), value.subarray(at, at + 1));
  }
}

/** Mask and value are cut to the attribute's length. A zero mask passes whatever the value (flowRuleMask). */
export function passes({ words, length }: Subject, { mask, value }: Operand): boolean {
  if (length <= mask.leadingZeros) return true;
  for (let word = 0; 4 * word < length; word++) {
    if ((words[word] & mask.words[word]) !== (value[word] & bitsWithin(length, word))) return false;
  }
  return true;
}
