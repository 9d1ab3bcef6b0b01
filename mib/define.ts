// The notation in which the object tables are written.
import type { Oid } from './oid';
import type { Access, SmiType, Syntax, ValueOfType } from './smi';

export interface MibTable {
  readonly name: string;
  /** The table's own OID. Its entry is `.1` below it, and the columns are below the entry. */
  readonly oid: Oid;
  /** The names of the objects that index a row. */
  readonly index: readonly string[];
}

/** A scalar, or a column of a table. */
export interface MibObject<T extends SmiType = SmiType> {
  readonly name: string;
  readonly oid: Oid;
  readonly syntax: Syntax<T>;
  readonly access: Access;
  readonly deprecated?: true;
  readonly defaultValue?: number;
  /** Absent for a scalar. */
  readonly table?: MibTable;
}

export type ValueOf<O extends MibObject> = ValueOfType[O['syntax']['type']];

type Extras = Pick<MibObject, 'deprecated' | 'defaultValue'>;
type Line = readonly [number: number, syntax: Syntax, access: Access, extras?: Extras];
type Objects<L extends Record<string, Line>> = { readonly [Name in keyof L]: MibObject<L[Name][1]['type']> };

function objectsBelow<L extends Record<string, Line>>(parent: Oid, lines: L, table?: MibTable): Objects<L> {
  const entries = Object.entries(lines).map(([name, [number, syntax, access, extras]]): [string, MibObject] => [
    name,
    { name, oid: [...parent, number], syntax, access, ...extras, ...(table && { table }) },
  ]);
  return Object.fromEntries(entries) as Objects<L>;
}

export function scalars<L extends Record<string, Line>>(parent: Oid, lines: L): Objects<L> {
  return objectsBelow(parent, lines);
}

export function columns<L extends Record<string, Line>>(table: MibTable, lines: L): Objects<L> {
  return objectsBelow([...table.oid, 1], lines, table);
}

export function table(name: string, oid: Oid, index: readonly string[]): MibTable {
  return { name, oid, index };
}

export function isWritable({ access }: MibObject): boolean {
  return access === 'read-write' || access === 'read-create';
}
