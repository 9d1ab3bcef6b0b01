// Who sends to whom, and the flows behind each cell.
import type { Grouping } from '../groups';
import type { LiveFlow } from '../live/table';
import { type Html, html } from '../page/html';
import { compact, quantity } from '../page/units';
import { heatMap } from '../page/widgets';
import { type Axis, MatrixRanking } from '../series/matrix';
import { OTHER } from '../tags';
import { button, type Measure, pressed, type Query } from './query';

const SIZE = 8;

const WEIGHTS: Record<Measure, { unit: string; of: (flow: LiveFlow, way: 0 | 2) => number }> = {
  bps: { unit: 'bit/s', of: ({ rates }, way) => 8 * rates[way + 1] },
  pps: { unit: 'pkt/s', of: ({ rates }, way) => rates[way] },
  octets: { unit: 'B', of: ({ totals }, way) => totals[way + 1] },
};

export interface LiveMatrix {
  readonly grouping: Grouping;
  readonly senders: Axis;
  readonly receivers: Axis;
  readonly values: number[][];
}

export function matrixOf(flows: readonly LiveFlow[], grouping: Grouping, measure: Measure): LiveMatrix {
  const weight = WEIGHTS[measure].of;
  const weighed = flows.filter((flow) => weight(flow, 0) + weight(flow, 2) > 0);
  const keys = weighed.map(({ attributes }) => grouping.keys(attributes));
  const ranking = new MatrixRanking();
  weighed.forEach((flow, i) => ranking.weigh(keys[i], weight(flow, 0), weight(flow, 2)));

  const [senders, receivers] = ranking.axes(SIZE);
  const values = senders.keys.map(() => receivers.keys.map(() => 0));
  function add(sender: string, receiver: string, value: number): void {
    if (value > 0) values[senders.placeOf(sender)!][receivers.placeOf(receiver)!] += value;
  }
  keys.forEach(([source, dest], i) => {
    if (source === undefined || dest === undefined) return;
    add(source, dest, weight(weighed[i], 0));
    add(dest, source, weight(weighed[i], 2));
  });
  return { grouping, senders, receivers, values };
}

/** Those that have sent anything from the one to the other, whichever end began. */
export function flowsInCell(flows: readonly LiveFlow[], matrix: LiveMatrix, { from, to }: Query): LiveFlow[] {
  const fits = (axis: Axis, chosen: string, key: string) =>
    chosen === OTHER ? !axis.keys.includes(key) : key === chosen;
  const leads = (sender: string, receiver: string) =>
    fits(matrix.senders, from, sender) && fits(matrix.receivers, to, receiver);
  return flows.filter(({ attributes, totals }) => {
    const [source, dest] = matrix.grouping.keys(attributes);
    if (source === undefined || dest === undefined) return false;
    return (totals[0] > 0 && leads(source, dest)) || (totals[2] > 0 && leads(dest, source));
  });
}

export function matrixPanel(matrix: LiveMatrix | undefined, query: Query): Html {
  if (!matrix) return html`<p class="empty">This rule set saves no addresses, classes or kinds.</p>`;
  const { values } = matrix;
  if (values.length === 0)
    return html`<p class="empty">
      Nothing to show.${query.measure !== 'octets' && ' Earlier traffic is under “octets in all”.'}
    </p>`;
  const [senders, receivers] = [matrix.senders.keys, matrix.receivers.keys];
  const cell = (row: number, column: number) => {
    const [from, to] = [senders[row], receivers[column]];
    const chosen = from === query.from && to === query.to;
    const more = html`title="${from} to ${to}" ${pressed(chosen)}`;
    return button(compact(values[row][column]), chosen ? { from: '', to: '' } : { from, to }, more);
  };
  return heatMap({ senders, receivers, values }, cell, (value) => quantity(value, WEIGHTS[query.measure].unit));
}
