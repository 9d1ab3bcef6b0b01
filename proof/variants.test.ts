import { Linter } from 'eslint';
import globals from 'globals';
import { suite } from '../conformance/cases/suite';
import { selectCases } from '../conformance/runner/select';
import { inFile } from './patch';
import { rightMeters } from './right/meters';
import { patchedModules } from './variant';
import { casesFor } from './wrong/catch';
import { faults } from './wrong/faults';

const variants = [...faults, ...rightMeters];

function complaints(items, check) {
  return items.flatMap((item) => {
    try {
      check(item);
      return [];
    } catch (error) {
      return [error.message];
    }
  });
}

test('every patch still fits the source of the meter', () => {
  const linter = new Linter();
  const config = { languageOptions: { sourceType: 'commonjs', globals: globals.node }, rules: { 'no-undef': 'error' } };
  const check = (variant) => {
    for (const [path, code] of Object.entries(patchedModules(variant))) {
      const [first] = linter.verify(code, config);
      if (first) throw new Error(`${variant.id} no longer fits ${path}: ${first.message} Mend its patch in proof/.`);
    }
  };

  expect(complaints(variants, check)).toEqual([]);
}, 300_000);

test('every meter has an id of its own, and differs from the reference', () => {
  const ids = variants.map(({ id }) => id);
  expect(ids.filter((id, i) => ids.indexOf(id) !== i)).toEqual([]);
  expect(variants.filter(({ patches, options }) => patches.length === 0 && !options)).toEqual([]);
});

test('every case that a meter names is in the suite', () => {
  expect(complaints(faults, casesFor)).toEqual([]);
  expect(complaints(rightMeters, ({ touches }) => selectCases(suite, touches))).toEqual([]);
});

describe('a patch', () => {
  const file = inFile('any.ts');

  test('finds its place however the code is wrapped', () => {
    expect(file.replace('f(a, b)', 'g()').apply('x = f(\n  a,\n  b,\n);')).toBe('x = g();');
  });

  test('refuses a place that is gone, or stands twice', () => {
    expect(() => file.remove('a++;').apply('b++;')).toThrow('does 0 times');
    expect(() => file.remove('a++;').apply('a++; a++;')).toThrow('does 2 times');
    expect(() => file.wrap('A.gone', '() => 0').apply('class A {\n  here() {}\n}')).toThrow('A.gone is not declared');
  });

  test('wraps a method with its own this', () => {
    const source = file
      .wrap('A.add', '(b) => this.a * original(b)')
      .apply('class A {\n  a = 2;\n  add(b) { return this.a + b; }\n}');
    expect(new Function(`${source} return new A().add(3);`)()).toBe(10);
  });
});
