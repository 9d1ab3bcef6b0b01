// Finds where things stand in JSON text. JSON.parse gives no place for a value, and often none for an error.
import { formatPlace, type Source } from './source';
import { UserError } from './user-error';

const MAX_DEPTH = 64;

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?![\w.])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** Where a value starts (for a member of an object, its key), and where its own members do. */
export interface JsonPlace {
  readonly offset: number;
  readonly members?: Map<string, JsonPlace>;
}

/** Throws a UserError at the first flaw. Messages quote no value, as a file may hold secrets. */
export function locateJson(source: Source): JsonPlace {
  const { text } = source;
  let offset = 0;

  function fail(message: string, at = offset): never {
    throw new UserError(`${formatPlace({ source, offset: at, length: 1 })}: error: ${message}`);
  }

  function expected(what: string): never {
    if (offset >= text.length) fail(`the file ends where ${what} should be`, text.trimEnd().length);
    if ('/#'.includes(text[offset])) fail('JSON has no comments: remove this one');
    if ("'“”‘’".includes(text[offset])) fail('JSON takes straight double quotes: write "');
    fail(`expected ${what}`);
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = offset;
    if (!pattern.test(text)) return false;
    offset = pattern.lastIndex;
    return true;
  }

  function accept(character: string): boolean {
    skip(SPACE);
    if (text[offset] !== character) return false;
    offset++;
    return true;
  }

  function restOfString(): void {
    const start = offset - 1;
    while (text[offset] !== '"') {
      if (offset >= text.length || text[offset] === '\n') fail('this string does not end on its line: add a "', start);
      if (text[offset] < ' ') fail('a string cannot hold a control character: write it as an escape, such as \\t');
      if (text[offset] !== '\\') offset++;
      else if (!skip(ESCAPE)) fail('this is no escape that JSON knows: write a backslash as \\\\');
    }
    offset++;
  }

  function key(earlier: Map<string, JsonPlace>): string {
    const start = offset;
    if (!accept('"')) expected('a key in double quotes');
    restOfString();
    const name = JSON.parse(text.slice(start, offset)) as string;
    if (earlier.has(name)) fail(`the key "${name}" is given twice: remove one`, start);
    if (!accept(':')) expected('a colon after the key');
    return name;
  }

  function members(closer: '}' | ']', depth: number): Map<string, JsonPlace> {
    if (depth > MAX_DEPTH) fail(`this is nested deeper than the limit of ${MAX_DEPTH}`);
    const found = new Map<string, JsonPlace>();
    if (accept(closer)) return found;
    for (;;) {
      const start = offset;
      const name = closer === '}' ? key(found) : String(found.size);
      found.set(name, value(start, depth));
      if (accept(closer)) return found;
      if (!accept(',')) expected(`a comma or ${closer}`);
      const comma = offset - 1;
      if (accept(closer)) fail(`JSON takes no comma before ${closer}: remove it`, comma);
    }
  }

  function value(start: number, depth: number): JsonPlace {
    if (accept('{')) return { offset: start, members: members('}', depth + 1) };
    if (accept('[')) return { offset: start, members: members(']', depth + 1) };
    if (accept('"')) restOfString();
    else if (!skip(LITERAL)) expected('a value (text goes in double quotes)');
    return { offset: start };
  }

  skip(SPACE);
  if (offset === text.length) fail('the file is empty: it should hold JSON', 0);
  const root = value(offset, 0);
  skip(SPACE);
  if (offset < text.length) expected('the end of the file: check the brackets before this');
  return root;
}
