// Stacked rates over time, with the gaps hatched.
import uPlot from 'uplot';
import { html } from '../page/html';
import { COLOURS, type PlotData } from '../page/plot-data';
import { dateAndTime, duration, quantity } from '../page/units';
import { addElement, addTip, axis, createPlot, styleValue, swatch } from './canvas';

const HATCH_PIXELS = 7;
const DAY = 86_400;
/** A plot always has all its layers, some of them empty, so that newer data may have other series. */
const LAYERS = Array.from({ length: COLOURS + 1 }, (_, layer) => layer);

/** A rate holds for its whole step, so each step is two points. `steps` tells each point's step. */
function pointsOf({ starts, ends, series }: PlotData) {
  const times: number[] = [];
  const steps: (number | undefined)[] = [];
  const add = (ms: number, step?: number) => {
    times.push(ms / 1000);
    steps.push(step);
  };
  let reached = -Infinity;
  ends.forEach((end, step) => {
    // Time runs back where a clock was set, and a plot cannot.
    if (end <= reached + 2) return;
    if (step > 0 && starts[step] > reached + 2) add(reached + 1);
    add(Math.max(starts[step], reached) + 1, step);
    add((reached = end), step);
  });
  let below = times.map<number | null>(() => 0);
  const stacks = series.map(({ values }) => {
    below = steps.map((step, i) => (step === undefined || values[step] === null ? null : below[i]! + values[step]));
    return below;
  });
  // The highest is drawn first, and each lower one over it.
  const layers = LAYERS.map((layer) => stacks[layer] ?? times.map(() => null));
  return { steps, aligned: [times, ...layers.reverse()] as uPlot.AlignedData };
}

function hatch(plot: uPlot, gaps: PlotData['gaps']): void {
  const { ctx, bbox } = plot;
  const pitch = HATCH_PIXELS * devicePixelRatio;
  const area = new Path2D();
  for (const { start, end } of gaps) {
    const left = Math.max(bbox.left, plot.valToPos(start / 1000, 'x', true));
    const right = Math.min(bbox.left + bbox.width, plot.valToPos(end / 1000, 'x', true));
    if (right >= left) area.rect(left, bbox.top, Math.max(right - left, devicePixelRatio), bbox.height);
  }
  ctx.save();
  ctx.clip(area);
  ctx.strokeStyle = ctx.fillStyle = styleValue('warning');
  ctx.globalAlpha = 0.1;
  ctx.fill(area);
  ctx.globalAlpha = 0.4;
  ctx.lineWidth = 1;
  ctx.beginPath();
  for (let x = bbox.left - bbox.height; x < bbox.left + bbox.width; x += pitch) {
    ctx.moveTo(x, bbox.top + bbox.height);
    ctx.lineTo(x + bbox.height, bbox.top);
  }
  ctx.stroke();
  ctx.restore();
}

const dayOf = (seconds: number) => new Date(1000 * seconds).toUTCString().slice(0, 11).replace(',', '');

function timeLabel(seconds: number, increment: number): string {
  if (increment >= DAY || seconds % DAY === 0) return dayOf(seconds);
  return Number.isInteger(seconds) ? dateAndTime(1000 * seconds).slice(11, increment < 60 ? 19 : 16) : '';
}

function tipAt({ starts, ends, series, unit }: PlotData, step: number) {
  const line = ({ label, colour, values }: PlotData['series'][number]) =>
    html`<p>${swatch(colour)}${label}<b>${values[step] === null ? 'not known' : quantity(values[step], unit)}</b></p>`;
  return html`<p class="quiet">${dateAndTime(starts[step])} UTC, for ${duration((ends[step] - starts[step]) / 1000)}</p>
    ${series.toReversed().map(line)}`;
}

const legendOf = ({ series }: PlotData) =>
  html`${series.map(({ label, colour }) => html`<span>${swatch(colour)}${label}</span>`)}`;

/** Returns what shows newer data. */
export function timePlot(host: HTMLElement, first: PlotData, zoom: boolean): (data: PlotData) => void {
  let data = first;
  let points = pointsOf(data);
  const area = (layer: number): uPlot.Series => {
    const paint = () => styleValue(`colour-${data.series[layer]?.colour ?? 'rest'}`);
    return { fill: paint, stroke: paint, width: 0, points: { show: false } };
  };
  const showTipAtCursor = ({ cursor: { idx } }: uPlot) => {
    const step = points.steps[idx ?? -1];
    showTip(step === undefined ? undefined : tipAt(data, step));
  };
  const plot = createPlot(
    host,
    {
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), 'Etc/UTC'),
      padding: [10, 24, 0, 0],
      cursor: { y: false, points: { show: false }, drag: { x: zoom, y: false } },
      scales: { y: { range: (_, __, most) => [0, 1.05 * most || 1] } },
      series: [{}, ...LAYERS.toReversed().map(area)],
      axes: [
        axis({ size: 28, space: 80, values: (_, splits, __, ___, step) => splits.map((at) => timeLabel(at, step)) }),
        axis({
          size: 82,
          values: (_, splits) => splits.map((value) => quantity(value, data.unit).replace(/\.0+ /, ' ')),
        }),
      ],
      hooks: { draw: [(each) => hatch(each, data.gaps)], setCursor: [showTipAtCursor] },
    },
    points.aligned,
  );
  const showTip = addTip(plot);
  const legend = addElement(host, 'legend', legendOf(data));
  return (next) => {
    legend.innerHTML = legendOf(next).text;
    data = next;
    points = pointsOf(data);
    plot.setData(points.aligned);
  };
}
