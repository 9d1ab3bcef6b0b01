import { mutantsOf, sampleOf } from './mutants';
import { wired } from './reach';

const source = 'function f(a, b) { if (a < b && !a) return a + b; return 7; }';
const mutants = mutantsOf('any.ts', source);
const named = (end) => mutants.find(({ name }) => name.endsWith(end));

test('a mutant is the source with one change', () => {
  const code = named('a + b  ->  a - b').patches[0].apply(source);
  expect(new Function(`${code} return f(0, 2);`)()).toBe(-2);
});

test('a mutant keeps its id when other code changes', () => {
  const ids = mutantsOf('any.ts', `const more = 1 + 2;\n${source}`).map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining(mutants.map(({ id }) => id)));
});

test('a larger sample holds the smaller one', () => {
  expect(
    sampleOf(mutants, 5, 1)
      .slice(0, 3)
      .map(({ id }) => id),
  ).toEqual(sampleOf(mutants, 3, 1).map(({ id }) => id));
});

test('wires leave the result alone, and are set off only where a mutant could differ', () => {
  const wires = {
    set: [],
    truth: (wire, is, value) => ((wires.set[wire] ||= Number(Boolean(value) === is)), value),
    left: (wire, value) => (wires.last = value),
    right: (wire, value) => ((wires.set[wire] ||= Number(value === wires.last)), value),
  };
  const f = new Function('wires', `${wired(source, mutants, (one) => mutants.indexOf(one))} return f;`)(wires);
  const isSet = (end) => Boolean(wires.set[mutants.indexOf(named(end))]);

  expect(f(3, 2)).toBe(7);
  expect([isSet('a >= b'), isSet('a <= b'), isSet('a - b'), isSet('!a  ->  false')]).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([f(2, 2), f(0, 2)]).toEqual([7, 2]);
  expect([isSet('a <= b'), isSet('a - b')]).toEqual([true, true]);
});
