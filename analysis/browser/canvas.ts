// What the plots have in common: colours from the style sheet, a size that follows the page, and a tip.
import uPlot from 'uplot';
import { type Html, html } from '../page/html';

export const FONT = '11px system-ui, Inter, sans-serif';

export const styleValue = (name: string, of: Element = document.documentElement) =>
  getComputedStyle(of).getPropertyValue(`--${name}`).trim();

export function axis(more: uPlot.Axis): uPlot.Axis {
  const grid = { stroke: () => styleValue('grid'), width: 1 };
  return { stroke: () => styleValue('muted'), font: FONT, grid, ticks: { show: false }, ...more };
}

export function createPlot(
  host: HTMLElement,
  options: Omit<uPlot.Options, 'width' | 'height'>,
  data: uPlot.AlignedData,
) {
  const size = () => ({ width: host.clientWidth, height: Number(styleValue('height', host)) });
  const plot = new uPlot({ ...size(), legend: { show: false }, ...options }, data, host);
  new ResizeObserver(() => plot.width !== host.clientWidth && plot.setSize(size())).observe(host);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => plot.redraw(false, true));
  return plot;
}

export const swatch = (colour: number | string) =>
  html`<i class="swatch" style="--colour:var(--colour-${colour})"></i>`;

export function addElement(parent: Element, className: string, content = html``): HTMLElement {
  const element = parent.appendChild(document.createElement('div'));
  element.className = className;
  element.innerHTML = content.text;
  return element;
}

const TIP_OFFSET = 14;

/** Returns what shows a tip beside the cursor, or hides it. */
export function addTip(plot: uPlot): (content?: Html) => void {
  const tip = addElement(plot.over, 'tip');
  tip.hidden = true;
  return (content) => {
    tip.hidden = !content;
    if (!content) return;
    tip.innerHTML = content.text;
    const { left = 0, top = 0 } = plot.cursor;
    const toLeft = left > plot.over.clientWidth / 2;
    tip.style.left = `${toLeft ? left - TIP_OFFSET - tip.offsetWidth : left + TIP_OFFSET}px`;
    tip.style.top = `${Math.max(0, Math.min(top, plot.over.clientHeight - tip.offsetHeight))}px`;
  };
}
