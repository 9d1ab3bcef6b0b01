// A mutation fuzzer for parsers of octets. It is seeded, and a failure shows the input that caused it.
import { Random } from '../traffic-gen/random';

const runs = Number(process.env.METERKIT_FUZZ_RUNS ?? 2000);

/** Lengths, tags and signs change their meaning at these. */
const EDGES = [0, 1, 2, 4, 0x30, 0x7f, 0x80, 0x81, 0x82, 0x84, 0xfe, 0xff];

export function mutate(sample: Uint8Array, random: Random): Buffer {
  let octets = Buffer.from(sample);
  do {
    const at = random.below(octets.length);
    const end = Math.min(octets.length, at + random.between(1, 8));
    octets = random.pick([
      () => octets.fill(random.below(256), at, Math.min(end, at + 1)),
      () => octets.fill(random.pick(EDGES), at, Math.min(end, at + 1)),
      () => octets.fill(octets[at] + random.pick([-1, 1]), at, Math.min(end, at + 1)),
      () => octets.fill(octets[at] ^ (1 << random.below(8)), at, Math.min(end, at + 1)),
      () => octets.fill(random.pick(EDGES), at, end),
      () => Buffer.concat([octets.subarray(0, at), octets.subarray(end)]),
      () => Buffer.concat([octets.subarray(0, end), octets.subarray(at)]),
      () => octets.subarray(0, at),
    ])();
  } while (random.chance(0.4));
  return octets;
}

/** Gives `check` each input in turn. It returns a word for what happened, and the words that came up are returned. */
export async function fuzz(make: (random: Random) => Uint8Array, check: (input: Buffer, random: Random) => unknown) {
  const random = new Random(1);
  const outcomes = new Set();
  for (let run = 0; run < runs; run++) {
    const input = Buffer.from(make(random));
    try {
      outcomes.add(await check(input, random));
    } catch (cause) {
      throw new Error(`input ${run} failed: ${input.toString('hex')}`, { cause });
    }
  }
  return [...outcomes].sort();
}
