// Walks that always end: at the end of the subtree, or with an error when the agent stalls, goes back or never stops.
import { getHeapStatistics } from 'node:v8';
import { nameOid } from '../../mib/names';
import { compareOids, type Oid, startsWith } from '../../mib/oid';
import { UserError } from '../../text/user-error';
import type { Binding } from './binding';
import type { SnmpClient } from './client';
import { isRefusal, ProtocolError } from './errors';

const FIRST_REPETITIONS = 4;
const MOST_CURSORS = 12;

// A response should cross a network in one Ethernet frame (RFC 3416 section 2.3). Loopback has no such bound.
const RESPONSE_OCTETS = 1400;
const LOOPBACK_RESPONSE_OCTETS = 32_000;

/** Of Node's heap limit. */
const MOST_MEMORY = 0.75;

interface Cursor {
  readonly subtree: Oid;
  /** Its place among the subtrees that were asked for. */
  readonly position: number;
  /** It ends after the instances whose index goes on with this number. */
  readonly until: number;
  last: Oid;
  count: number;
  done: boolean;
}

/** Of the numbers that follow a subtree's name. */
export interface RowRange {
  readonly after: number;
  readonly last: number;
}

type Visitor = (binding: Binding, position: number) => void;

/** Whether the binding still lies in the cursor's subtree. */
function advance(cursor: Cursor, binding: Binding, limit: number): boolean {
  if (binding.type === 'endOfMibView') return false;
  const order = compareOids(binding.oid, cursor.last);
  if (order === 0) throw new ProtocolError(`the walk is stuck: the meter repeats ${nameOid(binding.oid)}`);
  if (order < 0) {
    throw new ProtocolError(`the walk goes backwards: ${nameOid(binding.oid)} follows ${nameOid(cursor.last)}`);
  }
  if (!startsWith(binding.oid, cursor.subtree) || binding.oid[cursor.subtree.length] > cursor.until) return false;
  if (++cursor.count > limit) {
    throw new ProtocolError(`the walk does not end: ${nameOid(cursor.subtree)} has over ${limit} instances`);
  }
  cursor.last = binding.oid;
  return true;
}

/** A count bounds no memory: a meter may claim a vast flow table, or fill each row with 60,000 octets. */
function checkMemory({ subtree, count }: Cursor): void {
  const { used_heap_size: used, external_memory: octets, heap_size_limit: limit } = getHeapStatistics();
  if (used + octets < MOST_MEMORY * limit) return;
  throw new UserError(
    `${nameOid(subtree)} does not fit in memory, after ${count} instances: ` +
      'if the meter really holds more, raise --max-old-space-size in NODE_OPTIONS',
  );
}

/** The successor of one name. SNMPv1's error at the end of the MIB becomes the exception. */
export async function getNext(client: SnmpClient, name: Oid): Promise<Binding> {
  try {
    return (await client.request({ type: 'GetNext', names: [name] })).bindings[0];
  } catch (error) {
    if (!client.hasBulk && isRefusal(error, 'noSuchName')) return { oid: name, type: 'endOfMibView' };
    throw error;
  }
}

/** Successors of the names in turn: at least one, and the size of the message that brought them. */
async function successors(client: SnmpClient, names: Oid[], maxRepetitions: number) {
  for (let repetitions = maxRepetitions; client.hasBulk && repetitions > 0; repetitions >>= 1) {
    try {
      const response = await client.request({ type: 'GetBulk', names, nonRepeaters: 0, maxRepetitions: repetitions });
      if (response.bindings.length > 0) return response;
      break;
    } catch (error) {
      // An agent should shorten its response, but some refuse.
      if (!isRefusal(error, 'tooBig')) throw error;
    }
  }
  return { bindings: [await getNext(client, names[0])], octets: Infinity };
}

async function walkTogether(client: SnmpClient, cursors: Cursor[], limit: number, visit: Visitor): Promise<void> {
  const room = client.channel.isLoopback ? LOOPBACK_RESPONSE_OCTETS : RESPONSE_OCTETS;
  let repetitions = FIRST_REPETITIONS;
  for (let open = cursors; open.length > 0; open = open.filter(({ done }) => !done)) {
    const [names] = client.batches(open.slice(0, MOST_CURSORS).map(({ last }) => last));
    const { bindings, octets } = await successors(client, names, repetitions);
    bindings.forEach((binding, i) => {
      const cursor = open[i % names.length];
      cursor.done ||= !advance(cursor, binding, limit);
      if (!cursor.done) visit(binding, cursor.position);
    });
    checkMemory(open[0]);
    // Growing by steps keeps down what is fetched in vain beyond the end of a short table.
    const fitting = Math.floor(((room / octets) * bindings.length) / names.length);
    repetitions = Math.max(1, Math.min(4 * repetitions, fitting));
  }
}

/**
 * Visits every instance below each subtree, walking them side by side.
 * @param limit The most instances that one subtree can believably hold.
 */
export function walkEach(
  client: SnmpClient,
  subtrees: readonly Oid[],
  limit: number,
  visit: Visitor,
  rows?: RowRange,
): Promise<void> {
  const cursors = subtrees.map((subtree, position) => {
    const last = rows ? [...subtree, rows.after] : subtree;
    return { subtree, position, until: rows?.last ?? Infinity, last, count: 0, done: false };
  });
  return walkTogether(client, cursors, limit, visit);
}

export async function walk(client: SnmpClient, subtree: Oid, limit: number): Promise<Binding[]> {
  const bindings: Binding[] = [];
  await walkEach(client, [subtree], limit, (binding) => bindings.push(binding));
  return bindings;
}
