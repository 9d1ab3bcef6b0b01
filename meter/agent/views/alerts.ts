// meterkitAlertTable and meterkitCrossingTable. Their rows belong to whoever sees the rule set that they name.
import type { MibObject } from '../../../mib/define';
import { MAX_ALERTS, meterkitMib as mib } from '../../../mib/meterkit-mib';
import type { Value } from '../../../mib/smi';
import type { Crossing } from '../../control/events';
import { type Alert, BLANK_ALERT } from '../../control/state';
import type { Meter } from '../../meter';
import { type ManagedTable, rowWriter, statusOf } from '../row-status';
import { type Scope, sees } from '../scope';
import { columnView, type NumberedRows, scalarView, type View } from '../view';
import type { Change, RowWrite } from '../writer';

function assign(row: Alert, write: RowWrite, { scope }: Change): Alert {
  // As for a reader, it need not exist yet.
  const ruleSet = write.value(mib.meterkitAlertRuleSet);
  if (ruleSet !== undefined && !sees(scope, 'ruleSets', ruleSet))
    write.refuse('inconsistentValue', mib.meterkitAlertRuleSet);
  return {
    ...row,
    ruleSet: ruleSet ?? row.ruleSet,
    quantity: write.value(mib.meterkitAlertQuantity) ?? row.quantity,
    mark: write.value(mib.meterkitAlertMark) ?? row.mark,
    scale: write.value(mib.meterkitAlertScale) ?? row.scale,
    interval: write.value(mib.meterkitAlertInterval) ?? row.interval,
    owner: write.value(mib.meterkitAlertOwner) ?? row.owner,
  };
}

const table: ManagedTable<Alert> = {
  kind: 'alerts',
  rows: (state) => state.alerts,
  highestIndex: MAX_ALERTS,
  status: mib.meterkitAlertStatus,
  blank: BLANK_ALERT,
  isReady: ({ ruleSet, quantity, mark }) => ruleSet !== undefined && quantity !== undefined && mark !== undefined,
  whileActive: [],
  frozenError: 'inconsistentValue',
  takes: undefined,
  ruleSetsOf: ({ ruleSet }) => [ruleSet],
  assign,
};

function inView<Row extends { ruleSet?: number }>(row: Row | undefined, scope: Scope): Row | undefined {
  return row?.ruleSet === undefined || sees(scope, 'ruleSets', row.ruleSet) ? row : undefined;
}

/** A notification carries these too. */
export const crossingColumns: readonly (readonly [MibObject, (crossing: Crossing) => Value])[] = [
  [mib.meterkitCrossingTime, ({ time }) => time],
  [mib.meterkitCrossingAlert, ({ alert }) => alert],
  [mib.meterkitCrossingRuleSet, ({ ruleSet }) => ruleSet],
  [mib.meterkitCrossingFlow, ({ flow }) => flow],
  [mib.meterkitCrossingFirstTime, ({ firstTime }) => firstTime],
  [mib.meterkitCrossingQuantity, ({ quantity }) => quantity],
  [mib.meterkitCrossingValue, ({ value }) => BigInt(value)],
];

function crossingViews({ alerts }: Meter): View[] {
  return crossingColumns.map(([object, read]) => ({
    object,
    get(index, scope) {
      const crossing = index.length === 1 ? inView(alerts.crossing(index[0]), scope) : undefined;
      return crossing && read(crossing);
    },
    next([after = 0], scope) {
      for (let number = Math.max(after + 1, alerts.firstLogged); number <= alerts.crossings; number++) {
        const crossing = inView(alerts.crossing(number), scope);
        if (crossing) return { index: [number], value: read(crossing) };
      }
      return undefined;
    },
  }));
}

export function alertViews(meter: Meter): View[] {
  const rows: NumberedRows<Alert> = {
    numbers: () => meter.control.state.alerts.numbers,
    row: (number, scope) => inView(meter.control.state.alerts.get(number), scope),
  };
  const writer = rowWriter(table);
  return [
    scalarView(mib.meterkitCrossings, () => meter.alerts.crossings),
    columnView(rows, mib.meterkitAlertRuleSet, (row) => row.ruleSet, writer),
    columnView(rows, mib.meterkitAlertQuantity, (row) => row.quantity, writer),
    columnView(rows, mib.meterkitAlertMark, (row) => row.mark, writer),
    columnView(rows, mib.meterkitAlertScale, (row) => row.scale, writer),
    columnView(rows, mib.meterkitAlertInterval, (row) => row.interval, writer),
    columnView(rows, mib.meterkitAlertOwner, (row) => row.owner, writer),
    columnView(rows, mib.meterkitAlertStatus, (row) => statusOf(table, row), writer),
    ...crossingViews(meter),
  ];
}
