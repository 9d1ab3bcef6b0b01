// The DEFINE directive (RFC 2723 section 2.1): takes the directives out of a stream of tokens, and puts their text in.
import { formatPlace } from '../../../text/source';
import { Mistake, type Problems, Refusal } from '../problems';
import { behind, quote, type Token } from '../scanner';
import { checkIdentifier } from './syntax';

const MAX_DEFINE_DEPTH = 32;

/** Counted as they are read, so each use of a DEFINE counts in full. */
const MAX_TOKENS = 1_000_000;

interface Definition {
  readonly name: Token;
  readonly text: readonly Token[];
}

interface Expansion {
  /** The word that is being replaced. */
  readonly use: Token;
  readonly tokens: Iterator<Token, undefined>;
}

export function tokensWithDefines(nextToken: () => Token, problems: Problems): () => Token {
  const definitions = new Map<string, Definition>();
  const open: Expansion[] = [];
  let count = 0;

  function unexpanded(): Token {
    let token: Token | undefined;
    while (open.length > 0 && !(token = open[open.length - 1].tokens.next().value)) open.pop();
    token ??= nextToken();
    if (++count > MAX_TOKENS) {
      const message = `with its DEFINEs put in, the program passes the limit of ${MAX_TOKENS} tokens`;
      throw new Refusal(open[0]?.use ?? token, message, 'make it smaller');
    }
    return token;
  }

  function define(keyword: Token): void {
    const tokens: Token[] = [];
    for (let token = unexpanded(); token.key !== ';'; token = unexpanded()) {
      if (token.kind === 'end') throw new Mistake(keyword, 'this DEFINE never ends', 'put ";" after its text');
      tokens.push(token.key === '\\;' ? { ...token, text: ';', key: ';' } : token);
    }
    const [name, equals] = tokens;
    if (equals?.key !== '=') throw new Mistake(behind(name ?? keyword), 'expected "="', 'write DEFINE name = text;');
    const earlier = definitions.get(checkIdentifier(name).key);
    if (earlier) {
      throw new Mistake(name, `${quote(name)} is already defined at ${formatPlace(earlier.name)}`, 'rename one');
    }
    definitions.set(name.key, { name, text: tokens.slice(2) });
  }

  /** A defined name may also be a field of an address, as in `campus.7.0`. */
  function replacementOf(word: Token): readonly Token[] | undefined {
    const parts = word.text.split(/([.!])/);
    if (parts.length === 1) return definitions.get(word.key)?.text;
    if (!parts.some((part) => definitions.has(part.toLowerCase()))) return undefined;
    return parts.map((text) => ({ ...word, text, key: text.toLowerCase(), startsLine: false }));
  }

  function expand(use: Token, text: readonly Token[]): void {
    if (open.some((outer) => outer.use.key === use.key)) {
      throw new Refusal(use, `${quote(use)} is defined in terms of itself`, 'take it out of its own text');
    }
    if (open.length >= MAX_DEFINE_DEPTH) {
      throw new Refusal(use, `DEFINEs are nested deeper than the limit of ${MAX_DEFINE_DEPTH}`, 'nest fewer');
    }
    open.push({ use, tokens: text.values() });
  }

  return () => {
    for (;;) {
      const token = unexpanded();
      if (token.kind !== 'word') return token;
      const replacement = replacementOf(token);
      if (replacement) expand(token, replacement);
      else if (token.key === 'define') problems.attempt(() => define(token));
      else return token;
    }
  };
}
