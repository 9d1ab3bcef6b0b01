// A distribution as bars, one for each bucket. It needs no script.
import type { Summed } from '../series/histograms';
import { type Html, html } from './html';
import { counted, percent, whole } from './units';

function figure({ title, scale, counters, total, percentiles, bounds }: Summed): Html {
  const most = Math.max(...counters);
  const overflow = counters.length - 1;
  const column = (count: number, bucket: number) => {
    const marks = percentiles.filter((each) => each.bucket === bucket).map(({ name }) => name);
    const classes = [bucket === overflow && 'overflow', marks.length > 0 && 'marked', count === 0 && 'none'];
    const words = [`${bounds[bucket]}: ${whole(count)} (${percent(count / total)})`, ...marks].join(', ');
    return html`<span class="${classes.filter(Boolean).join(' ')}" title="${words}"
      ><i style="height:${((100 * count) / most).toFixed(1)}%"></i
    ></span>`;
  };
  // The labels are spread evenly, so each names the bucket that is nearest to it.
  const labelled = [...new Set([0, Math.floor(overflow / 2), overflow])];
  return html`<figure class="histogram">
    <figcaption><b>${title}</b><small>${counted(total, 'value')} in ${scale}</small></figcaption>
    <div class="bars" role="img" aria-label="${title}">${counters.map(column)}</div>
    <p class="ticks">${labelled.map((bucket) => html`<span>${bounds[bucket]}</span>`)}</p>
    <p class="percentiles">
      ${percentiles.map(({ name, bucket }) => html`<span>${name} <b>${bounds[bucket]}</b></span>`)}
    </p>
  </figure>`;
}

export function histograms(list: readonly Summed[]): Html {
  return html`<div class="histograms">${list.map(figure)}</div>`;
}
