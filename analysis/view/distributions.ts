// The distributions of the flows that are listed.
import { isDistribution } from '../../manager/flow-data/distributions';
import type { LiveFlow, LiveTable } from '../live/table';
import { histograms } from '../page/histogram';
import { type Html, html } from '../page/html';
import { counted } from '../page/units';
import { Histograms } from '../series/histograms';

/** Nothing for a rule set that pushes none. */
export function distributionsCard(flows: readonly LiveFlow[], table: LiveTable): Html {
  if (!table.attributes.some(isDistribution)) return html``;
  const sums = new Histograms();
  for (const flow of flows) for (const [name, histogram] of flow.distributions) sums.add(name, histogram);
  const list = sums.list();
  return html`<section class="card">
    <header>
      <h2>Distributions</h2>
      <p>Of the ${counted(flows.length, 'flow')} listed below, since each began. ${sums.note()}</p>
    </header>
    ${list.length > 0 ? histograms(list) : html`<p class="empty">Nothing has been measured.</p>`}
  </section>`;
}
