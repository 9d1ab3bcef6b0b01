// An SRL program as written (RFC 2723 appendix A), and the language's reserved words.
import { FlowAttribute, RuleAttribute } from '../../../mib/enumerations';
import { isVariable } from '../../../mib/rule';
import { Mistake } from '../problems';
import { quote, type Token } from '../scanner';
import { attributes, Names } from '../vocabulary';

/** SRL can test it, but no rule can: the compiler answers for it. */
export const FLOW_RULE_SET = FlowAttribute.ruleSet;

/** Null and the meter variables belong to the rules, not to the language. */
export const srlAttributes = new Names<number>([
  ...attributes.entries.filter(([, selector]) => selector !== RuleAttribute.null && !isVariable(selector)),
  ['FlowRuleset', FLOW_RULE_SET],
]);

// prettier-ignore
export const KEYWORDS = [
  'address', 'call', 'count', 'define', 'else', 'endcall', 'endsub', 'exit', 'if', 'ignore', 'nomatch', 'return',
  'save', 'store', 'subroutine', 'variable',
];

export function checkIdentifier(name: Token): Token {
  if (!/^[a-z]\w*$/.test(name.key)) {
    throw new Mistake(name, `${quote(name)} cannot be a name`, 'use a letter, then letters, digits and underscores');
  }
  if (KEYWORDS.includes(name.key) || srlAttributes.find(name.key) !== undefined) {
    throw new Mistake(name, `${quote(name)} is a reserved word`, 'choose another name');
  }
  return name;
}

/** `/ width` or `& mask`; neither means all ones. */
export interface WrittenMask {
  readonly width?: Token;
  readonly mask?: Token;
}

export interface WrittenOperand extends WrittenMask {
  readonly value: Token;
}

export type Expression =
  | { readonly kind: 'test'; readonly subject: Token; readonly operands: readonly WrittenOperand[] }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Expression[] };

export interface Branch {
  readonly condition: Expression;
  readonly saves: boolean;
  readonly body: Statement;
}

export interface Call {
  readonly kind: 'call';
  readonly name: Token;
  readonly args: readonly Token[];
  readonly returns: readonly { readonly numbers: readonly number[]; readonly body: Statement }[];
}

export interface Save extends WrittenMask {
  readonly kind: 'save';
  readonly subject: Token;
  readonly value?: Token;
}

/** A chain of ELSE IF is one statement, so that its length is no depth. */
export type Statement =
  | { readonly kind: 'if'; readonly branches: readonly Branch[]; readonly otherwise: Statement }
  | { readonly kind: 'block'; readonly label?: Token; readonly body: readonly Statement[] }
  | { readonly kind: 'store'; readonly subject: Token; readonly value: Token }
  | { readonly kind: 'count' | 'ignore' | 'nomatch'; readonly at: Token }
  | { readonly kind: 'exit'; readonly label: Token }
  | { readonly kind: 'return'; readonly number?: number }
  | Save
  | Call;

export const EMPTY: Statement = { kind: 'block', body: [] };

export interface Parameter {
  readonly name: Token;
  readonly isVariable: boolean;
}

export interface Subroutine {
  readonly name: Token;
  readonly parameters: readonly Parameter[];
  readonly body: Statement;
}

export interface Program {
  readonly body: Statement;
  /** By name, in lower case. */
  readonly subroutines: ReadonlyMap<string, Subroutine>;
}
