// Splits the text of either rule language into tokens.
import { isIPv6 } from 'node:net';
import type { Source, Span } from '../../text/source';

export interface Token extends Span {
  /** A word is a name, a number or an address. */
  readonly kind: 'word' | 'string' | 'character' | 'symbol' | 'end';
  readonly text: string;
  /** The text in lower case. */
  readonly key: string;
  readonly startsLine: boolean;
}

const SPACE = /\s*/y;
const COMMENT = /#[^\n]*/y;
const WORD = /\w[\w.!-]*/y;
const STRING = /"[^"\n]*"/y;
const CHARACTER = /'(?:[^\\'\n]|\\[^\n][0-9a-f]{0,2})'/iy;
const SYMBOL = /==|!=|:=|&&|\|\||\\;|[^]/uy;
const FILE_NAME = /"[^"\n]*"|[^\s;#]+/y;
const COLON_MAC_ADDRESS = /[0-9a-f]{2}(?::[0-9a-f]{2}){5}(?!\w)/iy;
const IPV6_CHARACTERS = /[0-9a-f]{0,4}:[0-9a-f]{0,4}:[0-9a-f:.]{0,43}/iy;

export class Scanner {
  private offset = 0;

  constructor(readonly source: Source) {}

  next(): Token {
    const startsLine = this.skipSpace();
    if (this.offset >= this.source.text.length) return this.take('end', '', true);
    const word = this.ipv6Address() ?? this.match(COLON_MAC_ADDRESS) ?? this.match(WORD);
    if (word) return this.take('word', word, startsLine);
    const string = this.match(STRING);
    if (string) return this.take('string', string, startsLine);
    const character = this.match(CHARACTER);
    if (character) return this.take('character', character, startsLine);
    return this.take('symbol', this.match(SYMBOL) ?? '', startsLine);
  }

  /** The next token as a path, which need not be quoted. Its text is empty if there is none. */
  nextFileName(): Token {
    const startsLine = this.skipSpace();
    return this.take('string', this.match(FILE_NAME) ?? '', startsLine);
  }

  /** Says whether it passed the start of a line. */
  private skipSpace(): boolean {
    let startsLine = this.offset === 0;
    for (let gap; (gap = this.match(SPACE) || this.match(COMMENT)); this.offset += gap.length) {
      startsLine ||= gap.includes('\n');
    }
    return startsLine;
  }

  /** A rule puts a colon right after its value, as in `= 2001:db8::: Count`, so take the longest valid address. */
  private ipv6Address(): string | undefined {
    const run = this.match(IPV6_CHARACTERS) ?? '';
    for (let length = run.length; length >= 2; length--) {
      const endsWord = !/[\w.]/.test(this.source.text.charAt(this.offset + length));
      if (endsWord && isIPv6(run.slice(0, length))) return run.slice(0, length);
    }
    return undefined;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.source.text) ? this.source.text.slice(this.offset, pattern.lastIndex) : undefined;
  }

  private take(kind: Token['kind'], text: string, startsLine: boolean): Token {
    const { source, offset } = this;
    this.offset += text.length;
    return { kind, text, key: text.toLowerCase(), source, offset, length: text.length, startsLine };
  }
}

const LONGEST_QUOTE = 60;

/** A token as a message shows it. */
export function quote({ kind, text }: Token): string {
  if (kind === 'end') return 'the end of the file';
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return kind === 'string' || kind === 'character' ? shown : `"${shown}"`;
}

/** The place just behind a token, where something is missing. */
export function behind({ source, offset, length }: Span): Span {
  return { source, offset: offset + length, length: 1 };
}
