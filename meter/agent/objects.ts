import { compareOids, type Oid, startsWith } from '../../mib/oid';
import type { View } from './view';

/** The views of all objects, in the order of their OIDs. */
export class Objects {
  readonly views: readonly View[];

  constructor(views: readonly View[]) {
    this.views = views.toSorted((a, b) => compareOids(a.object.oid, b.object.oid));
  }

  /** The place of the view that the OID lies in, or else of the first after it; and the index within that view. */
  locate(oid: Oid): { place: number; index: Oid | undefined } {
    let low = 0;
    for (let high = this.views.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareOids(this.views[middle].object.oid, oid) <= 0) low = middle + 1;
      else high = middle;
    }
    const prefix = low > 0 ? this.views[low - 1].object.oid : undefined;
    if (prefix && startsWith(oid, prefix)) return { place: low - 1, index: oid.slice(prefix.length) };
    return { place: low, index: undefined };
  }
}
