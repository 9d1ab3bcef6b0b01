import type { Attributes, FlowRecord } from '../manager/flow-data/read-record';
import type { Condition } from './conditions';
import type { Interval } from './rates/interval';
import type { Tag } from './tags';

/** The part of a run that the user asked for. */
export interface Selection {
  readonly where: Condition;
  readonly tags: readonly Tag[];
  /** Milliseconds since 1970. */
  readonly since?: number;
  readonly until?: number;
}

/** An interval is in if its middle is, since collections come a moment after the clock's boundaries. */
export function isSelected(
  { since = -Infinity, until = Infinity }: Selection,
  { start, end }: Pick<Interval, 'start' | 'end'>,
): boolean {
  const middle = (start + end) / 2;
  return middle >= since && middle < until;
}

export function selectedFlow({ where }: Selection, record: FlowRecord): Attributes | undefined {
  const flow = record.attributes(record.layout.attributes);
  return where(flow) ? flow : undefined;
}
