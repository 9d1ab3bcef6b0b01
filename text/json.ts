// A user's JSON file, checked against a schema. Messages quote no value, as a file may hold secrets.
import Ajv, { type DefinedError } from 'ajv';
import { sameButForCase, stepsOf, tagValues, validateInAnyCase } from './json-case';
import { type JsonPlace, locateJson } from './json-syntax';
import { fileLabel, MEBIBYTE, readTextFile } from './read';
import { formatPlace } from './source';
import { closest } from './suggest';
import { UserError } from './user-error';

const MAX_JSON_FILE = 4 * MEBIBYTE;
const MAX_PROBLEMS = 20;

const TYPE_WORDS: Record<string, string> = {
  string: 'text in double quotes',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};
const BOUND_WORDS = { '<=': 'at most', '>=': 'at least', '<': 'below', '>': 'above' };

interface Problem {
  readonly path: readonly string[];
  readonly message: string;
}

// Checking a schema itself would take longer than all the rest, and ours are fixed.
const ajv = new Ajv({
  allErrors: true,
  verbose: true,
  useDefaults: true,
  discriminator: true,
  strict: false,
  validateSchema: false,
  addUsedSchema: false,
});

/**
 * Reads JSON from a file or `-`, and fills in the schema's defaults. Keys and fixed words may be in any letter case.
 * The schema is draft-07; tell the branches of a
 * `oneOf` apart with `discriminator` or `if`. A `description` is shown as the fix where its `pattern`, `anyOf`, `oneOf`
 * or `not` fails.
 */
export function readJsonFile<T>(path: string, schema: object): T {
  return parseJson<T>(readTextFile(path, MAX_JSON_FILE), fileLabel(path), schema);
}

/** Like `readJsonFile`, for text that is already at hand. */
export function parseJson<T>(text: string, name: string, schema: object): T {
  const source = { name, text };
  const root = locateJson(source);
  const validate = ajv.compile<T>(schema);
  const value = validateInAnyCase(JSON.parse(text), validate);
  if (value !== undefined) return value;

  const lines = withoutEchoes(validate.errors as DefinedError[])
    .map(describe)
    .map(({ path, message }) => ({ offset: offsetOf(root, path), message }))
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, message }) => `${formatPlace({ source, offset, length: 1 })}: error: ${message}`);
  const distinct = [...new Set(lines)];
  const more = distinct.length > MAX_PROBLEMS ? [`and ${distinct.length - MAX_PROBLEMS} more`] : [];
  throw new UserError([...distinct.slice(0, MAX_PROBLEMS), ...more].join('\n'));
}

/** Ajv reports a failed choice and then each branch's failure too. The choice's own description says it better. */
function withoutEchoes(errors: DefinedError[]): DefinedError[] {
  const kept: DefinedError[] = [];
  for (const error of errors) {
    if (error.keyword === 'if') continue;
    if (isChoice(error)) {
      const isBranchError = (other?: DefinedError) =>
        other && `${other.instancePath}/`.startsWith(`${error.instancePath}/`);
      if (!descriptionOf(error) && isBranchError(kept.at(-1))) continue;
      while (kept.at(-1)?.schemaPath.startsWith(`${error.schemaPath}/`)) kept.pop();
    }
    kept.push(error);
  }
  return kept;
}

function isChoice({ keyword }: DefinedError): boolean {
  return keyword === 'anyOf' || keyword === 'oneOf';
}

function descriptionOf({ parentSchema }: DefinedError): string | undefined {
  return parentSchema?.description as string | undefined;
}

function describe(error: DefinedError): Problem {
  const path = stepsOf(error.instancePath);
  if (error.keyword === 'additionalProperties') {
    const key = error.params.additionalProperty;
    const known = Object.keys((error.parentSchema?.properties ?? {}) as object);
    const meant = closest(key, known);
    const fix = meant ? `did you mean "${meant}"?` : `the keys here are ${known.join(', ')}`;
    return { path: [...path, key], message: `${subject([...path, key])} is not a known key: ${fix}` };
  }
  if (error.keyword === 'discriminator') {
    const { tag } = error.params;
    return { path: [...path, tag], message: `${subject([...path, tag])} must be ${oneOf(tagValues(error, tag))}` };
  }
  return { path, message: `${subject(path)} ${complaint(error)}` };
}

function complaint(error: DefinedError): string {
  switch (error.keyword) {
    case 'required':
      return `lacks the key "${error.params.missingProperty}": add it`;
    case 'type': {
      const types = String(error.params.type).split(',');
      return `must be ${types.map((type) => TYPE_WORDS[type] ?? type).join(' or ')}`;
    }
    case 'enum':
      return `must be ${oneOf(error.params.allowedValues)}`;
    case 'const':
      return `must be ${oneOf([error.params.allowedValue])}`;
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      return `must be ${BOUND_WORDS[error.params.comparison]} ${error.params.limit}`;
    case 'false schema':
      return 'does not belong here: remove it';
    default: {
      const description = isChoice(error) || ['pattern', 'not'].includes(error.keyword) ? descriptionOf(error) : '';
      return description ? `is not valid: ${description}` : (error.message ?? 'is not valid').replace('NOT', 'not');
    }
  }
}

function oneOf(values: readonly unknown[]): string {
  return `${values.length > 1 ? 'one of ' : ''}${values.map((value) => JSON.stringify(value)).join(', ')}`;
}

/** Such as `"users[0].name"`. */
function subject(path: readonly string[]): string {
  const steps = path.map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${step}`));
  return path.length === 0 ? 'the file' : `"${steps.join('').replace(/^\./, '')}"`;
}

function offsetOf(root: JsonPlace, path: readonly string[]): number {
  const member = ({ members, offset }: JsonPlace, step: string) =>
    members?.get(members.has(step) ? step : (sameButForCase(step, members.keys()) ?? step)) ?? { offset };
  return path.reduce(member, root).offset;
}
