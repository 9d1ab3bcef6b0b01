/** Far above what a table shows. */
const MOST_KEYS = 20_000;

/**
 * The heaviest of any number of keys, in bounded memory (Misra and Gries). Up to MOST_KEYS it is exact. Beyond that,
 * keys can change places only if they are within a ten-thousandth of the total weight of each other.
 */
export class Ranking {
  private readonly weights = new Map<string, { weight: number }>();
  private pruned = false;

  add(key: string, weight: number): void {
    if (weight === 0) return;
    const known = this.weights.get(key);
    if (known) known.weight += weight;
    else this.weights.set(key, { weight });
    if (this.weights.size <= MOST_KEYS) return;
    this.pruned = true;
    const weights = new Float64Array(this.weights.size);
    let i = 0;
    for (const entry of this.weights.values()) weights[i++] = entry.weight;
    const median = weights.sort()[MOST_KEYS / 2];
    this.weights.forEach((entry, each) => (entry.weight -= median) <= 0 && this.weights.delete(each));
  }

  /** Whether there have been more keys than this. */
  exceeds(count: number): boolean {
    return this.pruned || this.weights.size > count;
  }

  /** Heaviest first. */
  top(count: number): string[] {
    return [...this.weights]
      .sort(([a, x], [b, y]) => y.weight - x.weight || (a < b ? -1 : 1))
      .slice(0, count)
      .map(([key]) => key);
  }
}
