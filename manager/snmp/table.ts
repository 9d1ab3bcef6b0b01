import type { MibObject, ValueOf } from '../../mib/define';
import { nameOid } from '../../mib/names';
import type { Oid } from '../../mib/oid';
import { type Binding, instance, valueOf } from './binding';
import type { SnmpClient } from './client';
import { ProtocolError } from './errors';
import { type RowRange, walkEach } from './walk';

/** A column that has no instance in a row is missing from it. */
export type Row<C extends Record<string, MibObject>> = { [Key in keyof C]?: ValueOf<C[Key]> };

/** Above any meter's rule sets, tasks, readers, interfaces, or rules in a rule set. */
const MOST_ROWS = 100_000;

/** The number that ends the name of an instance just below `subtree`. */
export function rowNumber({ oid }: Binding, subtree: Oid): number {
  if (oid.length === subtree.length + 1) return oid[subtree.length];
  throw new ProtocolError(`${nameOid(oid)} has more parts in its index than the MIB gives it`);
}

/**
 * Some columns of a table, by the last part of the index, in ascending order.
 * @param under The parts of the index before the last.
 */
export async function readTable<C extends Record<string, MibObject>>(
  client: SnmpClient,
  columns: C,
  { under = [], limit = MOST_ROWS, rows: range }: { under?: Oid; limit?: number; rows?: RowRange } = {},
): Promise<Map<number, Row<C>>> {
  const entries = Object.entries(columns);
  const subtrees = entries.map(([, object]) => instance(object, under));
  const rows = new Map<number, Record<string, unknown>>();
  const visit = (binding: Binding, position: number) => {
    const [key, object] = entries[position];
    const number = rowNumber(binding, subtrees[position]);
    const row = rows.get(number) ?? {};
    row[key] = valueOf(object, binding);
    rows.set(number, row);
  };
  await walkEach(client, subtrees, limit, visit, range);
  return new Map([...rows].sort(([a], [b]) => a - b)) as Map<number, Row<C>>;
}
