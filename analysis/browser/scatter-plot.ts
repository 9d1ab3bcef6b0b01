// Flows as dots on two logarithmic axes. uPlot gives the axes; the dots are drawn here.
import type uPlot from 'uplot';
import { Html } from '../page/html';
import { quantity } from '../page/units';
import { MARKS, type ScatterData } from '../page/view-data';
import { addTip, axis, createPlot, styleValue } from './canvas';

const MARK_RADIUS = 5;
const REACH = 12;

// prettier-ignore
const LIFETIMES = new Map([
  [0.1, '≤ 0.1 s'], [1, '1 s'], [10, '10 s'], [60, '1 min'], [600, '10 min'], [3600, '1 h'], [86_400, '1 d'], [864_000, '10 d'],
]);

/** Both axes hold logarithms. Their ends move in steps, so that the picture keeps still. */
function rangesOf({ dots }: ScatterData) {
  const lifetimes = dots.map(([lifetime]) => lifetime);
  const rates = dots.map(([, rate]) => Math.log10(rate));
  const longest = Math.max(60, ...lifetimes);
  return {
    x: [-1.15, Math.ceil(4 * Math.log10(longest)) / 4 + 0.15] as uPlot.Range.MinMax,
    y: [Math.floor(Math.min(0, ...rates)) - 0.15, Math.ceil(Math.max(2, ...rates)) + 0.15] as uPlot.Range.MinMax,
  };
}

function positionOf(plot: uPlot, lifetime: number, rate: number, onCanvas: boolean): [number, number] {
  return [plot.valToPos(Math.log10(lifetime), 'x', onCanvas), plot.valToPos(Math.log10(rate), 'y', onCanvas)];
}

function draw(plot: uPlot, { dots, marked }: ScatterData): void {
  const { ctx } = plot;
  const circle = (lifetime: number, rate: number, radius: number) => {
    ctx.beginPath();
    ctx.arc(...positionOf(plot, lifetime, rate, true), radius * devicePixelRatio, 0, 2 * Math.PI);
    ctx.fill();
  };
  const [activeColour, idleColour] = [styleValue('colour-0'), styleValue('colour-rest')];
  ctx.save();
  for (const [lifetime, rate, flows, active] of dots) {
    ctx.fillStyle = active ? activeColour : idleColour;
    ctx.globalAlpha = Math.min(0.85, 0.35 + 0.15 * Math.log10(flows));
    circle(lifetime, rate, Math.min(4.5, 2 + 0.7 * Math.log10(flows)));
  }
  ctx.globalAlpha = 1;
  ctx.strokeStyle = styleValue('card');
  ctx.lineWidth = 1.5 * devicePixelRatio;
  for (const { lifetime, rate, mark } of marked.toReversed()) {
    ctx.fillStyle = styleValue(`colour-${MARKS[mark]}`);
    circle(lifetime, rate, MARK_RADIUS);
    ctx.stroke();
  }
  ctx.restore();
}

/** Returns what shows newer data. `choose` gets the change of query of a marked flow that is clicked. */
export function scatterPlot(host: HTMLElement, first: ScatterData, choose: (set: string) => void) {
  let data = first;
  let pointed: ScatterData['marked'][number] | undefined;

  function point(plot: uPlot): void {
    const { left = -1, top = -1 } = plot.cursor;
    const distances = data.marked.map(({ lifetime, rate }) => {
      const [x, y] = positionOf(plot, lifetime, rate, false);
      return Math.hypot(x - left, y - top);
    });
    pointed = left < 0 ? undefined : data.marked[distances.indexOf(Math.min(REACH, ...distances))];
    plot.over.style.cursor = pointed ? 'pointer' : '';
    showTip(pointed && new Html(pointed.tip));
  }

  const within = (splits: number[], least: number, most: number) => splits.filter((at) => at >= least && at <= most);
  const decades = Array.from({ length: 30 }, (_, i) => i - 3);
  const rateLabel = (at: number) => (at < 0 ? `${(10 ** at).toFixed(-at)} pkt/s` : quantity(10 ** at, 'pkt/s'));
  const frame = (): uPlot.AlignedData => [rangesOf(data).x as number[], rangesOf(data).y];
  const plot = createPlot(
    host,
    {
      padding: [10, 16, 0, 0],
      cursor: { x: false, y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: { x: { time: false, range: () => rangesOf(data).x }, y: { range: () => rangesOf(data).y } },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [
        axis({
          size: 28,
          splits: (_, __, least, most) => within([...LIFETIMES.keys()].map(Math.log10), least, most),
          values: (_, splits) => [...LIFETIMES.values()].slice(0, splits.length),
        }),
        axis({
          size: 82,
          splits: (_, __, least, most) => within(decades, least, most),
          values: (_, splits) => splits.map((at) => rateLabel(at).replace(/\.0+ /, ' ')),
        }),
      ],
      hooks: { draw: [(each) => draw(each, data)], setCursor: [point] },
    },
    frame(),
  );
  const showTip = addTip(plot);
  plot.over.addEventListener('click', () => pointed && choose(pointed.set));
  return (next: ScatterData) => {
    data = next;
    plot.setData(frame());
  };
}
