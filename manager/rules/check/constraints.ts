// What the tests along a path say of a packet, and a packet that they all hold for.
import { PeerType, RuleAttribute } from '../../../mib/enumerations';
import { ALL_BITS, firstOctet, keyOf, liesWithin, prefix, toOctets } from '../bits';
import { valueNames } from '../vocabulary';
import { ordinaryPacket, type Packet, realistic, slotOf } from './packet';

interface Excluded {
  readonly mask: bigint;
  readonly values: Set<string>;
}

/** Of one attribute. */
interface Knowledge {
  /** The bits that are known, and their values. */
  mask: bigint;
  value: bigint;
  /** The tests that failed, by mask. */
  readonly excluded: Map<string, Excluded>;
}

/** Each is a bit tried one way, in the search for one attribute's value. */
const MAX_GUESSES = 10_000;

/** Bounds the work of a search, so that no rule set keeps the checker for long. */
export interface Budget {
  left: number;
}

export class Constraints {
  private readonly attributes = new Map<number, Knowledge>();
  private readonly undo: (() => void)[] = [];

  constructor(private readonly budget: Budget) {
    const dummy = valueNames(RuleAttribute.sourcePeerType).find('dummy') ?? 0;
    this.assume(RuleAttribute.sourcePeerType, prefix(8), firstOctet(dummy), false);
  }

  get mark(): number {
    return this.undo.length;
  }

  /** Forgets all that was assumed since the mark. */
  backTo(mark: number): void {
    while (this.undo.length > mark) this.undo.pop()?.();
  }

  /** The outcome of a test, if what is known settles it. */
  settles(selector: number, mask: bigint, value: bigint): boolean | undefined {
    const known = this.knowledgeOf(selector);
    if (((known.value ^ value) & known.mask & mask) !== 0n) return false;
    if (liesWithin(mask, known.mask)) return true;
    return this.isExcluded(known, known.mask | mask, known.value | value) ? false : undefined;
  }

  assume(selector: number, mask: bigint, value: bigint, holds: boolean): void {
    const known = this.knowledgeOf(selector);
    if (holds) {
      const before = { mask: known.mask, value: known.value };
      known.mask |= mask;
      known.value |= value;
      this.undo.push(() => Object.assign(known, before));
      return;
    }
    const excluded = known.excluded.get(keyOf(mask)) ?? { mask, values: new Set() };
    known.excluded.set(keyOf(mask), excluded);
    excluded.values.add(keyOf(value));
    this.undo.push(() => {
      excluded.values.delete(keyOf(value));
      if (excluded.values.size === 0) known.excluded.delete(keyOf(mask));
    });
  }

  /** A packet as ordinary as the constraints allow, if one is found. */
  example(): Packet | undefined {
    const peerTypes = this.knowledgeOf(RuleAttribute.sourcePeerType);
    const isAllowed = (type: number) => this.solve(peerTypes, firstOctet(type)) === firstOctet(type);
    const peerType = Object.values(PeerType).find(isAllowed) ?? toOctets(this.solve(peerTypes, 0n) ?? 0n, 1)[0];
    const packet = ordinaryPacket(peerType);
    for (const [slot, known] of this.attributes) {
      const value = this.solve(known, packet.get(slot) ?? 0n);
      if (value === undefined) return undefined;
      packet.set(slot, value);
    }
    return realistic(packet);
  }

  /** Settles the open bits from the left, each first as the preferred value has it. */
  private solve(known: Knowledge, preferred: bigint): bigint | undefined {
    const tested = [...known.excluded.values()].reduce((bits, { mask }) => bits | mask, 0n);
    const open = Array.from({ length: ALL_BITS }, (_, index) => prefix(index + 1) ^ prefix(index)).filter(
      (bit) => (bit & tested & ~known.mask) !== 0n,
    );
    this.budget.left -= ALL_BITS;
    let guesses = 0;
    const settle = (depth: number, mask: bigint, value: bigint): bigint | undefined => {
      if (++guesses > MAX_GUESSES || this.isExcluded(known, mask, value)) return undefined;
      if (depth === open.length) return value | (preferred & ~mask);
      const bit = open[depth];
      return (
        settle(depth + 1, mask | bit, value | (preferred & bit)) ??
        settle(depth + 1, mask | bit, value | (~preferred & bit))
      );
    };
    return settle(0, known.mask, known.value);
  }

  private isExcluded({ excluded }: Knowledge, mask: bigint, value: bigint): boolean {
    this.budget.left -= excluded.size;
    for (const each of excluded.values()) {
      if (liesWithin(each.mask, mask) && each.values.has(keyOf(value & each.mask))) return true;
    }
    return false;
  }

  private knowledgeOf(selector: number): Knowledge {
    const slot = slotOf(selector);
    const known = this.attributes.get(slot) ?? { mask: 0n, value: 0n, excluded: new Map() };
    this.attributes.set(slot, known);
    return known;
  }
}
