// The view's script. The server makes the HTML; this asks for it, puts it in place, and draws the plots.
import type { ViewState } from '../page/view-data';
import { scatterPlot } from './scatter-plot';
import { timePlot } from './time-plot';

const POLL_MS = 500;
const TYPING_MS = 200;
const PATIENCE_MS = 20_000;

const element = (id: string) => document.getElementById(id)!;
const filter = element('filter') as HTMLInputElement;
const query = () => new URLSearchParams(location.hash.slice(1));

const shown = new Map<string, string>();
let showPlots: ((state: ViewState) => void) | undefined;
let seen = 'nothing';
let asking: AbortController | undefined;
let typing: number | undefined;
let paused = false;
/** A button that is replaced while it is held down never gets its click. */
let held = false;

/** The keyboard's place is kept: the button at the same place among its part's buttons gets the focus. */
function put(id: string, content: string): void {
  if (shown.get(id) === content) return;
  shown.set(id, content);
  const part = element(id);
  const buttons = () => [...part.querySelectorAll('button')];
  const focused = buttons().findIndex((button) => button === document.activeElement);
  const scrolled = part.querySelector('.scroll')?.scrollLeft ?? 0;
  part.innerHTML = content;
  buttons()[focused]?.focus({ preventScroll: true });
  if (scrolled > 0) part.querySelector('.scroll')?.scrollTo(scrolled, 0);
}

function show(state: ViewState): void {
  seen = state.version;
  for (const [id, content] of Object.entries(state.parts)) put(id, content);
  filter.setAttribute('aria-invalid', String(state.parts['filter-error'] !== ''));
  document.body.classList.toggle('stale', state.stale);
  document.title = document.querySelector('h1')!.textContent;
  if (showPlots) return showPlots(state);
  const showTraffic = timePlot(element('traffic'), state.plot, false);
  const showScatter = scatterPlot(element('scatter'), state.scatter, change);
  showPlots = ({ plot, scatter }) => [showTraffic(plot), showScatter(scatter)];
}

function showSilence(): void {
  seen = 'nothing';
  put('status', '<span class="bad">Not connected</span>');
  put('alerts', '<p class="banner bad">meterkit view does not answer. This page goes on when it runs again.</p>');
  document.body.classList.add('stale');
}

/** @param asked Whether the user has changed the query, so that any answer under way is out of date. */
async function refresh(asked: boolean): Promise<void> {
  if (!asked && (asking || paused || held || document.hidden)) return;
  asking?.abort();
  const mine = (asking = new AbortController());
  const timer = setTimeout(() => mine.abort(), PATIENCE_MS);
  const parameters = query();
  if (!asked) parameters.set('seen', seen);
  let state: ViewState | undefined;
  try {
    const response = await fetch(`state?${parameters}`, { signal: mine.signal });
    if (response.status !== 204) state = (await response.json()) as ViewState;
  } catch {
    if (asking === mine) showSilence();
  }
  clearTimeout(timer);
  if (asking !== mine) return;
  asking = undefined;
  if (state && (asked || !(paused || held))) show(state);
}

function follow(): void {
  const wanted = query().get('filter') ?? '';
  if (filter.value !== wanted) filter.value = wanted;
  void refresh(true);
}

function change(set: string, record: 'pushState' | 'replaceState' = 'pushState'): void {
  const parameters = query();
  // What was typed a moment ago has not reached the address yet, and must not be lost.
  clearTimeout(typing);
  for (const [name, value] of [['filter', filter.value], ...new URLSearchParams(set)]) {
    if (value === '') parameters.delete(name);
    else parameters.set(name, value);
  }
  history[record](null, '', `#${parameters}`);
  follow();
}

document.addEventListener('click', ({ target }) => {
  const button = (target as Element).closest<HTMLElement>('[data-set]');
  if (!button) return;
  change(button.dataset.set!);
  if (button.closest('#matrix')) element('flow-card').scrollIntoView({ block: 'nearest', behavior: 'smooth' });
});

filter.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(() => change('page=', 'replaceState'), TYPING_MS);
});

element('pause').addEventListener('click', () => {
  paused = !paused;
  element('pause').setAttribute('aria-pressed', String(paused));
  element('pause').textContent = paused ? 'Resume' : 'Pause';
  document.body.classList.toggle('paused', paused);
});

document.addEventListener('pointerdown', ({ button }) => (held = button === 0));
for (const event of ['pointerup', 'pointercancel', 'blur']) addEventListener(event, () => (held = false));
addEventListener('popstate', follow);
setInterval(() => void refresh(false), POLL_MS);
follow();
