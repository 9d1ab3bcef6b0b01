import type { Counter } from '../../manager/flow-data/read-record';

const WRAP_32 = 2 ** 32;
const HALF_64 = 2n ** 63n;

/**
 * How far a counter has moved; undefined if it has gone back.
 * @param narrow Whether counters are known to have 32 bits, so that any fall is a wrap (RFC 2123 section 4.2). Others
 * may still come from a 32-bit meter, but have wrapped only if that is the shorter way round.
 */
export function advance(before: Counter, now: Counter, narrow: boolean): number | undefined {
  if (typeof before === 'number' && typeof now === 'number') {
    if (now >= before) return now - before;
    const wrapped = now + WRAP_32 - before;
    return before < WRAP_32 && (narrow || wrapped < WRAP_32 / 2) ? wrapped : undefined;
  }
  const moved = BigInt.asUintN(64, BigInt(now) - BigInt(before));
  return now >= before || moved < HALF_64 ? Number(moved) : undefined;
}
