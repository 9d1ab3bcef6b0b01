// The pieces that the report and the view have in common.
import { type Html, html } from './html';

export function tile(label: string, value: string, note: string | Html = '', level = ''): Html {
  return html`<div class="tile ${level}">
    <dt>${label}</dt>
    <dd><b>${value}</b><small>${note}</small></dd>
  </div>`;
}

/** @param share From 0 to 1. */
export function bar(share: number): Html {
  return html`<span class="bar"><i style="width:${(100 * Math.min(1, share)).toFixed(1)}%"></i></span>`;
}

export interface HeatMap {
  readonly senders: readonly string[];
  readonly receivers: readonly string[];
  /** By sender, then receiver. */
  readonly values: readonly (readonly number[])[];
}

/** The colours span this many powers of ten below the largest cell. */
const DECADES = 3;
const DARK_FROM = 0.76;

/** A long address may break between its parts; an IPv4 address only in the middle. */
const breakable = (label: string) =>
  label.split(/(?<=::|:(?!:)|-|^\d+\.\d+\.)|(?=\/)/).map((part) => html`${part}<wbr />`);

/** @param cell The contents of a cell that has traffic. */
export function heatMap(map: HeatMap, cell: (row: number, column: number) => Html, label: (value: number) => string) {
  const most = Math.max(...map.values.flat());
  const shaded = (value: number, row: number, column: number) => {
    if (value === 0) return html`<td class="none"></td>`;
    const heat = Math.max(0, 1 + Math.log10(value / most) / DECADES);
    return html`<td class="${heat > DARK_FROM ? 'hot' : ''}" style="--heat:${heat.toFixed(2)}">
      ${cell(row, column)}
    </td>`;
  };
  return html`<div class="scroll">
      <table class="heat">
        <thead>
          <tr>
            <th class="corner">from ↓ to →</th>
            ${map.receivers.map((name) => html`<th scope="col">${breakable(name)}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${map.senders.map(
            (name, row) =>
              html`<tr>
                <th scope="row">${name}</th>
                ${map.values[row].map((value, column) => shaded(value, row, column))}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <p class="scale">${label(most / 10 ** DECADES)}<i></i>${label(most)}</p>`;
}
