import type { Random } from '../random';

/** Draws an index with a chance in proportion to its weight, in constant time (Walker's alias method). */
export class WeightedChoice {
  /** Each index has an equal column. It keeps this part of it, and its alias has the rest. */
  private readonly kept: Float64Array;
  private readonly alias: Int32Array;

  constructor(weights: ArrayLike<number>) {
    const kept = Float64Array.from(weights);
    const mean = kept.reduce((sum, weight) => sum + weight) / kept.length;
    const alias = new Int32Array(kept.length);
    const under: number[] = [];
    const over: number[] = [];
    for (let i = 0; i < kept.length; i++) {
      kept[i] /= mean;
      alias[i] = i;
      (kept[i] < 1 ? under : over).push(i);
    }
    while (under.length > 0 && over.length > 0) {
      const [short, tall] = [under.pop()!, over.pop()!];
      alias[short] = tall;
      kept[tall] -= 1 - kept[short];
      (kept[tall] < 1 ? under : over).push(tall);
    }
    this.kept = kept;
    this.alias = alias;
  }

  draw(random: Random): number {
    const column = random.below(this.kept.length);
    return random.fraction() < this.kept[column] ? column : this.alias[column];
  }
}
