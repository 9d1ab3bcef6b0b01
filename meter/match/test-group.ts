// A run of rules that test one attribute, searched by hashing instead of in turn (RFC 2123 section 2.3.3).
import { MAX_OPERAND } from '../../mib/rule';
import { bitsWithin, type Mask, type Operand } from './operand';
import type { Subject } from './subject';

/** In place of a rule's number: no test passed. */
export const FAILED = -1;

/** A look-up costs about as much as this many tests. */
export const TESTS_PER_LOOKUP = 2;

interface Test {
  readonly number: number;
  readonly asOctet: Operand;
  readonly asString: Operand;
}

/** The rules of a run that have one mask, by their values as cut to one length. */
class MaskTable {
  /** The first of these rules. */
  readonly first: number;
  private readonly mask: Int32Array;
  /** Open addressing. A slot is a rule's number, then its value. Rules with one value lie in rising order. */
  private readonly slots: Int32Array;
  private readonly last: number;

  constructor(mask: Mask, length: number, tests: readonly Test[]) {
    this.first = tests[0].number;
    // Under a zero mask every value passes, so no word is compared.
    this.mask = Int32Array.from(mask.words.slice(0, length <= mask.leadingZeros ? 0 : Math.ceil(length / 4)));
    const count = 2 ** Math.ceil(Math.log2(3 * tests.length));
    const stride = 1 + this.mask.length;
    this.last = count - 1;
    this.slots = new Int32Array(count * stride).fill(FAILED);
    const value = new Int32Array(this.mask.length);
    // Where the last rule with each home slot went, so that a long run of equal values is not walked for each.
    const reached = new Map<number, number>();
    for (const { number, asOctet, asString } of tests) {
      const words = (length === 1 ? asOctet : asString).value;
      for (let word = 0; word < value.length; word++) value[word] = words[word] & bitsWithin(length, word);
      const home = this.home(value);
      let slot = reached.get(home) ?? home;
      while (this.slots[slot * stride] !== FAILED) slot = (slot + 1) & this.last;
      reached.set(home, slot);
      this.slots[slot * stride] = number;
      this.slots.set(value, slot * stride + 1);
    }
  }

  private home(words: Int32Array): number {
    const { mask } = this;
    let hash = 0;
    for (let word = 0; word < mask.length; word++) {
      const bits = hash ^ (words[word] & mask[word]);
      hash = Math.imul(bits ^ (bits >>> 16), 0x9e3779b1);
    }
    return (hash ^ (hash >>> 15)) & this.last;
  }

  /** The first of these rules, from `from` on, whose test passes; else FAILED. */
  search(words: Int32Array, from: number): number {
    const { mask, slots } = this;
    for (let slot = this.home(words); ; slot = (slot + 1) & this.last) {
      const at = slot * (1 + mask.length);
      const rule = slots[at];
      if (rule === FAILED) return FAILED;
      let difference = 0;
      for (let word = 0; word < mask.length; word++) difference |= (words[word] & mask[word]) ^ slots[at + 1 + word];
      if (difference === 0 && rule >= from) return rule;
    }
  }
}

export class TestGroup {
  /** The rule after the run. */
  readonly end: number;
  /** By the attribute's length, which varies with the peer type and through meter variables. Each is built when met. */
  private readonly tables = new Array<MaskTable[] | undefined>(MAX_OPERAND + 1).fill(undefined);

  constructor(private readonly tests: readonly Test[]) {
    this.end = tests[0].number + tests.length;
  }

  private build(length: number): MaskTable[] {
    const byMask = new Map<Mask, Test[]>();
    for (const test of this.tests) {
      const { mask } = length === 1 ? test.asOctet : test.asString;
      if (!byMask.has(mask)) byMask.set(mask, []);
      byMask.get(mask)!.push(test);
    }
    return [...byMask].map(([mask, tests]) => new MaskTable(mask, length, tests));
  }

  /** The first rule whose test passes; else FAILED. A jump may enter the run anywhere, at `from`. */
  search({ words, length }: Subject, from: number): number {
    const tables = (this.tables[length] ??= this.build(length));
    let found = this.end;
    for (let i = 0; i < tables.length && tables[i].first < found; i++) {
      const rule = tables[i].search(words, from);
      if (rule !== FAILED && rule < found) found = rule;
    }
    return found === this.end ? FAILED : found;
  }
}
