// The files that a report is written to.
import { constants } from 'node:fs';
import { access, mkdir, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { printableJson } from '../../text/escape';
import { causeOf, UserError } from '../../text/user-error';
import { htmlOf } from './html/page';
import { junitOf } from './junit';
import type { Report } from './report';

/** Paths, whose folders are made if need be. `-` is standard output. */
export interface Outputs {
  readonly json?: string;
  readonly junit?: string;
  readonly html?: string;
}

const jsonOf = (report: Report) => `${printableJson(report)}\n`;

const forms = { json: jsonOf, junit: junitOf, html: htmlOf };

function wanted(outputs: Outputs) {
  return (Object.keys(forms) as (keyof Outputs)[]).flatMap((form) => {
    const path = outputs[form];
    return path === undefined ? [] : [{ form, path }];
  });
}

function cannotWrite(path: string): (error: unknown) => never {
  return (error) => {
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  };
}

export function takesStandardOutput(outputs: Outputs): boolean {
  return wanted(outputs).some(({ path }) => path === '-');
}

/** Before the run, so that a slip in a path does not cost one. An earlier report stays until there is a new one. */
export async function prepareOutputs(outputs: Outputs): Promise<void> {
  const all = wanted(outputs);
  for (const { form, path } of all) {
    const rival = all.find((other) => other.form !== form && resolve(other.path) === resolve(path));
    if (rival) throw new UserError(`--${form} and --${rival.form} both name ${path}: give each a file of its own`);
    if (path === '') throw new UserError(`--${form} names no file`);
    if (path === '-') continue;
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory() || path.endsWith('/')) throw new UserError(`cannot write ${path}: it is a folder`);
    if (!existing) await mkdir(dirname(path), { recursive: true }).catch(cannotWrite(path));
    await access(existing ? path : dirname(path), constants.W_OK).catch(cannotWrite(path));
  }
}

export async function writeOutputs(outputs: Outputs, report: Report): Promise<void> {
  for (const { form, path } of wanted(outputs)) {
    if (path === '-') process.stdout.write(forms[form](report));
    else await writeFile(path, forms[form](report)).catch(cannotWrite(path));
  }
}
