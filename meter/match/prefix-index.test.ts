import fc from 'fast-check';
import { isPrefixMask, PrefixIndex } from './prefix-index';

// Few distinct words, so that prefixes nest, repeat and touch; the ends of the numbers are among them.
const word = fc
  .tuple(fc.constantFrom(0, 0x0a000000, 0x7fffff00, 0x80000000, 0xffffff00), fc.nat(255))
  .map(([high, low]) => high | low);
const prefix = fc.tuple(word, fc.nat(32)).map(([value, bits]) => {
  const mask = bits === 0 ? 0 : -1 << (32 - bits);
  return { mask, value: value & mask };
});

test('it answers as testing the prefixes in turn would', () => {
  fc.assert(
    fc.property(fc.array(prefix, { maxLength: 40 }), fc.array(word), (unnumbered, others) => {
      const prefixes = unnumbered.map((each, i) => ({ ...each, answer: i + 1 }));
      const index = new PrefixIndex(prefixes);
      const edges = prefixes.flatMap(({ mask, value }) => [value - 1, value, value | ~mask, (value | ~mask) + 1]);
      const words = [...others, ...edges, 0, -1].map((each) => each | 0);
      const inTurn = (each) => prefixes.find(({ mask, value }) => (each & mask) === value)?.answer ?? 0;
      expect(words.map((each) => index.answerFor(each))).toEqual(words.map(inTurn));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a mask with a hole is no prefix', () => {
  expect([0, -1, 0xffffff00 | 0, 1 << 31].map(isPrefixMask)).toEqual([true, true, true, true]);
  expect([1, 0xff00ff00 | 0, 0x7fffffff].map(isPrefixMask)).toEqual([false, false, false]);
});
