// The report's script.
import type { PlotData } from '../page/plot-data';
import { timePlot } from './time-plot';

for (const host of document.querySelectorAll<HTMLElement>('[data-plot]')) {
  timePlot(host, JSON.parse(host.dataset.plot!) as PlotData, true);
}
