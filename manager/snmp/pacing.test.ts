import fc from 'fast-check';
import { Pacing } from './pacing';

const waitsOf = ({ timeout, retries, backoff }) =>
  Array.from({ length: retries + 1 }, (_, i) => timeout * backoff ** i);

function after(answers: [elapsedMs: number, repeated: boolean][]) {
  const pacing = new Pacing();
  for (const [elapsed, repeated] of answers) pacing.answered(elapsed, repeated);
  return pacing;
}

test('whatever came before, a request is tried six times or more, for about as long as the patience', () => {
  const answers = fc.array(fc.tuple(fc.integer({ min: 0, max: 8000 }), fc.boolean()));
  const property = fc.property(answers, fc.integer({ min: 2400, max: 600_000 }), (history, patience) => {
    const waits = waitsOf(after(history).schedule(patience));
    const share = waits.reduce((sum, wait) => sum + wait) / patience;
    expect(waits.length).toBeGreaterThanOrEqual(6);
    expect(share).toBeGreaterThan(0.7);
    expect(share).toBeLessThan(1.4);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a link slower than the first guess is learned, so that its requests go once', () => {
  expect(after([[900, true]]).schedule(8000).timeout).toBeGreaterThanOrEqual(900);
});

test('after a loss on a quick link, the next try comes soon', () => {
  const pacing = after([...Array(20).fill([2, false]), [402, true]]);
  expect(pacing.schedule(8000).timeout).toBe(25);
});

test('a patience shorter than the first wait is one try', () => {
  expect(waitsOf(after([]).schedule(20))).toEqual([20]);
});
