import type { Patch } from '../patch';
import type { Variant } from '../variant';

/** The reference meter with one mistake. */
export interface Fault extends Variant {
  readonly mistake: string;
  /**
   * Cases that must each catch it, as `--run` takes them. The first is the one whose message names the cause best, and
   * is the one that CI runs.
   */
  readonly caughtBy: readonly string[];
}

/** @param caughtBy With spaces between. One without an area is in the area of the one before it, or of the fault. */
export function fault(id: string, mistake: string, caughtBy: string, ...patches: Patch[]): Fault {
  let [area] = id.split('/');
  const inFull = (pattern: string) => {
    if (!pattern.includes('/')) return `${area}/${pattern}`;
    [area] = pattern.split('/');
    return pattern;
  };
  return { id: `wrong/${id}`, mistake, caughtBy: caughtBy.trim().split(/\s+/).map(inFull), patches };
}
