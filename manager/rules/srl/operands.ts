// SRL's operands: widths, default masks, and the order in which a list is best tested.
import { PARAMETER_OCTETS } from '../../../mib/measures';
import { MAX_OPERAND, Selector } from '../../../mib/rule';
import { fixedWidth, IPV4_OCTETS, IPV6_OCTETS, isPeerAddress, MIN_OPERAND } from '../attributes';
import { firstOctet, keyOf, liesWithin, prefix, toBits, toOctets } from '../bits';
import { parameterFault, PARAMETERS_ADVICE } from '../measures';
import { alignOperand, type Literal, loneNumber, readLiteral } from '../operand';
import { Mistake } from '../problems';
import { quote, type Token } from '../scanner';
import { valueNames } from '../vocabulary';
import { FLOW_RULE_SET, type Save, srlAttributes, type WrittenMask } from './syntax';

/** A mask and a value, and how many of their octets a rule carries. */
export interface Pattern {
  readonly mask: bigint;
  readonly value: bigint;
  readonly length: number;
  readonly at: Token;
}

export function patternOf(selector: number, subject: Token, written: WrittenMask & { value?: Token }): Pattern {
  const at = written.value ?? subject;
  const most = selector === FLOW_RULE_SET ? 1 : (fixedWidth(selector) ?? MAX_OPERAND);
  const read = (token?: Token) => (token ? literalFor(selector, token, most) : loneNumber(at, 0));
  const value = read(written.value);
  const aligned = alignOperand(selector, read(written.mask), value);
  const width = written.width && widthOf(selector, written.width, most);

  const isWhole = !written.value && !written.mask && width === undefined;
  const needed = isWhole ? most : Math.max(aligned.value.length, Math.ceil((width ?? 0) / 8));
  const length = Math.max(MIN_OPERAND, isPeerAddress(selector) ? addressLength(needed) : needed);
  const mask = written.mask ? toBits(aligned.mask) : prefix(width ?? 8 * Math.min(length, most));
  const bits = toBits(aligned.value);

  // A lone number fills its attribute, but 10/8 could then never match: it can only mean 10.0.0.0/8.
  const isNetwork = isPeerAddress(selector) && value.isLoneNumber && value.octets.length === 1 && (bits & mask) === 0n;
  return { mask, value: isNetwork ? firstOctet(value.octets[0]) : bits, length, at };
}

/** `= VALUE & MASK` as RFC 2724 section 3.2 lays them out. What is left out is zero. */
export function parametersOf(selector: number, { subject, value, mask, width }: Save): Pattern {
  if (selector === Selector.distributions)
    throw new Mistake(subject, `${quote(subject)} cannot be saved`, 'list it in FORMAT');
  if (width) throw new Mistake(width, 'a measure has parameters, and no width', PARAMETERS_ADVICE);
  const read = (token?: Token) => (token ? literalFor(selector, token, PARAMETER_OCTETS) : loneNumber(subject, 0));
  const parameters = alignOperand(selector, read(mask), read(value));
  const fault = parameterFault(selector, parameters);
  if (fault) throw new Mistake(mask ?? subject, fault, `write "= VALUE & MASK", where ${PARAMETERS_ADVICE}`);
  return { mask: toBits(parameters.mask), value: toBits(parameters.value), length: PARAMETER_OCTETS, at: subject };
}

function literalFor(selector: number, token: Token, most: number): Literal {
  const literal = readLiteral(token, valueNames(selector));
  if (literal.octets.length <= most) return literal;
  const fix = `it has ${most === 1 ? 'one octet, so give a number up to 255' : `${most} octets`}`;
  throw new Mistake(token, `${quote(token)} is too wide for ${srlAttributes.nameOf(selector)}`, fix);
}

function widthOf(selector: number, token: Token, most: number): number {
  if (/^\d+$/.test(token.text) && Number(token.text) <= 8 * most) return Number(token.text);
  const message = `${quote(token)} is no width for ${srlAttributes.nameOf(selector)}`;
  throw new Mistake(token, message, `give 0 to ${8 * most} bits, or a mask after "&"`);
}

/** Not every meter pads a short operand, so it goes at the length of the address that it is meant for. */
function addressLength(needed: number): number {
  return [IPV4_OCTETS, IPV6_OCTETS].find((length) => needed <= length) ?? MAX_OPERAND;
}

export function operandOf({ mask, value, length }: Pattern): { mask: Uint8Array; value: Uint8Array } {
  return { mask: toOctets(mask, length), value: toOctets(value, length) };
}

/**
 * Puts patterns with the same mask together, as a meter hashes such runs (RFC 2123 section 2.3.3). Where the match is
 * saved, the first in the written order must still win. With prefixes it does, if the longest go first and those that
 * an earlier one covers are dropped. Lists with other masks keep their order.
 */
export function inTestingOrder(patterns: readonly Pattern[], isSaved: boolean): readonly Pattern[] {
  const groups = new Map<string, { mask: bigint; byValue: Map<string, Pattern> }>();
  for (const { mask } of patterns) groups.set(keyOf(mask), { mask, byValue: new Map() });
  const longestFirst = [...groups.values()].sort((a, b) => (a.mask > b.mask ? -1 : 1));
  const areNested = longestFirst.every(
    ({ mask }, index) => index === 0 || liesWithin(mask, longestFirst[index - 1].mask),
  );
  if (isSaved && !areNested) return patterns;

  for (const pattern of patterns) {
    const covers = ({ mask, byValue }: (typeof longestFirst)[number]) =>
      mask <= pattern.mask && byValue.has(keyOf(pattern.value & mask));
    if (areNested && longestFirst.some(covers)) continue;
    groups.get(keyOf(pattern.mask))?.byValue.set(keyOf(pattern.value), pattern);
  }
  return longestFirst.flatMap(({ byValue }) => [...byValue.values()]);
}
