// The modules that `--cases` names.
import { access } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { causeOf, UserError } from '../../text/user-error';
import type { Case } from '../case';

// The compiler would turn a plain import() into require(), which loads no ES module before Node 20.19.
// eslint-disable-next-line @typescript-eslint/no-implied-eval
const importModule = new Function('url', 'return import(url)') as (url: string) => Promise<Record<string, unknown>>;

function isCase(value: unknown): value is Case {
  const { run, needs } = (value ?? {}) as Partial<Case>;
  return typeof run === 'function' && Array.isArray(needs);
}

async function casesIn(path: string): Promise<Case[]> {
  const exported = await access(path)
    .then(() => importModule(pathToFileURL(path).href))
    .catch((error: unknown) => {
      throw new UserError(`cannot load ${path}: ${causeOf(error)}`);
    });
  // What a CommonJS module exports is within `default`.
  const values = [...Object.values(exported), ...Object.values<unknown>({ ...(exported.default as object) })];
  const cases = values.flat().filter(isCase);
  if (cases.length === 0) throw new UserError(`${path} exports no case: export what defineCase returns, or an array`);
  return cases;
}

/** Every case that the modules export, alone or in arrays. */
export async function loadOwnCases(paths: readonly string[]): Promise<Case[]> {
  return [...new Set((await Promise.all(paths.map(casesIn))).flat())];
}
