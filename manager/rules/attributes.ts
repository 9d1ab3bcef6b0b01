// What the rule languages need to know of an attribute, beyond the MIB's table.
import { RuleAttribute } from '../../mib/enumerations';
import { attributeWidth, Selector } from '../../mib/rule';

/** RuleAddress has no shorter value. */
export const MIN_OPERAND = 2;

/** MatchingStoD's values, as RFC 2720 gives them. RFC 2722 has 0 for the second. */
export const Matching = { wireOrder: 1, reversed: 2 } as const;

export const IPV4_OCTETS = 4;
export const IPV6_OCTETS = 16;
const MAC_ADDRESS_OCTETS = 6;

const widths = new Map<number, number>(Object.values(Selector).map((each) => [each, attributeWidth(each)]));

/** The length that all of an attribute's values have; undefined where it varies, or the attribute is unknown. */
export function fixedWidth(selector: number): number | undefined {
  const width = widths.get(selector);
  return width !== undefined && width <= MAC_ADDRESS_OCTETS ? width : undefined;
}

export function isPeerAddress(selector: number): boolean {
  return selector === RuleAttribute.sourcePeerAddress || selector === RuleAttribute.destPeerAddress;
}

export function isAsNumber(selector: number): boolean {
  return selector === Selector.sourceASN || selector === Selector.destASN;
}

/** A Class or a Kind: SRL's variables, which rules set and no packet carries. */
export function isComputed(selector: number): boolean {
  return selector >= RuleAttribute.sourceClass && selector <= RuleAttribute.flowKind;
}

const TYPES: readonly number[] = [
  RuleAttribute.sourceAdjacentType,
  RuleAttribute.sourcePeerType,
  RuleAttribute.sourceTransType,
];

/** Half of an adjacent, peer or transport type: the two ends of a flow have the same. */
export function isType(selector: number): boolean {
  return TYPES.includes(selector) || TYPES.includes(twinOf(selector));
}

const twins = new Map<number, number>();
for (const [name, source] of Object.entries(Selector)) {
  if (!name.startsWith('source')) continue;
  const dest = Selector[name.replace('source', 'dest') as keyof typeof Selector];
  twins.set(source, dest).set(dest, source);
}

/** The same attribute of the flow's other end. One that belongs to neither end is its own twin. */
export function twinOf(selector: number): number {
  return twins.get(selector) ?? selector;
}
