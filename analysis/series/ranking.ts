/** Far above what a table shows. */
const MOST_KEYS = 20_000;

/**
 * The heaviest of any number of keys, in bounded memory (Misra and Gries). Up to MOST_KEYS it is exact. Beyond that,
 * keys can change places only if they are within a ten-thousandth of the total weight of each other.
 */
export class Ranking {
  private readonly weights = new Map<string, number>();
  private pruned = false;

  add(key: string, weight: number): void {
    if (weight === 0) return;
    this.weights.set(key, (this.weights.get(key) ?? 0) + weight);
    if (this.weights.size <= MOST_KEYS) return;
    this.pruned = true;
    const median = Float64Array.from(this.weights.values()).sort()[MOST_KEYS / 2];
    for (const [each, value] of this.weights) {
      if (value > median) this.weights.set(each, value - median);
      else this.weights.delete(each);
    }
  }

  /** Whether there have been more keys than this. */
  exceeds(count: number): boolean {
    return this.pruned || this.weights.size > count;
  }

  /** Heaviest first. */
  top(count: number): string[] {
    return [...this.weights]
      .sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1))
      .slice(0, count)
      .map(([key]) => key);
  }
}
