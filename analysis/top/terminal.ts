// `meterkit top` on a terminal: one screen, redrawn after each poll and each key.
import { emitKeypressEvents, type Key } from 'node:readline';
import type { Snapshot } from '../live/watch';
import type { Extent } from './plain';
import { type Listing, screenOf } from './screen';

const CSI = '\x1b[';
/** The alternate screen, without a cursor and without wrapping, so that the terminal cuts long lines itself. */
const ENTER = `${CSI}?1049h${CSI}?25l${CSI}?7l`;
const LEAVE = `${CSI}?7h${CSI}?25h${CSI}?1049l`;
const [BOLD, REVERSE] = [1, 7];

const SORT_KEYS = new Map(
  Object.entries({ b: 'bps', p: 'pps', o: 'octets', k: 'packets', l: 'lifetime', s: 'source', d: 'dest' }),
);
const HELP = 'b p o k l s d: sort by that column   r: reverse   space: pause   q: quit';

const styled = (text: string, style: number) => `${CSI}${style}m${text}${CSI}0m`;

function linesOf(snapshot: Snapshot, listing: Listing, top: number, height: number, width: number): string[] {
  const { summary, alerts, heading, sortedBy, rows } = screenOf(snapshot, listing, Math.min(top, height));
  // An alert says what to do at its end, so it is folded and not cut.
  const folded = alerts.flatMap((alert) => alert.match(new RegExp(`.{1,${width}}`, 'gu')) ?? []);
  return [
    ...summary,
    ...folded.map((line) => styled(line, REVERSE)),
    '',
    styled(heading.replace(sortedBy, `${styled(sortedBy, REVERSE)}${CSI}${BOLD}m`), BOLD),
    ...rows,
  ].slice(0, height);
}

/** @param quit Ends `snapshots`. */
export async function showTop(
  snapshots: AsyncIterable<Snapshot>,
  listing: Listing,
  { top = Infinity }: Extent,
  quit: () => void,
): Promise<void> {
  const { stdin, stdout } = process;
  let latest: Snapshot | undefined;
  let paused = false;

  function draw(): void {
    const [width, height] = [stdout.columns || 80, stdout.rows || 24];
    const lines = paused ? [] : linesOf(latest!, listing, top, height - 1, width);
    const body = paused ? '' : `${CSI}H${lines.map((line) => `${CSI}2K${line}\r\n`).join('')}${CSI}J`;
    stdout.write(`${body}${CSI}${height}H${CSI}2K${paused ? 'paused: any key goes on' : HELP}`);
  }

  function press(_: string, { name = '', ctrl }: Key): void {
    if (name === 'q' || (ctrl && name === 'c')) return quit();
    if (SORT_KEYS.has(name)) Object.assign(listing, { sort: SORT_KEYS.get(name), reverse: false });
    if (name === 'r') listing.reverse = !listing.reverse;
    paused = name === 'space' && !paused;
    draw();
  }

  function enter(): void {
    stdout.on('resize', draw).write(ENTER);
    if (!stdin.isTTY) return;
    emitKeypressEvents(stdin);
    // A terminal that has hung up gives errors, and SIGHUP.
    stdin.setRawMode(true).on('keypress', press).on('error', quit);
  }

  try {
    for await (const snapshot of snapshots) {
      if (!latest) enter();
      latest = snapshot;
      draw();
    }
  } finally {
    if (latest) stdout.off('resize', draw).write(LEAVE);
    if (latest && stdin.isTTY) stdin.setRawMode(false).pause();
  }
}
