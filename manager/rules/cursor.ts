// A parser's position in a stream of tokens.
import { LONGEST_LITERAL } from './operand';
import { Mistake } from './problems';
import { behind, quote, type Token } from './scanner';

const FIELD_TYPE_MARKS = ['.', '-', '!'];
const endsInMark = (text: string) => FIELD_TYPE_MARKS.includes(text.slice(-1));

export class Cursor {
  private readonly ahead: Token[] = [];
  private last: Token | undefined;

  constructor(private readonly nextToken: () => Token) {}

  /** The token that was taken last; at the start, the first. */
  get previous(): Token {
    return this.last ?? this.peek();
  }

  get atEnd(): boolean {
    return this.peek().kind === 'end';
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.nextToken());
    return this.ahead[distance];
  }

  sees(key: string, distance = 0): boolean {
    return this.peek(distance).key === key;
  }

  take(): Token {
    this.last = this.peek();
    this.ahead.shift();
    return this.last;
  }

  accept(key: string): boolean {
    const seen = this.sees(key);
    if (seen) this.take();
    return seen;
  }

  expect(key: string, fix = `add "${key}"`): Token {
    if (!this.sees(key)) throw this.expected(`"${key}"`, fix);
    return this.take();
  }

  word(what: string, fix: string): Token {
    if (this.peek().kind !== 'word') throw this.expected(what, fix);
    return this.take();
  }

  /** A mask or a value. */
  literal(what: string): Token {
    if (this.peek().kind === 'character') return this.take();
    const first = this.word(what, 'write a number, an address or a name');
    // RFC 2723 appendix B lets blanks stand between a field and the mark of its type.
    let { text } = first;
    while (FIELD_TYPE_MARKS.includes(this.peek().key) || (this.peek().kind === 'word' && endsInMark(text))) {
      if (this.peek().startsLine || text.length > LONGEST_LITERAL) break;
      text += this.take().text;
    }
    return text === first.text ? first : { ...first, text, key: text.toLowerCase() };
  }

  /** What is missing at the end of a line is pointed at there, not on the next line. */
  expected(what: string, fix: string): Mistake {
    const found = this.peek();
    const at = found.startsLine && this.last ? behind(this.last) : found;
    return new Mistake(at, `expected ${what}, but found ${quote(found)}`, fix);
  }
}
