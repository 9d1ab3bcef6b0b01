// Parses SRL's statements and declarations (RFC 2723 section 3), and checks the scope of their labels.
import { formatPlace } from '../../../text/source';
import { didYouMean } from '../../../text/suggest';
import type { Cursor } from '../cursor';
import type { Headings } from '../headings';
import { Mistake, type Problems } from '../problems';
import { quote, type Token } from '../scanner';
import { checkNesting, parseExpression, parseMask, separated } from './expressions';
import {
  type Branch,
  type Call,
  checkIdentifier,
  EMPTY,
  KEYWORDS,
  type Parameter,
  type Program,
  type Statement,
  type Subroutine,
} from './syntax';

/** What a parser that has lost its way looks for. */
const LANDMARKS = ['{', '}', 'if', 'call', 'endcall', 'subroutine', 'endsub'];

/** The outer block, or one subroutine. */
interface LabelScope {
  readonly isSubroutine: boolean;
  readonly declared: Map<string, Token>;
  /** Of the compound statements that the parser is inside. */
  readonly open: string[];
}

const newScope = (isSubroutine: boolean): LabelScope => ({ isSubroutine, declared: new Map(), open: [] });

export class SrlParser {
  private scope = newScope(false);
  private depth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly problems: Problems,
  ) {}

  program(headings: Headings): Program {
    const { cursor, problems } = this;
    const body: Statement[] = [];
    const subroutines = new Map<string, Subroutine>();
    while (!cursor.atEnd) {
      if (headings.isNext) problems.attempt(() => headings.read());
      else if (cursor.accept('subroutine')) this.declare(this.subroutine(), subroutines);
      else body.push(this.statement());
    }
    return { body: { kind: 'block', body }, subroutines };
  }

  private subroutine(): Subroutine | undefined {
    const { cursor, problems } = this;
    const keyword = cursor.previous;
    const header = problems.attempt(() => ({ name: this.identifier(), parameters: this.list(() => this.parameter()) }));
    if (!header) this.skipUntil(() => cursor.previous.key === ')');
    const outer = this.scope;
    this.scope = newScope(true);
    const body: Statement = { kind: 'block', body: this.statementsUntil('endsub', keyword) };
    this.scope = outer;
    return header && { ...header, body };
  }

  private declare(subroutine: Subroutine | undefined, subroutines: Map<string, Subroutine>): void {
    if (!subroutine) return;
    const parameters = new Map<string, Token>();
    for (const { name } of subroutine.parameters) {
      if (this.isNew(name, parameters.get(name.key))) parameters.set(name.key, name);
    }
    const { name } = subroutine;
    if (this.isNew(name, subroutines.get(name.key)?.name)) subroutines.set(name.key, subroutine);
  }

  private isNew(name: Token, earlier: Token | undefined): boolean {
    if (earlier) this.problems.error(name, `${quote(name)} is already used at ${formatPlace(earlier)}`, 'change one');
    return !earlier;
  }

  private parameter(): Parameter {
    const isVariable = this.cursor.accept('variable');
    if (!isVariable) this.cursor.expect('address', 'put ADDRESS or VARIABLE before each parameter');
    return { name: this.identifier(), isVariable };
  }

  /** A statement with a mistake in it is reported, passed over, and taken as empty. */
  private statement(): Statement {
    const { cursor } = this;
    checkNesting(cursor, ++this.depth);
    const statement = this.problems.attempt(() => this.startingWith(cursor.take()));
    if (!statement) this.skipUntil(() => cursor.previous.key === ';');
    this.depth--;
    return statement ?? EMPTY;
  }

  private startingWith(first: Token): Statement {
    if (first.key === ';') return EMPTY;
    if (first.key === '{') return this.block();
    if (first.key === 'if') return this.ifChain();
    if (first.key === 'call') return this.call();
    if (first.kind === 'word' && this.cursor.accept(':')) {
      this.problems.attempt(() => checkIdentifier(first));
      this.cursor.expect('{', 'only a compound statement can have a label');
      return this.block(first);
    }
    const statement = this.imperative(first);
    this.semicolon();
    return statement;
  }

  private imperative(keyword: Token): Statement {
    const { cursor } = this;
    switch (keyword.key) {
      case 'count':
      case 'ignore':
      case 'nomatch':
        return { kind: keyword.key, at: keyword };
      case 'save': {
        const subject = cursor.word('an attribute', 'name what to save');
        const value = cursor.accept('=') ? cursor.literal('a value') : undefined;
        return { kind: 'save', subject, value, ...parseMask(cursor) };
      }
      case 'store': {
        const subject = cursor.word('a variable', 'write it like STORE FlowKind := 1');
        cursor.expect(':=', 'write ":="');
        return { kind: 'store', subject, value: cursor.literal('a value') };
      }
      case 'exit': {
        const label = this.identifier();
        if (this.scope.open.includes(label.key)) return { kind: 'exit', label };
        const fix = didYouMean(label.text, this.scope.open, 'EXIT leaves a labelled { } that it stands in');
        throw new Mistake(label, `this EXIT is not inside a statement labelled ${quote(label)}`, fix);
      }
      case 'return':
        if (!this.scope.isSubroutine) throw new Mistake(keyword, 'RETURN is outside any subroutine', 'use EXIT');
        return { kind: 'return', number: cursor.sees(';') ? undefined : Number(this.returnNumber().text) };
      default:
        throw new Mistake(keyword, `a statement cannot start with ${quote(keyword)}`, adviceOnStray(keyword));
    }
  }

  private ifChain(): Statement {
    const { cursor } = this;
    const branches: Branch[] = [];
    do {
      const condition = this.problems.attempt(() => parseExpression(cursor));
      if (!condition) this.skipUntil(() => cursor.sees(';') || KEYWORDS.includes(cursor.peek().key));
      // SAVE before an attribute is a statement of its own.
      const saves = cursor.sees('save') && (cursor.sees(',', 1) || cursor.sees(';', 1));
      if (saves && cursor.accept('save')) cursor.accept(',');
      branches.push({ condition: condition ?? { kind: 'or', parts: [] }, saves, body: this.statement() });
      if (!cursor.accept('else')) return { kind: 'if', branches, otherwise: EMPTY };
    } while (cursor.accept('if'));
    return { kind: 'if', branches, otherwise: this.statement() };
  }

  private block(label?: Token): Statement {
    const { declared, open } = this.scope;
    if (label && this.isNew(label, declared.get(label.key))) declared.set(label.key, label);
    if (label) open.push(label.key);
    const body = this.statementsUntil('}', this.cursor.previous);
    if (label) open.pop();
    return { kind: 'block', label, body };
  }

  private call(): Statement {
    const { cursor, problems } = this;
    const keyword = cursor.previous;
    const argument = () => cursor.word('an attribute or a variable', 'name one');
    const header = problems.attempt(() => ({ name: this.identifier(), args: this.list(argument) }));
    if (!header) this.skipUntil(() => cursor.previous.key === ')');

    const used = new Map<number, Token>();
    const returns: Call['returns'][number][] = [];
    while (/^\d/.test(cursor.peek().key) || cursor.sees(';')) {
      const numbers: number[] = [];
      while (/^\d/.test(cursor.peek().key)) {
        const number = this.returnNumber();
        cursor.expect(':');
        if (this.isNew(number, used.get(Number(number.text)))) used.set(Number(number.text), number);
        numbers.push(Number(number.text));
      }
      returns.push({ numbers, body: this.statement() });
    }
    if (cursor.accept('endcall')) this.semicolon();
    else {
      const message = `expected ENDCALL for the CALL at ${formatPlace(keyword)}, but found ${quote(cursor.peek())}`;
      problems.error(cursor.peek(), message, 'add ENDCALL; before it, or a number such as 1:');
    }
    return header ? { kind: 'call', ...header, returns } : EMPTY;
  }

  private statementsUntil(closer: '}' | 'endsub', opener: Token): Statement[] {
    const { cursor } = this;
    const body: Statement[] = [];
    const isBeyond = () =>
      cursor.atEnd || cursor.sees('subroutine') || (this.scope.isSubroutine && cursor.sees('endsub'));
    while (!cursor.sees(closer) && !isBeyond()) body.push(this.statement());
    if (!cursor.accept(closer)) {
      this.problems.error(opener, `this ${quote(opener)} is never closed`, `add ${closer === '}' ? '"}"' : 'ENDSUB;'}`);
    } else if (closer === 'endsub') this.semicolon();
    return body;
  }

  private list<T>(item: () => T): T[] {
    const { cursor } = this;
    cursor.expect('(');
    const items = cursor.sees(')') ? [] : separated(cursor, ',', item);
    cursor.expect(')', 'put commas between them, and ")" after the last');
    return items;
  }

  private identifier(): Token {
    return checkIdentifier(this.cursor.word('a name', 'add one'));
  }

  private returnNumber(): Token {
    if (/^\d{1,9}$/.test(this.cursor.peek().key)) return this.cursor.take();
    throw this.cursor.expected('a return number', 'write a whole number, such as 1');
  }

  /** Where the next statement plainly begins, a missing semicolon costs no more than its own message. */
  private semicolon(): void {
    const { cursor } = this;
    if (cursor.accept(';')) return;
    const mistake = cursor.expected('";"', 'add ";"');
    if (!cursor.peek().startsLine && !KEYWORDS.includes(cursor.peek().key)) throw mistake;
    this.problems.error(mistake.at, mistake.message, mistake.fix);
  }

  private skipUntil(isFound: () => boolean): void {
    const { cursor } = this;
    while (!cursor.atEnd && !isFound() && !LANDMARKS.includes(cursor.peek().key)) cursor.take();
  }
}

function adviceOnStray({ key, text }: Token): string {
  if (key === 'else') return 'ELSE follows the one statement of an IF: put several in { }';
  if (key === 'subroutine') return 'declare it outside all statements';
  if (['}', 'endcall', 'endsub'].includes(key)) return 'nothing is open for it to close';
  return didYouMean(text, KEYWORDS, 'start with IF, SAVE, STORE, COUNT, IGNORE, NOMATCH, CALL, EXIT or RETURN');
}
