// What `meterkit top` shows of one poll: RFC 2123's nm_rc.
import { printable } from '../../text/escape';
import { alignColumns } from '../../text/table';
import type { Condition } from '../conditions';
import { ruleSetLabel } from '../live/choice';
import { bitRate, type Column, FIGURES, findColumn, identityColumns, packetRate, sorted, total } from '../live/columns';
import { alertsOf, tableUse } from '../live/health';
import type { Snapshot } from '../live/watch';
import { counted, dateAndTime, percent, quantity, whole } from '../page/units';

export interface Listing {
  readonly where: Condition;
  /** A column's id. */
  sort: string;
  reverse: boolean;
}

/** Every line is safe for a terminal. */
export interface Screen {
  readonly summary: string[];
  readonly alerts: string[];
  readonly heading: string;
  /** The title of the column that gives the order. */
  readonly sortedBy: string;
  readonly rows: string[];
}

/** Figures get all the room that they can need, so that the columns keep still. */
const cell = ({ id, isFigure }: Column, text: string) => text.padStart(id === 'lifetime' ? 11 : isFigure ? 7 : 0);

export function screenOf(snapshot: Snapshot, { where, sort, reverse }: Listing, count: number): Screen {
  const { time, status, ruleSet, table } = snapshot;
  const flows = [...table.flows.values()].filter(({ attributes }) => where(attributes));
  const rates = [
    `${whole(total(flows, (flow) => Math.sign(packetRate(flow))))} active`,
    quantity(total(flows, bitRate), 'bit/s'),
    quantity(total(flows, packetRate), 'pkt/s'),
  ];
  const shown = flows.length < table.flows.size ? `${whole(flows.length)} of ` : '';
  const summary = [
    `${dateAndTime(time)} UTC  ${status.address}, ${ruleSetLabel(ruleSet)}`,
    [
      shown + counted(table.flows.size, 'flow'),
      ...(table.hasRates ? rates : ['rates follow']),
      `flow table ${percent(tableUse(status))} full`,
    ].join(', '),
  ];

  // The figures come first, so that a narrow terminal cuts only the ends of long addresses.
  const columns = [...FIGURES, ...identityColumns(table)];
  const order = findColumn(table, sort);
  const [heading, ...rows] = alignColumns(
    columns.map((column) => cell(column, column.title)),
    sorted(flows, order, reverse)
      .slice(0, count)
      .map((flow) => columns.map((column) => cell(column, column.text(flow)))),
  );
  const alerts = alertsOf(snapshot).map(({ text }) => printable(text));
  return { summary: summary.map(printable), alerts, heading, sortedBy: order.title, rows };
}
