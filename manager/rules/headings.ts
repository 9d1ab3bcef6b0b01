// The statements that are about a rule set as a whole: SET, RULES, FORMAT and STATISTICS.
import { parse } from 'node:path';
import { MAX_RULE_SET, type Rule } from '../../mib/rule';
import type { Source } from '../../text/source';
import { didYouMean } from '../../text/suggest';
import type { Cursor } from './cursor';
import { Mistake, type Problems } from './problems';
import type { FormatItem, RuleFile } from './rule-file';
import { behind, quote, type Token } from './scanner';
import { formatAttributes } from './vocabulary';

const KEYWORDS = ['set', 'rules', 'format', 'statistics'];
const MAX_FORMAT_ITEMS = 256;

export class Headings {
  private set?: Token;
  private format?: FormatItem[];

  constructor(
    private readonly cursor: Cursor,
    private readonly problems: Problems,
  ) {}

  get setNumber(): number | undefined {
    return this.set && /^\d+$/.test(this.set.text) ? Number(this.set.text) : undefined;
  }

  /** Before a colon, the same words are labels. */
  get isNext(): boolean {
    return KEYWORDS.includes(this.cursor.peek().key) && !this.cursor.sees(':', 1);
  }

  /** RULES only marks where the rules begin. STATISTICS asks NeMaC for counters that the MIB does not have. */
  read(): void {
    const keyword = this.cursor.take();
    if (keyword.key === 'set') this.readSet(keyword);
    if (keyword.key === 'format') this.readFormat(keyword);
  }

  fileOf(source: Source, rules: Rule[]): RuleFile {
    const { set, setNumber, format } = this;
    return {
      name: set && setNumber === undefined ? unquoted(set) : parse(source.name).name,
      ...(setNumber !== undefined && { setNumber }),
      rules,
      ...(format && { format }),
    };
  }

  private readSet(keyword: Token): void {
    const { cursor, problems } = this;
    if (cursor.peek().startsLine || !['word', 'string'].includes(cursor.peek().kind)) {
      return problems.error(behind(keyword), "SET lacks the rule set's number or name", 'write it like SET 2');
    }
    if (this.set) problems.error(keyword, 'this is a second SET, and a file holds one rule set', 'remove one');
    this.set = cursor.take();
    const number = this.setNumber;
    if (number !== undefined && (number < 1 || number > MAX_RULE_SET)) {
      problems.error(this.set, `there is no rule set ${quote(this.set)}`, `give a number from 2 to ${MAX_RULE_SET}`);
    }
  }

  private readFormat(keyword: Token): void {
    const { cursor, problems } = this;
    if (this.format) problems.error(keyword, 'this is a second FORMAT', 'remove one');
    const format: FormatItem[] = (this.format = []);
    const atNextStatement = () => cursor.atEnd || this.isNext || cursor.sees('&', 1) || cursor.sees(':', 1);
    while (!cursor.sees(';') && !atNextStatement()) {
      if (format.length >= MAX_FORMAT_ITEMS) {
        throw new Mistake(cursor.peek(), `FORMAT passes the limit of ${MAX_FORMAT_ITEMS} items`, 'list fewer');
      }
      const item = problems.attempt(() => formatItem(cursor.take()));
      if (item) format.push(item);
    }
    if (!cursor.sees(';')) problems.warn(behind(cursor.previous), 'the FORMAT statement lacks its ";"', 'add ";"');
    if (format.every((item) => typeof item !== 'string')) {
      problems.error(keyword, 'FORMAT lists no attribute', 'list some, such as ToOctets FromOctets');
    }
  }
}

function unquoted({ kind, text }: Token): string {
  return kind === 'string' ? text.slice(1, -1) : text;
}

function formatItem(token: Token): FormatItem {
  if (token.kind === 'string') return { separator: unquoted(token).replaceAll('\\t', '\t') };
  const name = formatAttributes.find(token.text);
  if (name) return name;
  if (token.text === '"') throw new Mistake(token, 'this separator does not end on its line', 'add the closing "');
  const fix = didYouMean(token.text, formatAttributes.spellings, 'list attributes, and separators in double quotes');
  throw new Mistake(token, `${quote(token)} is not a flow attribute`, fix);
}
