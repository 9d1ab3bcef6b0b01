// One of several parts of a run, for the machines of a CI matrix.
import { createHash } from 'node:crypto';
import { UserError } from '../../text/user-error';
import type { Case } from '../case';
import type { Shard } from '../report/report';

const MOST_SHARDS = 1000;

/** Deals the cases out in turn, so that each part gets its share of the slow areas. */
export function takeShard(cases: readonly Case[], text: string): { shard: Shard; cases: Case[] } {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count && count <= MOST_SHARDS)) {
    throw new UserError(`"${text}" is no shard: write I/N, such as 2/4, with I from 1 to N and N up to ${MOST_SHARDS}`);
  }
  if (index > cases.length) throw new UserError(`shard ${text} has no case: only ${cases.length} are selected`);
  const ids = cases.map(({ id }) => id).join('\n');
  const selection = createHash('sha256').update(ids).digest('hex').slice(0, 16);
  return { shard: { index, count, selection }, cases: cases.filter((_, position) => position % count === index - 1) };
}
