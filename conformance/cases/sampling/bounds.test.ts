import { samplingBounds } from './bounds';

/** The exact binomial chance that sampling one in `rate` gives a count within the bounds, or outside them. */
function chanceOf(side, [least, most], packets, rate) {
  let sum = 0;
  for (let count = 0, log = packets * Math.log(1 - 1 / rate); count <= packets; count++) {
    if ((count >= least && count <= most) === (side === 'within')) sum += Math.exp(log);
    log += Math.log((packets - count) / (count + 1) / (rate - 1));
  }
  return sum;
}

test.each([
  [10_000, 20],
  [4000, 2],
  [3000, 3],
  [1000, 4],
])('a right meter stays within the bounds for %d packets at one in %d', (packets, rate) => {
  expect(chanceOf('outside', samplingBounds(packets, rate), packets, rate)).toBeLessThan(1e-8);
});

test('a meter that takes one in 3 for one in 2 does not', () => {
  expect(chanceOf('within', samplingBounds(4000, 2), 4000, 3)).toBeLessThan(1e-8);
});
