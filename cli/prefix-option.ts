import { InvalidArgumentError, Option } from 'commander';
import type { Prefixes } from '../analysis/groups';

const USUAL: Prefixes = { ipv4: 24, ipv6: 48 };

function prefixes(text: string): Prefixes {
  const [, ipv4, ipv6 = USUAL.ipv6] = /^\/?(\d+)(?:,\/?(\d+))?$/.exec(text) ?? [];
  if (Number(ipv4) <= 32 && Number(ipv6) <= 128) return { ipv4: Number(ipv4), ipv6: Number(ipv6) };
  throw new InvalidArgumentError('Give a length up to 32 for IPv4, and maybe one up to 128 for IPv6, such as 16,32.');
}

/** What a network is, for the commands that group by it. */
export function prefixOption(): Option {
  return new Option('--prefix <v4,v6>', 'the prefix lengths of a network')
    .argParser(prefixes)
    .default(USUAL, `${USUAL.ipv4},${USUAL.ipv6}`);
}
