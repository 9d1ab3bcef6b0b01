// Keys and fixed words that a user typed in another letter case.
import type { DefinedError, ValidateFunction } from 'ajv';

type Members = Record<string, unknown>;

/** Each round mends one level of nesting at least, and no schema of ours is as deep. */
const MOST_ROUNDS = 16;

export function stepsOf(instancePath: string): string[] {
  const steps = instancePath.split('/').slice(1);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function sameButForCase(word: unknown, among: Iterable<unknown>): string | undefined {
  if (typeof word !== 'string') return undefined;
  const lower = word.toLowerCase();
  return [...among].find((other): other is string => typeof other === 'string' && other.toLowerCase() === lower);
}

/** A key that is there in both spellings stays as it is, and is refused. */
function rename(object: Members, from: string | undefined, to: string | undefined): boolean {
  if (from === undefined || to === undefined || !Object.hasOwn(object, from) || Object.hasOwn(object, to)) return false;
  object[to] = object[from];
  delete object[from];
  return true;
}

function respell(object: Members, key: string, words: readonly unknown[]): boolean {
  const word = sameButForCase(object[key], words);
  if (word === undefined || word === object[key]) return false;
  object[key] = word;
  return true;
}

/** The values of its tag that a `oneOf` with a discriminator knows. */
export function tagValues({ parentSchema }: DefinedError, tag: string): unknown[] {
  const branches = (parentSchema?.oneOf ?? []) as { properties?: Record<string, Members> }[];
  return branches.flatMap(({ properties }) => properties?.[tag].enum ?? properties?.[tag].const ?? []);
}

function mend(root: unknown, error: DefinedError): boolean {
  const steps = stepsOf(error.instancePath);
  const key = error.keyword === 'enum' || error.keyword === 'const' ? steps.pop() : '';
  const found = steps.reduce((value, step) => (value as Members | undefined)?.[step], root);
  if (typeof found !== 'object' || found === null || key === undefined) return false;
  const object = found as Members;
  const supply = (wanted: string) => rename(object, sameButForCase(wanted, Object.keys(object)), wanted);
  switch (error.keyword) {
    case 'additionalProperties': {
      const given = error.params.additionalProperty;
      return rename(
        object,
        given,
        sameButForCase(given, Object.keys((error.parentSchema?.properties ?? {}) as object)),
      );
    }
    case 'required':
      return supply(error.params.missingProperty);
    case 'discriminator':
      return supply(error.params.tag) || respell(object, error.params.tag, tagValues(error, error.params.tag));
    case 'enum':
      return respell(object, key, error.params.allowedValues);
    case 'const':
      return respell(object, key, [error.params.allowedValue]);
    default:
      return false;
  }
}

/**
 * Respells, in place, only what the schema refuses: names that the user chose keep their case.
 * @returns The value with the schema's defaults, or undefined with the causes in `validate.errors`.
 */
export function validateInAnyCase<T>(value: unknown, validate: ValidateFunction<T>): T | undefined {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // A copy takes the defaults, which would stand in the way of a key that is yet to be respelt.
    const copy = structuredClone(value);
    if (validate(copy)) return copy;
    if (!(validate.errors as DefinedError[]).map((error) => mend(value, error)).includes(true)) break;
  }
  return undefined;
}
