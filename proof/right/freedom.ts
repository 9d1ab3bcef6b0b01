import type { Profile } from '../../conformance/probe/profile';
import type { Variant } from '../variant';

/** The reference meter, using a freedom that the RFCs give it. */
export interface RightMeter extends Variant {
  readonly freedom: string;
  /** The cases that the freedom can touch, as `--run` takes them. By default, all. */
  readonly touches?: readonly string[];
  /** Proof that it does differ: what the probe finds, or by case what the result's notes or message must hold. */
  readonly shows?: { readonly profile?: (profile: Profile) => boolean; readonly cases?: Record<string, string> };
}

export function right(id: string, meter: Omit<RightMeter, 'id' | 'patches'> & Partial<Variant>): RightMeter {
  return { patches: [], hasUsers: !meter.touches, ...meter, id: `right/${id}` };
}

/** One meter with all of these freedoms. */
export function mixed(id: string, parts: readonly RightMeter[]): RightMeter {
  return right(id, {
    freedom: `At once: ${parts.map((part) => part.id.replace('right/', '')).join(', ')}`,
    patches: [...new Set(parts.flatMap(({ patches }) => patches))],
    options: parts.reduce((all, { options }) => ({ ...all, ...options }), {}),
  });
}
