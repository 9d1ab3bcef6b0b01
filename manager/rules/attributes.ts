// What the rule languages need to know of an attribute, beyond the MIB's table.
import { Action, RuleAttribute } from '../../mib/enumerations';
import { attributeWidth } from '../../mib/rule';

/** RuleAddress has no shorter value. */
export const MIN_OPERAND = 2;

/** MatchingStoD's values, as RFC 2720 gives them. RFC 2722 has 0 for the second. */
export const Matching = { wireOrder: 1, reversed: 2 } as const;

const MAC_ADDRESS_OCTETS = 6;

const widths = new Map<number, number>(Object.values(RuleAttribute).map((each) => [each, attributeWidth(each)]));

/** The length that all of an attribute's values have; undefined where it varies, or the attribute is unknown. */
export function fixedWidth(selector: number): number | undefined {
  const width = widths.get(selector);
  return width !== undefined && width <= MAC_ADDRESS_OCTETS ? width : undefined;
}

export function isPeerAddress(selector: number): boolean {
  return selector === RuleAttribute.sourcePeerAddress || selector === RuleAttribute.destPeerAddress;
}

export function isAssign(action: number): boolean {
  return action === Action.assign || action === Action.assignAct;
}
