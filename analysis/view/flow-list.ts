// One page of the flow table.
import { type Column, FIGURES, findColumn, identityColumns } from '../live/columns';
import type { LiveFlow, LiveTable } from '../live/table';
import { type Html, html } from '../page/html';
import { whole } from '../page/units';
import { type Mark, MARKS } from '../page/view-data';
import { MARK_MEANINGS, type MarksOf } from './marks';
import { button, type Query } from './query';

const ROWS = 25;

export const markLabel = (mark: Mark) =>
  html`<span class="mark" style="--colour:var(--colour-${MARKS[mark]})" title="${MARK_MEANINGS[mark]}">${mark}</span>`;

const classOf = ({ isFigure }: Column) => (isFigure ? 'figure' : 'words');

function heading(column: Column, order: Column, reverse: boolean): Html {
  const chosen = column.id === order.id;
  const sort = chosen && html`aria-sort="${column.isFigure === reverse ? 'ascending' : 'descending'}"`;
  const change = { sort: column.id, reverse: chosen && !reverse ? 'yes' : '' };
  return html`<th scope="col" class="${classOf(column)}" ${sort}>${button(column.title, change)}</th>`;
}

export function cellChip({ from, to }: Query): Html {
  const more = html`class="chip" title="Show all flows again"`;
  return from && to ? button(`${from} → ${to} ×`, { from: '', to: '' }, more) : html``;
}

/** @param flows In their order. */
export function flowList(flows: readonly LiveFlow[], table: LiveTable, query: Query, marksOf: MarksOf): Html {
  if (flows.length === 0) return html`<p class="empty">${table.flows.size > 0 ? 'No flow fits.' : 'No flows yet.'}</p>`;
  const identity = identityColumns(table);
  const headings = (columns: readonly Column[]) =>
    columns.map((column) => heading(column, findColumn(table, query.sort), query.reverse));
  const cells = (columns: readonly Column[], flow: LiveFlow) =>
    columns.map((column) => html`<td class="${classOf(column)}">${column.text(flow)}</td>`);

  const lastPage = Math.ceil(flows.length / ROWS) - 1;
  const page = Math.min(query.page, lastPage);
  const shown = flows.slice(page * ROWS, (page + 1) * ROWS);
  const turn = (label: string, to: number) =>
    button(label, { page: String(to) }, html`class="button" id="${label}" ${(to < 0 || to > lastPage) && 'disabled'}`);
  return html`<div class="scroll">
      <table class="list">
        <thead>
          <tr>
            ${headings(identity)}
            <td></td>
            ${headings(FIGURES)}
          </tr>
        </thead>
        <tbody>
          ${shown.map(
            (flow) =>
              html`<tr>
                ${cells(identity, flow)}
                <td>${marksOf(flow).map(markLabel)}</td>
                ${cells(FIGURES, flow)}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <footer class="controls">
      <span class="quiet"
        >${whole(page * ROWS + 1)} to ${whole(page * ROWS + shown.length)} of ${whole(flows.length)}</span
      >
      ${turn('Previous', page - 1)} ${turn('Next', page + 1)}
    </footer>`;
}
