/** Far above what a table shows. */
const MOST_KEYS = 20_000;

/**
 * The heaviest of any number of keys, in bounded memory (Misra and Gries). Up to MOST_KEYS it is exact. Beyond that,
 * keys can change places only if they are within a ten-thousandth of the total weight of each other.
 */
export class Ranking {
  /** Each key's place among the weights. */
  private places = new Map<string, number>();
  private weights: number[] = [];
  private pruned = false;

  add(key: string, weight: number): void {
    if (weight === 0) return;
    const place = this.places.get(key);
    if (place === undefined) this.places.set(key, this.weights.push(weight) - 1);
    else this.weights[place] += weight;
    if (this.places.size > MOST_KEYS) this.prune();
  }

  private prune(): void {
    const { places, weights } = this;
    const median = new Float64Array(weights).sort()[MOST_KEYS / 2];
    this.places = new Map();
    this.weights = [];
    this.pruned = true;
    for (const [key, place] of places) if (weights[place] > median) this.add(key, weights[place] - median);
  }

  /** Whether there have been more keys than this. */
  exceeds(count: number): boolean {
    return this.pruned || this.places.size > count;
  }

  /** Heaviest first. */
  top(count: number): string[] {
    return [...this.places]
      .sort(([a, x], [b, y]) => this.weights[y] - this.weights[x] || (a < b ? -1 : 1))
      .slice(0, count)
      .map(([key]) => key);
  }
}
