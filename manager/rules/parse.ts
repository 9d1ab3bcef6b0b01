// Rule files in the notation of RFC 2123. What is odd but can be downloaded passes: the checker judges it.
import { Action, RuleAttribute } from '../../mib/enumerations';
import { jumps, MAX_RULES, type Rule } from '../../mib/rule';
import { MAX_INTEGER32 } from '../../mib/smi';
import { formatPlace, type Source } from '../../text/source';
import { didYouMean } from '../../text/suggest';
import { isAssign } from './actions';
import { Matching } from './attributes';
import { Cursor } from './cursor';
import { Headings } from './headings';
import { tokensWithIncludes } from './includes';
import { refuseRsvp } from './measures';
import { alignOperand, loneNumber, type Operand, readLiteral } from './operand';
import { Mistake, Problems, Refusal, refuseErrors } from './problems';
import type { Reading, RuleFile } from './rule-file';
import { behind, quote, type Token } from './scanner';
import { actions, attributes, type Names, valueNames } from './vocabulary';

const RULE_SHAPE = 'a rule is: attribute & mask = value: action, parameter;';
const MAX_LABELS = 4 * MAX_RULES;

/** A rule's five parts as written. Where the parameter was left out, the action stands in for it. */
type WrittenRule = Record<keyof Rule, Token>;

/** Throws a UserError that lists every error. The file's name is for messages, and for finding what it includes. */
export function parseRules(text: string, fileName = 'rules'): RuleFile {
  const { file, diagnostics } = readRuleFile({ name: fileName, text });
  refuseErrors(diagnostics);
  return file;
}

export function readRuleFile(source: Source): Reading {
  const problems = new Problems();
  const cursor = new Cursor(tokensWithIncludes(source, problems));
  const headings = new Headings(cursor, problems);
  const parser = new RuleParser(cursor, problems);
  let rules: Rule[] = [];
  const diagnostics = problems.collect(() => {
    while (!cursor.atEnd) {
      if (cursor.accept(';')) continue;
      const isRead = problems.attempt(() => {
        if (headings.isNext) headings.read();
        else parser.readLabelOrRule();
        return true;
      });
      if (!isRead) skipStatement(cursor);
    }
    rules = parser.resolve();
    if (rules.length === 0 && !problems.hasErrors) {
      problems.error({ source, offset: 0, length: 1 }, 'the file holds no rules', RULE_SHAPE);
    }
  });
  return { file: headings.fileOf(source, rules), places: parser.written, diagnostics };
}

/** Moves on to the next semicolon, or to a line that starts a rule, with or without a label. */
function skipStatement(cursor: Cursor): void {
  const startsRule = () => cursor.sees('&', 1) || (cursor.sees(':', 1) && cursor.sees('&', 3));
  while (!cursor.atEnd && !cursor.sees(';')) {
    if (cursor.peek().startsLine && cursor.peek().kind === 'word' && startsRule()) return;
    cursor.take();
  }
}

class RuleParser {
  readonly written: WrittenRule[] = [];
  private readonly labels = new Map<string, { at: Token; ruleNumber: number }>();

  constructor(
    private readonly cursor: Cursor,
    private readonly problems: Problems,
  ) {}

  readLabelOrRule(): void {
    const { cursor } = this;
    const first = cursor.take();
    if (first.kind !== 'word') throw new Mistake(first, `a rule cannot start with ${quote(first)}`, RULE_SHAPE);
    if (cursor.accept(':')) return this.define(first);
    const standsAlone = first.startsLine && cursor.peek().startsLine && cursor.peek().kind === 'word';
    if (standsAlone && attributes.find(first.key) === undefined) {
      this.problems.warn(behind(first), `${quote(first)} is taken as a label, though it lacks its ":"`, 'add ":"');
      return this.define(first);
    }
    if (this.written.length >= MAX_RULES) {
      throw new Refusal(first, `this rule passes the limit of ${MAX_RULES} rules`, 'split the rule set');
    }
    this.written.push(this.restOfRule(first));
  }

  /** Gives each name its number, once all the labels are known. */
  resolve(): Rule[] {
    const { problems } = this;
    return this.written.flatMap((rule, index) => {
      const selector = problems.attempt(() => numberOf(rule.selector, attributes, 'an attribute'));
      const action = problems.attempt(() => numberOf(rule.action, actions, 'an action'));
      // A meter variable takes any mask and value, so it stands in to find the errors behind an unknown attribute.
      const operand = problems.attempt(() => operandOf(rule, selector ?? RuleAttribute.v1, action));
      if (action === undefined) return [];
      const parameter = problems.attempt(() => this.parameterOf(rule, action, index + 1));
      if (selector === undefined || !operand || parameter === undefined) return [];
      return [{ selector, ...operand, action, parameter }];
    });
  }

