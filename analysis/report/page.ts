// A report as one HTML page. Only the plots need a script.
import { pageOf } from '../page/document';
import { histograms } from '../page/histogram';
import { type Html, html } from '../page/html';
import { COLOURS, type PlotData } from '../page/plot-data';
import { compact, counted, dateAndTime, duration, inSentence, percent, quantity, whole } from '../page/units';
import { bar, heatMap, tile } from '../page/widgets';
import { sum } from '../series/statistics';
import { OTHER } from '../tags';
import { COUNT_COLUMNS, RATE_COLUMNS, shareOf } from './columns';
import { GAP_CAUSES, type Matrix, type MeterReport, type Rates, type Row, type Section } from './report';

const SPARK = { width: 120, height: 22 };
const MOST_LISTED_OPENLY = 6;
const DISTRIBUTIONS = { id: 'distributions', title: 'Distributions' };

type Layer = { label: string; colour: number | 'rest'; perStep: Float64Array };

function plot({ unit, steps, gaps }: MeterReport, layers: readonly Layer[], size: 'large' | 'small'): Html {
  const valuesOf = (perStep: Float64Array) =>
    Array.from(perStep, (value, step) => (steps[step].blind ? null : Number(value.toPrecision(4))));
  const data: PlotData = {
    unit,
    starts: steps.map(({ start }) => start),
    ends: steps.map(({ end }) => end),
    series: layers.map(({ label, colour, perStep }) => ({ label, colour, values: valuesOf(perStep) })),
    gaps,
  };
  return html`<div class="plot ${size}" data-plot="${JSON.stringify(data)}"></div>`;
}

const colourOf = ({ key }: Row, place: number) => (key === OTHER || place >= COLOURS ? 'rest' : place);

function layersOf(rows: readonly Row[]): Layer[] {
  const layers = rows.map((row, i): Layer => ({ label: row.key, colour: colourOf(row, i), perStep: row.perStep }));
  const rest = layers.filter(({ colour }) => colour === 'rest');
  if (rest.length <= 1) return layers;
  const perStep = rest[0].perStep.map((_, step) => sum(rest.map((layer) => layer.perStep[step])));
  return [...layers.slice(0, -rest.length), { label: 'the rest', colour: 'rest', perStep }];
}

/** Each column of pixels shows the highest rate in its time, so that a short burst is not lost. */
function sparkline({ perStep, maximum }: Rates, { steps, start, end }: MeterReport): Html {
  const { width, height } = SPARK;
  const columnOf = (time: number) => (width * (time - start)) / (end - start || 1);
  const peaks = new Array<number>(width).fill(0);
  steps.forEach((step, i) => {
    const last = step.blind ? 0 : Math.min(width, Math.ceil(columnOf(step.end)));
    for (let x = Math.max(0, Math.floor(columnOf(step.start))); x < last; x++)
      peaks[x] = Math.max(peaks[x], perStep[i]);
  });
  const outline = peaks.map((peak) => `V${(height * (1 - peak / (maximum || 1))).toFixed(1)}h1`).join('');
  return html`<svg class="spark" width="${width}" height="${height}" aria-hidden="true">
    <path d="M0 ${height}${outline}V${height}z" />
  </svg>`;
}

function table({ grouping, rows }: Section, report: MeterReport, plotted: boolean): Html {
  const columns = [...COUNT_COLUMNS, ...RATE_COLUMNS];
  const line = (row: Row, place: number) =>
    html`<tr style="--colour:var(--colour-${plotted ? colourOf(row, place) : 0})">
      <th scope="row">${plotted && html`<i class="swatch"></i>`}${row.key}</th>
      <td class="share">${percent(shareOf(row, report.total))}${bar(shareOf(row, report.total))}</td>
      ${columns.map(({ text }) => html`<td>${text(row)}</td>`)}
      <td>${sparkline(row, report)}</td>
    </tr>`;
  return html`<div class="scroll">
    <table class="list groups" aria-label="${grouping.title}">
      <thead>
        <tr>
          <td></td>
          <th class="share">share</th>
          ${COUNT_COLUMNS.map(({ title }) => html`<th>${title}</th>`)}
          ${RATE_COLUMNS.map(({ title }) => html`<th>${title} <small>${report.unit}</small></th>`)}
          <th class="trend">over time</th>
        </tr>
      </thead>
      <tbody>
        ${rows.map(line)}
      </tbody>
    </table>
  </div>`;
}

function matrixMap({ senders, receivers, cells }: Matrix, { unit }: MeterReport): Html {
  const values = cells.map((row) => row.map((cell) => cell?.mean ?? 0));
  const figures = (row: number, column: number) => {
    const { mean, thirdQuartile, maximum } = cells[row][column]!;
    const words = RATE_COLUMNS.map(({ title, text }) => `${title} ${text(cells[row][column]!)}`).join(', ');
    return html`<span title="${senders[row]} to ${receivers[column]}: ${words} ${unit}">
      <b>${compact(mean)}</b><small>${compact(thirdQuartile)} · ${compact(maximum)}</small>
    </span>`;
  };
  return heatMap({ senders, receivers, values }, figures, (value) => quantity(value, unit));
}

