// `-o FILE`, for the commands that print a result.
import { accessSync, constants, existsSync, openSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { causeOf, UserError } from '../text/user-error';
import { chunksOf, type Lines, writeLines } from '../text/write-lines';

/** Each call adds to what is printed. */
export type Print = (lines: Lines) => Promise<void> | void;

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

function identityOf(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const { dev, ino } = statSync(path);
  return `${dev} ${ino}`;
}

/**
 * A slip in the path shows at once, but a file that is there stays as it is until there is something to print.
 * @param inputs Files that must not be overwritten.
 */
export function printTo(path = '-', inputs: readonly (string | undefined)[] = []): Print {
  if (path === '-') return (lines) => writeLines(process.stdout, lines);
  const identity = identityOf(path);
  if (identity && inputs.some((input) => input && identityOf(input) === identity)) {
    throw new UserError(`${path} is one of the files to read: write to another`);
  }
  if (identity && statSync(path).isDirectory()) throw new UserError(`cannot write ${path}: it is a folder`);
  writing(path, () => accessSync(identity ? path : dirname(path), constants.W_OK));
  let opened: number | undefined;
  return (lines) => {
    const file = (opened ??= writing(path, () => openSync(path, 'w')));
    for (const chunk of chunksOf(lines)) writing(path, () => writeFileSync(file, chunk));
  };
}

/** `--format` if it is given; else the one that the file's extension names; else a table. */
export function formatOf<F extends string>(flags: { format?: F; output?: string }, formats: readonly F[]): F | 'table' {
  const extension = extname(flags.output ?? '').toLowerCase();
  return flags.format ?? formats.find((name) => `.${name}` === extension.replace('jsonl', 'ndjson')) ?? 'table';
}
