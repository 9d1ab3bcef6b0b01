// RFC 2722's pattern queue, and the flow key that it describes.
import { End } from '../decode/packet';
import { Form, type Place } from './attributes';
import { LongEnd, Shift, ShortEnd } from './flow-key';
import { blankTemplate, fix, fixedBits, type KeyTemplate, settle, takeFromPacket } from './key-template';
import type { Literals } from './literals';
import { bitsWithin, type Mask, toOctets } from './operand';

const SHORTEST_IDENTIFIER = 4;
const ALL = -1;

/** What a push or a count saves. */
export interface Pattern {
  readonly place: Place;
  /** The attribute's place in the packet's values, and its length in this packet. */
  readonly at: number;
  readonly length: number;
  readonly mask: Mask;
  /** The value, unless it is the packet's. */
  readonly value: ArrayLike<number> | undefined;
}

/** The value of a class or kind: the last that was pushed and not popped, or else 0. */
export function computedValue(queue: readonly Pattern[], place: Place): number {
  const pattern = queue.findLast((pushed) => pushed.place === place);
  return pattern ? (pattern.value![0] & pattern.mask.words[0]) >>> 24 : 0;
}

/** Puts one word of the masked value into `bits` of a word of the key. */
function saveWord(template: KeyTemplate, to: number, bits: number, from: number, pattern: Pattern, word: number): void {
  const mask = pattern.mask.words[word] & bitsWithin(pattern.length, word);
  if (pattern.value) fix(template, to, bits, pattern.value[word] & mask);
  else takeFromPacket(template, to, bits, from, mask);
}

/** A flow reports a mask at the length of the packet's address, so each length is a literal of its own. */
function maskNumber({ mask, length }: Pattern, literals: Literals): number {
  if (mask.literals[length] < 0) mask.literals[length] = literals.numberOf(toOctets(mask.words, length));
  return mask.literals[length];
}

/** Zeros on the right are padding, so they are no part of the value. */
function identifierNumber({ mask, length, value }: Pattern, literals: Literals): number {
  const masked = mask.words.map((bits, word) => bits & value![word]);
  const octets = toOctets(masked, length);
  const used = Math.max(SHORTEST_IDENTIFIER, octets.findLastIndex((octet) => octet !== 0) + 1);
  return literals.numberOf(octets.subarray(0, used));
}

function save(template: KeyTemplate, pattern: Pattern, literals: Literals): void {
  const { at, length, mask, value } = pattern;
  const { form, word, detail } = pattern.place;
  switch (form) {
    case Form.Octet:
    case Form.Computed: {
      const octetMask = (mask.words[0] >>> 24) << detail;
      if (value) fix(template, word, 0xff << detail, ((value[0] >>> 24) << detail) & octetMask);
      else takeFromPacket(template, word, 0xff << detail, at, octetMask);
      return;
    }
    case Form.Port:
      saveWord(template, word, ~0xffff, at, pattern, 0);
      return fix(template, word, 0xffff, mask.words[0] >>> 16);
    case Form.Adjacent:
      saveWord(template, word, ALL, at, pattern, 0);
      saveWord(template, word + 1, ~0xffff, at + 1, pattern, 1);
      return fix(template, detail + LongEnd.AdjacentMask, ALL, maskNumber(pattern, literals));
    case Form.Peer:
      for (let i = 0; 4 * i < length; i++) {
        const to = i === 0 ? word + ShortEnd.Peer : detail + LongEnd.Peer + i - 1;
        saveWord(template, to, ALL, at + End.Peer + i, pattern, i);
      }
      return fix(
        template,
        word + ShortEnd.PeerMask,
        ALL << Shift.PeerMask,
        maskNumber(pattern, literals) << Shift.PeerMask,
      );
    case Form.Identifier:
      return fix(template, word, ALL, identifierNumber(pattern, literals));
    case Form.MatchingStoD:
    case Form.Null:
  }
}

/** Zeroes every attribute, then saves the patterns in turn, so that a later push replaces an earlier one. */
export function templateOf(queue: readonly Pattern[], ruleSet: number, literals: Literals): KeyTemplate {
  const template = blankTemplate(ruleSet);
  for (const pattern of queue) save(template, pattern, literals);
  const hasLongPeer = queue.some(({ place }) => {
    if (place.form !== Form.Peer) return false;
    const mask = literals.get(fixedBits(template, place.word + ShortEnd.PeerMask) >>> Shift.PeerMask);
    return mask.findLastIndex((octet) => octet !== 0) >= 4;
  });
  settle(template, hasLongPeer);
  return template;
}
