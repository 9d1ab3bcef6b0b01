// The attribute, mask and value of a random rule.
import { RuleAttribute } from '../../../mib/enumerations';
import { isVariable, type Rule } from '../../../mib/rule';
import type { Random } from '../../../traffic-gen/random';
import type { PacketAttributes } from '../../oracle/attributes';
import { and } from '../../oracle/operands';
import { addressParts, type Part, selectorOf, typeParts } from './world';

export type Test = Pick<Rule, 'selector' | 'mask' | 'value'>;

const { sourceClass, destClass, flowClass, sourceKind, destKind, flowKind, v1, v2, v3, v4, v5 } = RuleAttribute;
const COMPUTED = [sourceClass, destClass, flowClass, flowClass, sourceKind, destKind, flowKind, flowKind];
const SIDES = ['source', 'dest'] as const;

const oneOctet = (selector: number, mask: number, value: number): Test => ({
  selector,
  mask: Uint8Array.of(mask, 0),
  value: Uint8Array.of(value, 0),
});

export const always = oneOctet(RuleAttribute.null, 0, 0);

export function isAddress({ selector }: Test): boolean {
  return isVariable(selector) || addressPartOf(selector) !== undefined;
}

/** Types are saved only in pairs, and MatchingStoD never. */
export function isSavable(test: Test): boolean {
  return test === always || isAddress(test) || COMPUTED.some((selector) => selector === test.selector);
}

function addressPartOf(selector: number): Part | undefined {
  return addressParts.find((part) => SIDES.some((side) => selectorOf(side, part) === selector));
}

export class Operands {
  /** Each variable keeps to one layer, so that a mask always has the length of the attribute that it meets. */
  private readonly variables: { selector: number; part: Part }[];
  /** A rule set uses few, so that a test often finds one pushed. */
  private readonly computed: number[];
  /** A layer has few, so that keys often mirror one another. */
  private readonly masks = new Map<Part, Uint8Array[]>();

  constructor(
    private readonly random: Random,
    private readonly packets: readonly PacketAttributes[],
  ) {
    const selectors = random.shuffled([v1, v2, v3, v4, v5]).slice(0, random.below(4));
    this.variables = selectors.map((selector) => ({ selector, part: random.pick(addressParts) }));
    this.computed = [random.pick(COMPUTED), random.pick(COMPUTED)];
    for (const part of addressParts) {
      const { length } = packets[0].source[part].octets;
      const whole = new Uint8Array(length).fill(0xff);
      this.masks.set(part, [whole, whole, this.partialMask(length), this.partialMask(length)]);
    }
  }

  /** An Assign's operands for each variable. */
  assignments(): Test[] {
    return this.variables.map(({ selector, part }) => oneOctet(selector, 0, selectorOf(this.random.pick(SIDES), part)));
  }

  /** Something to test. */
  test(): Test {
    const { random } = this;
    const roll = random.below(20);
    if (roll === 0) return oneOctet(RuleAttribute.matchingStoD, 0xff, 1);
    if (roll <= 3) return this.computedValue();
    return roll <= 6 ? random.pick(this.typePair()) : this.address();
  }

  /** An address, directly or through a variable, with a value that some packet has. */
  address(): Test {
    const { random, variables } = this;
    const variable = variables.length > 0 && random.chance(0.4) ? random.pick(variables) : undefined;
    const part = variable?.part ?? random.pick(addressParts);
    return this.valueUnder(variable?.selector ?? selectorOf(random.pick(SIDES), part), part, this.maskFor(part));
  }

  /** An address at both ends, under one mask. */
  addressPair(): Test[] {
    const part = this.random.pick(addressParts);
    const mask = this.maskFor(part);
    return SIDES.map((side) => this.valueUnder(selectorOf(side, part), part, mask));
  }

  /** A type at both ends, with one value. */
  typePair(): Test[] {
    const part = this.random.pick(typeParts);
    const [value] = this.random.pick(this.packets).source[part].octets;
    return SIDES.map((side) => oneOctet(selectorOf(side, part), 0xff, value));
  }

  computedValue(): Test {
    return oneOctet(this.random.pick(this.computed), 0xff, this.random.pick([1, 2, 255]));
  }

  /** Tests of one address under one mask, as a meter would hash them: some twice, and most for no packet. */
  run(length: number): Test[] {
    const { random, variables } = this;
    const first = this.address();
    const part = variables.find(({ selector }) => selector === first.selector)?.part ?? addressPartOf(first.selector)!;
    return Array.from({ length }, () =>
      random.chance(0.3)
        ? this.valueUnder(first.selector, part, first.mask)
        : { ...first, value: first.mask.map((octet) => octet & random.below(256)) },
    );
  }

  private maskFor(part: Part): Uint8Array {
    return this.random.pick(this.masks.get(part)!);
  }

  private valueUnder(selector: number, part: Part, mask: Uint8Array): Test {
    const { octets } = this.random.pick(this.packets)[this.random.pick(SIDES)][part];
    return { selector, mask, value: and(octets, mask) };
  }

  /** Mostly a prefix, and else scattered bits. */
  private partialMask(length: number): Uint8Array {
    const { random } = this;
    if (random.chance(0.25)) return Uint8Array.from({ length }, () => random.pick([0, 0xff, 0x0f, 0x81]));
    const bits = random.between(1, 8 * length - 1);
    return Uint8Array.from({ length }, (_, i) => 0xff00 >> Math.min(8, Math.max(0, bits - 8 * i)));
  }
}
