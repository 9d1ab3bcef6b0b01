// Rules as text that loads again.
import { formatHex, formatPeerAddress } from '../../mib/address';
import { RuleAttribute } from '../../mib/enumerations';
import { PARAMETER_OCTETS } from '../../mib/measures';
import { isVariable, type Rule } from '../../mib/rule';
import { printable } from '../../text/escape';
import { isAssign } from './actions';
import { fixedWidth, isAsNumber, isPeerAddress } from './attributes';
import { isMeasured, printParameters } from './measures';
import { isZero } from './operand';
import type { FormatItem, RuleFile } from './rule-file';
import { actionName, attributeName, attributes, formatAttributes, valueNames } from './vocabulary';

const LONGEST_DOTTED = 4;

/** The number that the octets hold, if they are an attribute that people write as one. */
function asNumber(selector: number, octets: Uint8Array): number | undefined {
  if (isAsNumber(selector) && octets.length === 4) return Buffer.from(octets).readUInt32BE();
  if (octets.length !== 2) return undefined;
  if (fixedWidth(selector) === 2) return (octets[0] << 8) | octets[1];
  return fixedWidth(selector) === 1 && octets[1] === 0 ? octets[0] : undefined;
}

function asFields(selector: number, octets: Uint8Array): string {
  if (isMeasured(selector) && octets.length === PARAMETER_OCTETS) return printParameters(octets);
  // One field alone would read as a number, which fills the attribute from the other end.
  if (octets.length <= LONGEST_DOTTED) return [octets[0] ?? 0, octets[1] ?? 0, ...octets.subarray(2)].join('.');
  return isPeerAddress(selector) || isVariable(selector) ? formatPeerAddress(octets) : formatHex(octets);
}

export function printMask(selector: number, mask: Uint8Array): string {
  if (mask.length === (isMeasured(selector) ? fixedWidth(selector) : 2) && isZero(mask)) return '0';
  const number = fixedWidth(selector) === 1 ? asNumber(selector, mask) : undefined;
  return number?.toString() ?? asFields(selector, mask);
}

export function printValue(selector: number, value: Uint8Array): string {
  const number = asNumber(selector, value);
  if (number === undefined) return asFields(selector, value);
  return valueNames(selector).nameOf(number) ?? String(number);
}

function printRuleValue({ selector, mask, value, action }: Rule): string {
  // A lone 0 for MatchingStoD would load as 2.
  if (isZero(value)) return selector === RuleAttribute.matchingStoD ? asFields(selector, value) : '0';
  if (!isAssign(action)) return printValue(selector, value);
  const isPlain = isVariable(selector) && isZero(mask) && mask.length === 2 && value.length === 2 && value[1] === 0;
  return (isPlain ? attributes.nameOf(value[0]) : undefined) ?? asFields(selector, value);
}

/** One rule, such as `SourcePeerType & 255 = IP: PushRuleTo, 3;`. */
export function printRule(rule: Rule): string {
  const test = `${attributeName(rule.selector)} & ${printMask(rule.selector, rule.mask)} = ${printRuleValue(rule)}`;
  return `${test}: ${actionName(rule.action)}, ${rule.parameter};`;
}

function printFormatItem(item: FormatItem): string {
  return typeof item === 'string'
    ? (formatAttributes.nameOf(item) ?? item)
    : `"${item.separator.replaceAll('\t', '\\t')}"`;
}

/** A whole rule file, each rule after its number. */
export function printRules(rules: readonly Rule[], { name, setNumber, format }: Partial<RuleFile> = {}): string {
  const digits = String(rules.length).length;
  const lines = [
    ...(name ? [`# ${printable(name)}`] : []),
    ...(setNumber === undefined ? [] : [`SET ${setNumber}`]),
    'RULES',
    ...rules.map((rule, index) => `  ${String(index + 1).padStart(digits)}: ${printRule(rule)}`),
    ...(format ? [`FORMAT ${format.map(printFormatItem).join(' ')};`] : []),
  ];
  return `${lines.join('\n')}\n`;
}
