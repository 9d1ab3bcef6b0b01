// Making a failing trial as small as it can be while it still fails.
import { type Mismatch, mismatchOf } from '../../outcomes';

export interface Failure<Trial> {
  readonly trial: Trial;
  readonly mismatch: Mismatch;
}

/** On a slow wire, a larger example now is worth more than the smallest in an hour. */
const PATIENCE_MS = 40_000;

/** The start and length of each stretch worth leaving out of a list: the halves first, then ever shorter ones. */
export function* stretches(length: number): Generator<[number, number]> {
  for (let size = Math.ceil(length / 2); size > 0; size = size > 3 ? Math.ceil(size / 2) : size - 1) {
    // Short stretches are tried at every place, as items that need each other lie side by side.
    for (let start = 0; start + size <= length; start += size > 3 ? size : 1) yield [start, size];
  }
}

/** Takes the first simpler trial that still fails, again and again. `simpler` must not lead in a circle. */
export async function shrink<Trial>(
  failure: Failure<Trial>,
  simpler: (trial: Trial) => Iterable<Trial>,
  attempt: (trial: Trial) => Promise<void>,
): Promise<Failure<Trial>> {
  const deadline = performance.now() + PATIENCE_MS;
  const nextAfter = async ({ trial: larger }: Failure<Trial>) => {
    for (const trial of simpler(larger)) {
      if (performance.now() > deadline) break;
      const mismatch = await mismatchOf(attempt(trial));
      if (mismatch) return { trial, mismatch };
    }
    return undefined;
  };
  for (let next; (next = await nextAfter(failure));) failure = next;
  return failure;
}
