import { Random } from './random';

const draws = (random: Random) => Array.from({ length: 8 }, () => random.uint32());

test('a seed and a stream fix the sequence', () => {
  expect(draws(new Random(7, 'a'))).toEqual(draws(new Random(7, 'a')));
  const others = [new Random(7, 'a'), new Random(7, 'b'), new Random(8, 'a'), new Random(7 + 2 ** 32, 'a')];
  expect(new Set(others.flatMap(draws)).size).toBe(32);
});

test('between covers its range evenly', () => {
  const random = new Random(0);
  const counts = [0, 0, 0, 0, 0];
  for (let i = 0; i < 30_000; i++) counts[random.between(1, 3)]++;
  expect(counts.map((count) => Math.round(count / 1000))).toEqual([0, 10, 10, 10, 0]);
});

test('shuffled reaches every order', () => {
  const random = new Random(1);
  expect(new Set(Array.from({ length: 200 }, () => random.shuffled([1, 2, 3]).join())).size).toBe(6);
});
