// RFC 2579's RowStatus state table, for the tables in which managers create rows.
import type { MibObject } from '../../mib/define';
import { type ErrorName, MAX_INTEGER32, RowStatus, TruthValue } from '../../mib/smi';
import type { Rows } from '../control/rows';
import type { ControlState, ManagedRow } from '../control/state';
import type { Meter } from '../meter';
import { mayWriteRow, type RowKind, sees } from './scope';
import type { NumberedRows } from './view';
import type { Change, RowWrite, Writer } from './writer';

/** In each table. */
const MAX_ROWS = 1024;

export interface ManagedTable<Row extends ManagedRow> {
  readonly kind: RowKind;
  readonly rows: (state: ControlState) => Rows<Row>;
  readonly highestIndex?: number;
  readonly status: MibObject<'Integer32'>;
  readonly blank: Row;
  /** Whether it has every column that it needs to be active. */
  isReady(row: Row): boolean;
  /** The columns that may change while it stays active, and the error for the others. */
  readonly whileActive: readonly MibObject[];
  readonly frozenError: ErrorName;
  readonly takes: Writer['takes'];
  /** The rule sets that a row points at. */
  ruleSetsOf?(row: Row): readonly (number | undefined)[];
  /** The row with the written columns in place. Its `active` is already the new one. It may refuse. */
  assign(row: Row, write: RowWrite, change: Change): Row;
  /** An active row is being destroyed or taken out of service. It may refuse. */
  leaveService?(write: RowWrite, change: Change): void;
}

export function statusOf<Row extends ManagedRow>(table: ManagedTable<Row>, row: Row): number {
  if (row.active) return RowStatus.active;
  return table.isReady(row) ? RowStatus.notInService : RowStatus.notReady;
}

export const truthValue = (truth: boolean): number => (truth ? TruthValue.true : TruthValue.false);

/** The truth of a written TruthValue, if one was written. */
export const truthOf = (value?: number): boolean | undefined =>
  value === undefined ? value : value === TruthValue.true;

export function rowsOf<Row extends ManagedRow>(table: ManagedTable<Row>, { control }: Meter): NumberedRows<Row> {
  return {
    numbers: () => table.rows(control.state).numbers,
    row: (number, scope) => (sees(scope, table.kind, number) ? table.rows(control.state).get(number) : undefined),
  };
}

function stageRow<Row extends ManagedRow>(table: ManagedTable<Row>, write: RowWrite, change: Change): void {
  const [number] = write.index;
  const rows = table.rows(change.draft);
  const before = rows.get(number);
  const status = write.value(table.status);
  const refuseStatus = (error: ErrorName) => write.refuse(error, table.status);

  // A task or reader that serves someone else's rule set is theirs, even where the scope lists no tasks or readers.
  const served = (before && table.ruleSetsOf?.(before)) ?? [];
  if (served.some((ruleSet) => ruleSet && !sees(change.scope, 'ruleSets', ruleSet))) write.refuse('noAccess');

  if (status === RowStatus.destroy) {
    if (before?.active) table.leaveService?.(write, change);
    return rows.delete(number);
  }
  const creates = status === RowStatus.createAndGo || status === RowStatus.createAndWait;
  if (!before && status === undefined) write.refuse('inconsistentName');
  if (creates === (before !== undefined)) refuseStatus('inconsistentValue');
  if (creates && rows.size >= MAX_ROWS) refuseStatus('resourceUnavailable');

  const active =
    status === undefined ? before!.active : status === RowStatus.active || status === RowStatus.createAndGo;
  const columns = write.objects.filter((object) => object !== table.status);
  if (before?.active && active) {
    // A column that an active row freezes may still be set by the request that activates or deactivates the row.
    const frozen = columns.find((object) => !table.whileActive.includes(object));
    if (frozen) write.refuse(table.frozenError, frozen);
    if (columns.length === 0) return;
  }
  if (before?.active && !active) table.leaveService?.(write, change);

  const row = table.assign({ ...(before ?? table.blank), active, changed: change.now }, write, change);
  const mustBeReady = active || status === RowStatus.notInService;
  if (mustBeReady && !table.isReady(row)) refuseStatus('inconsistentValue');
  rows.set(number, row);
}

export function rowWriter<Row extends ManagedRow>(table: ManagedTable<Row>): Writer {
  return {
    permits: (scope, [number]) => mayWriteRow(scope, table.kind, number),
    couldExist: (index) => index.length === 1 && index[0] >= 1 && index[0] <= (table.highestIndex ?? MAX_INTEGER32),
    takes: (object, value) =>
      object === table.status && value === RowStatus.notReady ? false : table.takes?.(object, value),
    stage: (write, change) => stageRow(table, write, change),
  };
}