  private define(label: Token): void {
    const earlier = this.labels.get(label.key);
    if (this.labels.size >= MAX_LABELS) {
      throw new Refusal(label, `this label passes the limit of ${MAX_LABELS} labels`, 'remove those not in use');
    } else if (label.key === 'next') {
      this.problems.error(label, 'Next always means the following rule, so it cannot be a label', 'rename it');
    } else if (earlier) {
      this.problems.error(label, `the label ${quote(label)} is already at ${formatPlace(earlier.at)}`, 'rename one');
    } else {
      this.labels.set(label.key, { at: label, ruleNumber: this.written.length + 1 });
    }
  }

  private restOfRule(selector: Token): WrittenRule {
    const { cursor } = this;
    cursor.expect('&', RULE_SHAPE);
    const mask = cursor.literal('a mask');
    cursor.expect('=', RULE_SHAPE);
    const value = cursor.literal('a value');
    this.punctuation(':', actions.find(cursor.peek().key) !== undefined);
    const action = cursor.word('an action', 'write one, such as GotoAct or Count');

    const atNextStatement = () => cursor.atEnd || cursor.peek().startsLine;
    let parameter = action;
    if (cursor.sees(',') || !(cursor.sees(';') || atNextStatement())) {
      this.punctuation(',', cursor.peek().kind === 'word');
      parameter = cursor.word('a parameter', 'write a label, Next or a number');
    }
    this.punctuation(';', atNextStatement());
    return { selector, mask, value, action, parameter };
  }

  /** RFC 2123's own examples drop a mark here and there. Where the meaning is plain, a warning will do. */
  private punctuation(mark: string, isMeaningPlain: boolean): void {
    const { cursor } = this;
    if (cursor.sees(mark) || !isMeaningPlain) cursor.expect(mark, RULE_SHAPE);
    else
      this.problems.warn(
        behind(cursor.previous),
        `"${mark}" is missing after ${quote(cursor.previous)}`,
        `add "${mark}"`,
      );
  }

  private parameterOf(rule: WrittenRule, action: number, ruleNumber: number): number {
    const { parameter } = rule;
    if (parameter === rule.action) {
      if (!jumps(action) && action !== Action.return) return 0;
      const fix = jumps(action) ? 'add a comma, and a label or Next' : 'add a comma and a number';
      throw new Mistake(behind(parameter), `${parameter.text} lacks its parameter`, fix);
    }
    // A number can be a label too, so that a numbered listing stays right when rules are added to it.
    const label = this.labels.get(parameter.key);
    if (label && jumps(action)) return label.ruleNumber;
    if (isNumber(parameter)) return Number(parameter.text);
    if (action === Action.return) {
      throw new Mistake(parameter, 'Return takes a distance from its Gosub', 'write 1 for the rule after the Gosub');
    }
    if (parameter.key === 'next') return ruleNumber + 1;
    if (label) return label.ruleNumber;
    const known = Array.from(this.labels.values(), ({ at }) => at.text);
    const fix = didYouMean(parameter.text, ['Next', ...known], 'put it before a rule, with a colon');
    throw new Mistake(parameter, `there is no label ${quote(parameter)}`, fix);
  }
}

function isNumber({ text }: Token): boolean {
  return /^\d+$/.test(text) && Number(text) <= MAX_INTEGER32;
}

/** A number will do for a name, so that a vendor's own attributes and opcodes can be written. */
function numberOf(token: Token, names: Names<number>, what: string): number {
  const number = isNumber(token) ? Number(token.text) : names.find(token.key);
  if (number !== undefined) return number;
  if (names === attributes) refuseRsvp(token);
  const fix = didYouMean(token.text, names.spellings, 'docs/rules.md lists the names');
  throw new Mistake(token, `${quote(token)} is not ${what}`, fix);
}

function operandOf(rule: WrittenRule, selector: number, action: number | undefined): Operand {
  // A misspelt Assign should not make an error of its value too.
  const assigns = action === undefined ? attributes.find(rule.value.key) !== undefined : isAssign(action);
  const mask = readLiteral(rule.mask, valueNames(selector));
  const value = readLiteral(rule.value, assigns ? attributes : valueNames(selector));
  if (selector === RuleAttribute.matchingStoD && value.isLoneNumber && value.octets.length === 0) {
    return alignOperand(selector, mask, loneNumber(rule.value, Matching.reversed & (mask.octets[0] ?? 0)));
  }
  return alignOperand(selector, mask, value);
}
