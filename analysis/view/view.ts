// The view's state for any query. All the work on flows is done here: a page gets no more than it shows.
import { parseIpAddress } from '../../mib/address';
import { UserError } from '../../text/user-error';
import { type Condition, parseCondition, termsOf } from '../conditions';
import type { Grouping } from '../groups';
import { findColumn, sorted } from '../live/columns';
import type { Snapshot } from '../live/watch';
import { html } from '../page/html';
import type { ViewState } from '../page/view-data';
import { distributionsCard } from './distributions';
import { cellChip, flowList } from './flow-list';
import { History } from './history';
import { marksAmong } from './marks';
import { flowsInCell, matrixOf, matrixPanel } from './matrix';
import { meterPanels } from './meter-panels';
import { choice, MEASURES, type Query } from './query';
import { scatterOf } from './scatter';

const MOST_TERMS = 32;
const MOST_REMEMBERED = 32;

/** A bare address or number stands for a host or a port. */
function filterOf(text: string): { where: Condition; error?: string } {
  const spelledOut = (term: string) =>
    /^\d+$/.test(term) ? `port=${term}` : parseIpAddress(term.split('/')[0]) ? `host=${term}` : term;
  try {
    if (text.split(/[\s,]+/).length > MOST_TERMS) throw new UserError(`a filter may have up to ${MOST_TERMS} values`);
    return { where: parseCondition(termsOf(text).map(spelledOut).join(' ')) };
  } catch (error) {
    if (error instanceof UserError) return { where: () => true, error: error.message };
    throw error;
  }
}

export class View {
  /** A page that outlives its server must not take the next one's first poll for one that it has seen. */
  version = '';

  private snapshot?: Snapshot;
  private readonly history: History;
  private readonly remembered = new Map<string, unknown>();

  constructor(private readonly groupings: readonly Grouping[]) {
    this.history = new History(['tag', 'port', 'protocol'].flatMap((id) => groupings.filter((each) => each.id === id)));
  }

  take(snapshot: Snapshot): void {
    this.snapshot = snapshot;
    this.history.add(snapshot, Date.now());
    this.remembered.clear();
    this.version = `${process.pid}-${performance.now()}`;
  }

  /** Until the next poll, so that turning a page or choosing a cell repeats none of the work before that. */
  private once<T>(key: readonly unknown[], make: () => T): T {
    const name = JSON.stringify(key);
    if (!this.remembered.has(name)) {
      if (this.remembered.size >= MOST_REMEMBERED) this.remembered.clear();
      this.remembered.set(name, make());
    }
    return this.remembered.get(name) as T;
  }

  /** Undefined until the meter has been read. */
  state(query: Query): ViewState | undefined {
    const { snapshot } = this;
    if (!snapshot) return undefined;
    const { table } = snapshot;
    const { filter, measure, from, to, sort, reverse } = query;
    const { where, error } = filterOf(filter);
    const flows = this.once(['flows', filter], () =>
      [...table.flows.values()].filter((flow) => where(flow.attributes)),
    );
    const marksOf = this.once(['marks'], () => marksAmong(table.active));

    const sample = Object.fromEntries(table.attributes.map((name) => [name, 0]));
    const ends = this.groupings.filter(({ byEnd, keys }) => byEnd && keys(sample).length > 0);
    const by = ends.find(({ id }) => id === query.by) ?? ends.at(0);
    const matrix = by && this.once(['matrix', filter, by.id, measure], () => matrixOf(flows, by, measure));
    const scope = [filter, from && [by?.id, measure, from, to]];
    const chosen = this.once(['cell', scope], () => (matrix && from && to ? flowsInCell(flows, matrix, query) : flows));
    const listed = this.once(['list', scope, sort, reverse], () => sorted(chosen, findColumn(table, sort), reverse));

    const measures = Object.entries(MEASURES).map(([id, label]) => ({
      label,
      change: { measure: id, sort: '', reverse: '' },
      chosen: id === measure,
    }));
    const parts = {
      ...meterPanels(snapshot),
      'filter-error': html`${error}`,
      measure: choice(measures),
      by: by
        ? choice(
            ends.map(({ id, title }) => ({ label: title, change: { by: id, from: '', to: '' }, chosen: id === by.id })),
          )
        : html``,
      matrix: matrixPanel(matrix, query),
      distributions: this.once(['distributions', scope], () => distributionsCard(chosen, table)),
      cell: cellChip(query),
      flows: flowList(listed, table, query, marksOf),
    };
    return {
      version: this.version,
      parts: Object.fromEntries(Object.entries(parts).map(([id, { text }]) => [id, text])),
      stale: snapshot.failure !== undefined,
      plot: this.history.plot(measure === 'pps' ? 'pkt/s' : 'bit/s'),
      scatter: this.once(['scatter', filter], () => scatterOf(flows, marksOf)),
    };
  }
}
