// What a page asks to see. It is kept in the page's address, so the server remembers nothing of its users.
import { type Html, html } from '../page/html';

export const MEASURES = { bps: 'bit/s', pps: 'pkt/s', octets: 'octets in all' } as const;
export type Measure = keyof typeof MEASURES;

export interface Query {
  readonly filter: string;
  readonly measure: Measure;
  /** The id of the matrix's grouping. */
  readonly by: string;
  /** With `to`, the chosen cell of the matrix. */
  readonly from: string;
  readonly to: string;
  /** A column's id. */
  readonly sort: string;
  readonly reverse: boolean;
  readonly page: number;
}

export function queryOf(parameters: URLSearchParams): Query {
  const text = (name: keyof Query) => parameters.get(name) ?? '';
  const measure = Object.hasOwn(MEASURES, text('measure')) ? (text('measure') as Measure) : 'bps';
  return {
    filter: text('filter'),
    measure,
    by: text('by'),
    from: text('from'),
    to: text('to'),
    sort: text('sort') || measure,
    reverse: text('reverse') !== '',
    page: Math.max(0, Math.floor(Number(text('page'))) || 0),
  };
}

export type Change = Partial<Record<keyof Query, string>>;

/** Any change leads back to the first page, unless it names another. An empty value is the usual one. */
export const changeText = (change: Change) => String(new URLSearchParams({ page: '', ...change }));

export function button(label: Html | string, change: Change, more: Html | false = false): Html {
  return html`<button type="button" data-set="${changeText(change)}" ${more}>${label}</button>`;
}

export const pressed = (is: boolean) => html`aria-pressed="${String(is)}"`;

export function choice(options: readonly { label: string; change: Change; chosen: boolean }[]): Html {
  return html`<span class="choice"
    >${options.map((each) => button(each.label, each.change, pressed(each.chosen)))}</span
  >`;
}
