// flowReaderInfoTable
import { meterMib as mib } from '../../../mib/meter-mib';
import { beginCollection, BLANK_READER, type Reader } from '../../control/state';
import type { Meter } from '../../meter';
import { type ManagedTable, rowsOf, rowWriter, statusOf } from '../row-status';
import { sees } from '../scope';
import { columnView, type View } from '../view';
import type { Change, RowWrite } from '../writer';

function assign(row: Reader, write: RowWrite, { before, now, scope }: Change): Reader {
  // It need not exist: a reader registers before the rule set runs, so that it misses nothing.
  const ruleSet = write.value(mib.flowReaderRuleSet);
  if (ruleSet !== undefined && !sees(scope, 'ruleSets', ruleSet)) {
    write.refuse('inconsistentValue', mib.flowReaderRuleSet);
  }
  const reader: Reader = {
    ...row,
    ruleSet: ruleSet ?? row.ruleSet,
    timeout: write.value(mib.flowReaderTimeout) ?? row.timeout,
    owner: write.value(mib.flowReaderOwner) ?? row.owner,
    lastSeen: before.readers.get(write.index[0])?.active ? row.lastSeen : now,
  };
  // The value that is written means nothing: the meter puts its own time there.
  return write.value(mib.flowReaderLastTime) === undefined ? reader : beginCollection(reader, now);
}

const table: ManagedTable<Reader> = {
  kind: 'readers',
  rows: (state) => state.readers,
  status: mib.flowReaderStatus,
  blank: BLANK_READER,
  isReady: ({ ruleSet }) => ruleSet !== undefined,
  whileActive: [mib.flowReaderLastTime, mib.flowReaderTimeout],
  frozenError: 'inconsistentValue',
  takes: (object, value) => (object === mib.flowReaderTimeout ? value >= 0 : undefined),
  ruleSetsOf: ({ ruleSet }) => [ruleSet],
  assign,
};

export function readerViews(meter: Meter): View[] {
  const rows = rowsOf(table, meter);
  const writer = rowWriter(table);
  return [
    columnView(rows, mib.flowReaderTimeout, (row) => row.timeout, writer),
    columnView(rows, mib.flowReaderOwner, (row) => row.owner, writer),
    columnView(rows, mib.flowReaderLastTime, (row) => row.lastTime, writer),
    columnView(rows, mib.flowReaderPreviousTime, (row) => row.previousTime),
    columnView(rows, mib.flowReaderStatus, (row) => statusOf(table, row), writer),
    columnView(rows, mib.flowReaderRuleSet, (row) => row.ruleSet, writer),
  ];
}
