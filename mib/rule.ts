// Rules as the rule table holds them (RFC 2720), and what RFC 2722 section 4.4 says of their parts.
import { Action, RuleAttribute, type RuleAttributeName } from './enumerations';
import { ExtensionAttribute, extensions } from './extensions';
import { labelOf } from './smi';

/** `selector & mask = value: action, parameter;` */
export interface Rule {
  /** A Selector. */
  readonly selector: number;
  /** 2 to 20 octets, left-aligned against the attribute. */
  readonly mask: Uint8Array;
  readonly value: Uint8Array;
  /** An Action. */
  readonly action: number;
  /** The number of the next rule, counted from 1; for Return, the distance from the Gosub. */
  readonly parameter: number;
}

/** What a rule can name: RFC 2720's attributes, and RFC 2724's. */
export const Selector = { ...RuleAttribute, ...ExtensionAttribute };

/** The flow tables index no higher rule set. */
export const MAX_RULE_SET = 255;

/** A jump reaches no further. */
export const MAX_RULES = 65535;

/** The longest mask or value, in octets. */
export const MAX_OPERAND = 20;

/** The goto flag: the parameter is the number of the next rule. */
export function jumps(action: number): boolean {
  return action >= Action.gosub;
}

const TESTING: readonly number[] = [
  Action.gosub,
  Action.assign,
  Action.goto,
  Action.pushRuleTo,
  Action.pushPktTo,
  Action.popTo,
];

/** The test flag: the next rule's test is performed. */
export function testsNext(action: number): boolean {
  return TESTING.includes(action);
}

export function isVariable(selector: number): boolean {
  return selector >= RuleAttribute.v1 && selector <= RuleAttribute.v5;
}

const WIDTHS: Partial<Record<RuleAttributeName, number>> = {
  sourceAdjacentAddress: 6,
  destAdjacentAddress: 6,
  sourcePeerAddress: MAX_OPERAND,
  destPeerAddress: MAX_OPERAND,
  sourceTransAddress: 2,
  destTransAddress: 2,
  sourceSubscriberID: MAX_OPERAND,
  destSubscriberID: MAX_OPERAND,
  sessionID: 10,
};

/** The most octets that an attribute's value has. A meter variable may stand for any attribute. */
export function attributeWidth(selector: number): number {
  if (isVariable(selector)) return MAX_OPERAND;
  const extension = labelOf(ExtensionAttribute, selector);
  return extension ? extensions[extension].width : (WIDTHS[labelOf(RuleAttribute, selector) ?? 'null'] ?? 1);
}
