// The tokens of a file, with each INCLUDE replaced by the tokens of the file that it names.
import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { MAX_TEXT_FILE, MEBIBYTE, readTextFile } from '../../text/read';
import type { Source } from '../../text/source';
import { causeOf, UserError } from '../../text/user-error';
import { type Problems, Refusal } from './problems';
import { Scanner, type Token } from './scanner';

const MAX_INCLUDE_DEPTH = 16;
const MAX_INCLUDES = 1000;

export function tokensWithIncludes(source: Source, problems: Problems): () => Token {
  const open = [new Scanner(source)];
  let includes = 0;
  let size = source.text.length;

  function include(name: Token): void {
    const written = name.text.replace(/^"(.*)"$/, '$1');
    if (written === '') return problems.error(name, 'INCLUDE names no file', 'write INCLUDE "file";');
    const path = isAbsolute(written) ? written : join(dirname(name.source.name), written);
    if (open.some((scanner) => resolve(scanner.source.name) === resolve(path))) {
      return problems.error(name, `${path} includes itself`, 'remove this INCLUDE');
    }
    if (open.length > MAX_INCLUDE_DEPTH) {
      throw new Refusal(name, `INCLUDE is nested deeper than the limit of ${MAX_INCLUDE_DEPTH}`, 'nest fewer files');
    }
    if (++includes > MAX_INCLUDES) {
      throw new Refusal(name, `this passes the limit of ${MAX_INCLUDES} INCLUDEs`, 'join some of the files');
    }
    const text = read(name, path);
    size += text.length;
    if (size > MAX_TEXT_FILE) {
      throw new Refusal(name, `the files together pass the limit of ${MAX_TEXT_FILE / MEBIBYTE} MiB`, 'include less');
    }
    open.push(new Scanner({ name: path, text }));
  }

  function read(name: Token, path: string): string {
    try {
      // A pipe or a terminal would keep us waiting.
      if (!statSync(path).isFile()) throw new UserError(`cannot read ${path}: it is not a plain file`);
      return readTextFile(resolve(path));
    } catch (error) {
      const message = error instanceof UserError ? error.message : `cannot read ${path}: ${causeOf(error)}`;
      problems.error(name, message, "give a text file, by its path from this file's folder");
      return '';
    }
  }

  return () => {
    for (;;) {
      const scanner = open[open.length - 1];
      const token = scanner.next();
      // The semicolon after an INCLUDE comes out as an empty statement, which both languages allow.
      if (token.key === 'include') include(scanner.nextFileName());
      else if (token.kind === 'end' && open.length > 1) open.pop();
      else return token;
    }
  };
}
