// A test of an attribute that fits one word, as types, ports and IPv4 addresses do, with all else worked out beforehand.
import { End } from '../decode/packet';
import { Form } from './attributes';
import type { Question } from './engine';
import { bitsWithin } from './operand';
import { isPrefixMask, PrefixIndex } from './prefix-index';
import type { Instruction, Program } from './program';

/** In words of memory, for one rule set: about 16 MB. Jumps into a run at very many places could ask for more. */
const INDEX_BUDGET = 4_000_000;

export class WordTest {
  constructor(
    private readonly word: number,
    private readonly shift: number,
    private readonly mask: number,
    private readonly value: number,
    /** For a run of tests, in place of the mask and value. */
    private readonly index: PrefixIndex | undefined,
  ) {}

  answerFor(packet: Int32Array): number {
    const word = packet[this.word] << this.shift;
    return this.index === undefined ? Number((word & this.mask) === this.value) : this.index.answerFor(word);
  }
}

/** A zero mask passes whatever the value. */
function operandOf({ asOctet, asString }: Instruction, length: number) {
  const operand = length === 1 ? asOctet : asString;
  const mask = operand.mask.words[0] & bitsWithin(length, 0);
  return { mask, value: mask === 0 ? 0 : operand.value[0] & bitsWithin(length, 0) };
}

export class WordTests {
  /** By the rule at which the run is entered, and the attribute's length. */
  private readonly indexes = new Map<string, PrefixIndex | undefined>();
  private budget = INDEX_BUDGET;

  constructor(private readonly program: Program) {}

  /** Undefined if the question cannot be put that way. */
  of({ rule, place, at, length }: Question): WordTest | undefined {
    if (length > 4 || length === 0) return undefined;
    const word = place.form === Form.Peer ? at + End.Peer : at;
    const shift = place.form === Form.Octet ? 24 - place.detail : 0;
    const { mask, value } = operandOf(rule, length);
    if (!rule.group) return new WordTest(word, shift, mask, value, undefined);
    const name = `${rule.number} ${length}`;
    if (!this.indexes.has(name)) this.indexes.set(name, this.indexOf(rule.number, rule.group.end, length));
    const index = this.indexes.get(name);
    return index && new WordTest(word, shift, 0, 0, index);
  }

  private indexOf(from: number, end: number, length: number): PrefixIndex | undefined {
    if ((this.budget -= end - from) < 0) return undefined;
    const tests = this.program.instructions
      .slice(from, end)
      .map((rule) => ({ ...operandOf(rule, length), answer: rule.answer }));
    if (!tests.every(({ mask }) => isPrefixMask(mask))) return undefined;
    const index = new PrefixIndex(tests.filter(({ mask, value }) => (value & ~mask) === 0));
    this.budget -= index.size;
    return index;
  }
}
