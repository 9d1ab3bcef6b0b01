// How to make a flow key from a packet. This module owns the layout.
import { type FlowKey, Key, Mark, Shift } from './flow-key';

/** Each word of the key is `packet[From] & Mask | Constant`. */
const enum Part {
  From,
  Mask,
  Constant,
  Words,
}

export type KeyTemplate = Int32Array;

/** Every attribute is zero. */
export function blankTemplate(ruleSet: number): KeyTemplate {
  const template = new Int32Array(Part.Words * Key.Words);
  template[Part.Words * Key.Types + Part.Constant] = ruleSet << Shift.RuleSet;
  return template;
}

/** The `bits` of a word are to be those of a word of the packet, under a mask. */
export function takeFromPacket(template: KeyTemplate, word: number, bits: number, from: number, mask: number): void {
  const at = Part.Words * word;
  template[at + Part.From] = from;
  template[at + Part.Mask] = (template[at + Part.Mask] & ~bits) | (mask & bits);
  template[at + Part.Constant] &= ~bits;
}

/** The `bits` of a word are to be fixed. */
export function fix(template: KeyTemplate, word: number, bits: number, value: number): void {
  const at = Part.Words * word;
  template[at + Part.Mask] &= ~bits;
  template[at + Part.Constant] = (template[at + Part.Constant] & ~bits) | (value & bits);
}

export function fixedBits(template: KeyTemplate, word: number): number {
  return template[Part.Words * word + Part.Constant];
}

/**
 * Marks the key long if it saves anything in the long part.
 * @param hasLongPeer Whether a peer mask reaches past its first word. The words cannot tell: a rule's value may be zero
 *   there, and its key must equal the one that a packet with such an address gives.
 */
export function settle(template: KeyTemplate, hasLongPeer: boolean): void {
  let isLong = hasLongPeer;
  for (let word = Key.ShortWords; word < Key.Words; word++) isLong ||= fixedBits(template, word) !== 0;
  fix(template, Key.Computed, Mark.Long, isLong ? Mark.Long : 0);
}

function wordOf(template: KeyTemplate, packet: Int32Array, word: number): number {
  const at = Part.Words * word;
  return (packet[template[at + Part.From]] & template[at + Part.Mask]) | template[at + Part.Constant];
}

export function fillKey(key: FlowKey, template: KeyTemplate, packet: Int32Array): void {
  const words = fixedBits(template, Key.Computed) & Mark.Long ? Key.Words : Key.ShortWords;
  for (let word = 0; word < words; word++) key[word] = wordOf(template, packet, word);
}
