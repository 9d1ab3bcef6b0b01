import fc from 'fast-check';
import { parseJson } from './json';
import { UserError } from './user-error';

const schema = {
  type: 'object',
  required: ['name'],
  additionalProperties: false,
  properties: {
    name: { type: 'string' },
    port: { type: 'integer', maximum: 65535, default: 161 },
    key: { type: 'string', pattern: '^[0-9a-f]+$', description: 'give the key in hex' },
    users: { type: 'array', items: { type: 'object', properties: { auth: { enum: ['sha', 'md5'] } } } },
  },
};
const parse = (text) => parseJson(text, 'a.json', schema);

test('defaults are filled in', () => {
  expect(parse('{"name": "x"}')).toEqual({ name: 'x', port: 161 });
});

test('keys and fixed words may be in any letter case, also where a default or a choice hangs on them', () => {
  expect(parse('{"NAME": "Xy", "Port": 1, "Users": [{"auth": "SHA"}]}')).toEqual({
    name: 'Xy',
    port: 1,
    users: [{ auth: 'sha' }],
  });
  const branch = (kind, key) => ({ required: ['kind', key], properties: { kind: { const: kind }, [key]: {} } });
  const choice = {
    type: 'object',
    discriminator: { propertyName: 'kind' },
    oneOf: [branch('a', 'x'), branch('b', 'y')],
  };
  expect(parseJson('{"Kind": "B", "Y": {"Own": 1}}', 'a.json', choice)).toEqual({ kind: 'b', y: { Own: 1 } });
});

test.each([
  ['', '1:1: error: the file is empty'],
  ['{\n  "name": "x",\n}', '2:14: error: JSON takes no comma before }'],
  ['{\n  "name": "x"\n  "port": 1\n}', '3:3: error: expected a comma or }'],
  ['{ // why\n}', '1:3: error: JSON has no comments'],
  ["{'name': 1}", '1:2: error: JSON takes straight double quotes'],
  ['{name: 1}', '1:2: error: expected a key in double quotes'],
  ['{"name": "C:\\dir"}', '1:13: error: this is no escape that JSON knows'],
  ['{"name": "x\n}', '1:10: error: this string does not end on its line'],
  ['{"name": "x", "name": "y"}', '1:15: error: the key "name" is given twice'],
  ['{"name": [1,\n', '1:13: error: the file ends where a value'],
  ['['.repeat(100_000), '1:66: error: this is nested deeper than the limit of 64'],
])('a syntax error is placed (%#)', (text, message) => {
  expect(() => parse(text)).toThrow(`a.json:${message}`);
});

test('all schema errors are given, each with its key, place and fix, and no value', () => {
  const text = '{\n "nam": "x",\n "port": 70000,\n "key": "s3cret",\n "users": [{}, {"auth": "des"}]\n}';
  const lines = [
    'a.json:1:1: error: the file lacks the key "name": add it',
    'a.json:2:2: error: "nam" is not a known key: did you mean "name"?',
    'a.json:3:2: error: "port" must be at most 65535',
    'a.json:4:2: error: "key" is not valid: give the key in hex',
    'a.json:5:17: error: "users[1].auth" must be one of "sha", "md5"',
  ];
  expect(() => parse(text)).toThrow(new UserError(lines.join('\n')));
});

test('damaged JSON is read as JSON.parse reads it, or refused with a place', () => {
  const anything = {};
  const damage = fc.tuple(fc.json(), fc.nat(), fc.constantFrom('', ...'{}[],:"\\ \t\n0-.eux'));
  const property = fc.property(damage, ([json, place, character]) => {
    const text = json.slice(0, place % json.length) + character + json.slice((place % json.length) + 1);
    let expected;
    try {
      expected = JSON.parse(text);
    } catch {
      return expect(() => parseJson(text, 'a.json', anything)).toThrow(/^a\.json:\d+:\d+: error: /);
    }
    expect(parseJson(text, 'a.json', anything)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
