// Who sends to whom: the largest senders against the largest receivers, and the rest of each as one.
import type { Keys } from '../groups';
import { OTHER } from '../tags';
import { Ranking } from './ranking';

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** One side of a matrix. */
export class Axis {
  /** In the order of their names, so that neighbours stand together; OTHER is last. */
  readonly keys: readonly string[];
  private readonly places: ReadonlyMap<string, number>;

  constructor(ranking: Ranking, count: number) {
    this.keys = [...ranking.top(count).sort(byName), ...(ranking.exceeds(count) ? [OTHER] : [])];
    this.places = new Map(this.keys.map((key, place) => [key, place]));
  }

  /** Undefined for one that never sent, or never received. */
  placeOf(key: string): number | undefined {
    return this.places.get(key) ?? this.places.get(OTHER);
  }
}

export class MatrixRanking {
  private readonly senders = new Ranking();
  private readonly receivers = new Ranking();

  weigh([source, dest]: Keys, to: number, from: number): void {
    if (source === undefined || dest === undefined) return;
    this.senders.add(source, to);
    this.receivers.add(dest, to);
    this.senders.add(dest, from);
    this.receivers.add(source, from);
  }

  axes(count: number): [senders: Axis, receivers: Axis] {
    return [new Axis(this.senders, count), new Axis(this.receivers, count)];
  }
}
