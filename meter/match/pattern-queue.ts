// RFC 2722's pattern queue, and the flow key that it describes.
import { measureNameOf, PARAMETER_OCTETS } from '../../mib/measures';
import { Form, isOfRoute, type Place } from './attributes';
import { Bits, LongEnd, peerMaskNumber, Shift, ShortEnd } from './flow-key';
import { KeyTemplate, TemplateDraft } from './key-template';
import type { Literals } from './literals';
import { bitsWithin, type Mask, toOctets } from './operand';

const SHORTEST_IDENTIFIER = 4;
const ALL = -1;

/** What a push or a count saves. */
export interface Pattern {
  readonly place: Place;
  /** The attribute's length in this packet. */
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
function saveWord(draft: TemplateDraft, to: number, bits: number, pattern: Pattern, word: number): void {
  const mask = pattern.mask.words[word] & bitsWithin(pattern.length, word);
  if (pattern.value) draft.fix(to, bits, pattern.value[word] & mask);
  else draft.take(to, bits, mask);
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

function savePeerMask(draft: TemplateDraft, { word, detail }: Place, number: number): void {
  draft.fix(
    word + ShortEnd.PeerMask,
    Bits.PeerMask << Shift.PeerMask,
    Math.min(number, Bits.PeerMask) << Shift.PeerMask,
  );
  draft.fix(detail + LongEnd.PeerMask, ALL, number < Bits.PeerMask ? 0 : number);
}

function save(draft: TemplateDraft, pattern: Pattern, literals: Literals): void {
  const { length, mask, value } = pattern;
  const { form, word, detail } = pattern.place;
  switch (form) {
    case Form.Octet:
    case Form.Computed: {
      const octetMask = (mask.words[0] >>> 24) << detail;
      if (value) draft.fix(word, 0xff << detail, ((value[0] >>> 24) << detail) & octetMask);
      else draft.take(word, 0xff << detail, octetMask);
      return;
    }
    case Form.Port:
      saveWord(draft, word, ~0xffff, pattern, 0);
      return draft.fix(word, 0xffff, mask.words[0] >>> 16);
    case Form.AsNumber:
      return saveWord(draft, word, ALL, pattern, 0);
    case Form.Adjacent:
      saveWord(draft, word, ALL, pattern, 0);
      saveWord(draft, word + 1, ~0xffff, pattern, 1);
      return draft.fix(detail + LongEnd.AdjacentMask, Bits.AdjacentMask, maskNumber(pattern, literals));
    case Form.Peer:
      for (let i = 0; 4 * i < length; i++) {
        const to = i === 0 ? word + ShortEnd.Peer : detail + LongEnd.Peer + i - 1;
        saveWord(draft, to, ALL, pattern, i);
      }
      return savePeerMask(draft, pattern.place, maskNumber(pattern, literals));
    case Form.Measure: {
      const name = measureNameOf.get(word)!;
      const parameters = { mask: toOctets(mask.words, PARAMETER_OCTETS), value: toOctets(value!, PARAMETER_OCTETS) };
      return void draft.measures.set(name, { name, ...parameters });
    }
    case Form.Identifier:
      return draft.fix(word, ALL, identifierNumber(pattern, literals));
    case Form.MatchingStoD:
    case Form.Null:
  }
}

/** Zeroes every attribute, then saves the patterns in turn, so that a later push replaces an earlier one. */
export function templateOf(
  queue: readonly Pattern[],
  reversed: boolean,
  ruleSet: number,
  literals: Literals,
): KeyTemplate {
  const draft = new TemplateDraft(ruleSet);
  for (const pattern of queue) save(draft, pattern, literals);
  const reachesLong = queue.some(({ place, mask: { words } }) => {
    if (isOfRoute(place)) return words[0] !== 0;
    if (place.form !== Form.Peer) return false;
    const mask = literals.get(peerMaskNumber((word) => draft.fixed[word], place.word, place.detail));
    return mask.findLastIndex((octet) => octet !== 0) >= 4;
  });
  return new KeyTemplate(draft, reversed, reachesLong);
}