function sectionCard(section: Section, report: MeterReport, id: string): Html {
  const { grouping, rows, matrix } = section;
  const plotted = !grouping.byEnd && grouping.id !== 'conversation' && rows.length > 1;
  return html`<section class="card" id="${id}">
    <header>
      <h2>${grouping.title}</h2>
      ${grouping.byEnd && html`<p>Sent and received; a flow counts at both of its ends</p>`}
    </header>
    ${plotted && plot(report, layersOf(rows), 'small')} ${table(section, report, plotted)}
    ${
      matrix &&
      html`<header>
          <h3>Between ${inSentence(grouping.title)}</h3>
          <p><b>Mean</b>, and below it third quartile · maximum, in ${report.unit}</p>
        </header>
        ${matrixMap(matrix, report)}`
    }
  </section>`;
}

function distributionsCard({ distributions }: MeterReport, id: string): Html {
  return html`<section class="card" id="${id}">
    <header>
      <h2>${DISTRIBUTIONS.title}</h2>
      <p>The buckets of the percentiles are shaded; the last bar is the overflow</p>
    </header>
    ${histograms(distributions)}
  </section>`;
}

function tiles({ total, unit, steps, gaps, intervals }: MeterReport): Html {
  const busiest = steps[total.perStep.indexOf(total.maximum)];
  const lost = sum(gaps.map(({ start, end }) => end - start)) / 1000;
  const gapNote = gaps.length > 0 ? `${counted(gaps.length, 'gap')}, ${duration(lost)} in all` : 'no gaps';
  return html`<dl class="tiles">
    ${tile('Volume', quantity(total.octets, 'B'), counted(total.packets, 'packet'))}
    ${tile('Mean', quantity(total.mean, unit), counted(total.flows, 'flow'))}
    ${tile('Third quartile', quantity(total.thirdQuartile, unit), `of ${counted(steps.length, 'rate')}`)}
    ${tile('Maximum', quantity(total.maximum, unit), `ending ${dateAndTime(busiest.end)}`)}
    ${tile('Intervals', whole(intervals), gapNote, gaps.length > 0 ? 'warning' : '')}
  </dl>`;
}

function timedList(summary: string, items: readonly (readonly [time: number, word: string, text: string])[]) {
  if (items.length === 0) return undefined;
  return html`<details class="gaps" ${items.length <= MOST_LISTED_OPENLY && 'open'}>
    <summary>${summary}</summary>
    <ul>
      ${items.map(([time, word, text]) => html`<li><time>${dateAndTime(time)}</time><b>${word}</b><span>${text}</span></li>`)}
    </ul>
  </details>`;
}

function history({ gaps, events }: MeterReport) {
  return [
    timedList(
      `${counted(gaps.length, 'gap')} in collection`,
      gaps.map(({ start, end, cause }) => [start, duration((end - start) / 1000), GAP_CAUSES[cause]]),
    ),
    timedList(
      `${counted(events.length, 'event')} that the collector noted`,
      events.map(({ time, kind, text }) => [time, kind, text]),
    ),
  ];
}

function meterArticle(report: MeterReport, number: number): Html {
  const { meter, start, end, to, from, sections, distributions, notes } = report;
  const idOf = (id: string) => (number > 0 ? `${id}-${number + 1}` : id);
  const parts = [...sections.map(({ grouping }) => grouping), ...(distributions.length > 0 ? [DISTRIBUTIONS] : [])];
  const directions: Layer[] = [
    { label: 'source to destination', colour: 0, perStep: to.perStep },
    { label: 'destination to source', colour: 1, perStep: from.perStep },
  ];
  return html`<article id="meter-${number + 1}">
    <header class="masthead">
      <div>
        <h1>Traffic at ${meter}</h1>
        <p>${dateAndTime(start)} to ${dateAndTime(end)} UTC · ${duration((end - start) / 1000)}</p>
      </div>
      <nav>${parts.map(({ id, title }) => html`<a href="#${idOf(id)}">${title}</a>`)}</nav>
    </header>
    ${notes.map((note) => html`<p class="banner warning">${note}</p>`)} ${tiles(report)}
    <section class="card">
      <header>
        <h2>All traffic</h2>
        <p>Drag to zoom in, double-click to zoom out</p>
      </header>
      ${plot(report, directions, 'large')} ${history(report)}
    </section>
    ${sections.map((each) => sectionCard(each, report, idOf(each.grouping.id)))}
    ${distributions.length > 0 && distributionsCard(report, idOf(DISTRIBUTIONS.id))}
  </article>`;
}

export function reportPage(reports: readonly MeterReport[]): string {
  const links = reports.map(({ meter }, i) => html`<a href="#meter-${i + 1}">${meter}</a>`);
  const body = html`${reports.length > 1 && html`<nav>${links}</nav>`}${reports.map(meterArticle)}`;
  const title = `Traffic at ${reports.length > 1 ? counted(reports.length, 'meter') : reports[0].meter}`;
  return pageOf(title, body, 'report');
}
