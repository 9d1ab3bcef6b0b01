// The agent keeps no tree of OIDs. Each object has a view, which works out its instances from the meter when asked.
import type { MibObject, ValueOf } from '../../mib/define';
import type { Oid } from '../../mib/oid';
import type { Value } from '../../mib/smi';
import type { Scope } from './scope';
import type { Writer } from './writer';

export interface Instance {
  readonly index: Oid;
  readonly value: Value;
}

/** Times and 32-bit counters are given unwrapped. */
export interface View {
  readonly object: MibObject;
  get(index: Oid, scope: Scope): Value | undefined;
  /** The first instance after `index`, which may be empty, partial or too long. */
  next(index: Oid, scope: Scope): Instance | undefined;
  /** Present if the object can be set. */
  readonly writer?: Writer;
}

export function scalarView<O extends MibObject>(object: O, read: () => ValueOf<O>, writer?: Writer): View {
  return {
    object,
    writer,
    get: (index) => (index.length === 1 && index[0] === 0 ? read() : undefined),
    next: (index) => (index.length === 0 ? { index: [0], value: read() } : undefined),
  };
}

/** A table that one number indexes. */
export interface NumberedRows<Row> {
  /** In rising order. */
  numbers(): readonly number[];
  row(number: number, scope: Scope): Row | undefined;
}

/** @param read Gives undefined where the row has no instance in this column yet. */
export function columnView<Row, O extends MibObject>(
  rows: NumberedRows<Row>,
  object: O,
  read: (row: Row, number: number) => ValueOf<O> | undefined,
  writer?: Writer,
): View {
  const valueAt = (number: number, scope: Scope) => {
    const row = rows.row(number, scope);
    return row === undefined ? undefined : read(row, number);
  };
  return {
    object,
    writer,
    get: (index, scope) => (index.length === 1 ? valueAt(index[0], scope) : undefined),
    next([after = -1], scope) {
      for (const number of rows.numbers()) {
        const value = number > after ? valueAt(number, scope) : undefined;
        if (value !== undefined) return { index: [number], value };
      }
      return undefined;
    },
  };
}
