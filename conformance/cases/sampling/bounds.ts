/** A right meter falls outside the bounds less often than this, which leaves room for many counts in a run. */
const CHANCE = 1e-8;

/**
 * The counts that sampling one in `rate` can give, by Bernstein's inequality. They are those for taking each packet
 * by itself; a meter that takes one from every N strays less.
 */
export function samplingBounds(packets: number, rate: number): [least: number, most: number] {
  const mean = packets / rate;
  const variance = mean * (1 - 1 / rate);
  const log = Math.log(2 / CHANCE);
  const margin = log / 3 + Math.sqrt((log / 3) ** 2 + 2 * log * variance);
  return [Math.floor(mean - margin), Math.ceil(mean + margin)];
}
