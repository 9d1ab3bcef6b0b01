// The parts of the view that tell of the meter itself, and do not depend on what the user has chosen.
import { lastCollection, taskState } from '../../manager/status/summary';
import { ruleSetLabel } from '../live/choice';
import { bitRate, packetRate, total } from '../live/columns';
import { alertsOf, tableUse, tasksOnStandby } from '../live/health';
import { lostPackets, type Snapshot } from '../live/watch';
import { type Html, html } from '../page/html';
import { counted, dateAndTime, duration, percent, quantity, whole } from '../page/units';
import { bar, tile } from '../page/widgets';

const MOST_ROWS = 50;
const NEARLY_FULL = 0.8;

function tiles({ status, table, newlyLost }: Snapshot): Html {
  const { active, hasRates, flows } = table;
  const { floodMode, maxFlows } = status.flowTable;
  const use = tableUse(status);
  const standby = tasksOnStandby(status).length;
  const [mode, level] = floodMode ? ['Flood', 'bad'] : standby > 0 ? ['Standby', 'warning'] : ['Normal', ''];
  const rate = (of: typeof bitRate, unit: string) => (hasRates ? quantity(total(active, of), unit) : '…');
  const readers = status.readers.filter((reader) => reader.status === 'active');
  const latest = readers.reduce((time, { lastTime }) => Math.max(time, lastTime ?? 0), 0);
  return html`${[
    tile('Traffic', rate(bitRate, 'bit/s'), rate(packetRate, 'pkt/s')),
    tile('Flows', whole(flows.size), hasRates ? `${whole(active.length)} active` : '…'),
    tile('Flow table', percent(use), html`${bar(use)}of ${whole(maxFlows)}`, use >= NEARLY_FULL ? 'warning' : ''),
    tile(
      'Mode',
      mode,
      standby > 0 ? `${counted(standby, 'task')} on standby` : counted(status.tasks.length, 'task'),
      level,
    ),
    tile(
      'Lost packets',
      whole(lostPackets(status)),
      `${whole(newlyLost)} in the last interval`,
      newlyLost ? 'bad' : '',
    ),
    tile(
      'Readers',
      whole(readers.length),
      readers.length ? `collected ${lastCollection(latest, status.uptime)}` : 'nobody collects',
    ),
  ]}`;
}

function list(caption: string, heading: readonly string[], rows: readonly (string | number | null)[][]): Html {
  const line = (row: (typeof rows)[number]) =>
    html`<tr>
      ${row.map((cell) => html`<td class="words">${cell === null || cell === '' ? '-' : cell}</td>`)}
    </tr>`;
  const note = rows.length === 0 ? 'None' : rows.length > MOST_ROWS && `and ${rows.length - MOST_ROWS} more`;
  return html`<div>
    <table class="list">
      <caption>
        ${caption}
      </caption>
      <thead>
        <tr>
          ${heading.map((title) => html`<th class="words">${title}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.slice(0, MOST_ROWS).map(line)}
      </tbody>
    </table>
    <p class="quiet">${note}</p>
  </div>`;
}

function health({ status: { tasks, readers, ruleSets, interfaces, uptime } }: Snapshot): Html {
  const mark = (value: number | null) => (value ? `${value}%` : null);
  return html`${[
    list(
      'Tasks',
      ['task', 'state', 'current', 'standby', 'high water', 'owner'],
      tasks.map((each) => [
        each.number,
        taskState(each),
        each.current || null,
        each.standby || null,
        mark(each.highWaterMark),
        each.owner,
      ]),
    ),
    list(
      'Readers',
      ['reader', 'rule set', 'collected', 'time-out', 'owner'],
      readers.map((each) => [
        each.number,
        each.ruleSet,
        lastCollection(each.lastTime, uptime),
        each.timeout ? duration(each.timeout) : 'none',
        each.owner,
      ]),
    ),
    list(
      'Rule sets',
      ['rule set', 'name', 'status', 'rules', 'flows', 'owner'],
      ruleSets.map((each) => [each.number, each.name, each.status, each.rules, each.flows, each.owner]),
    ),
    list(
      'Interfaces',
      ['interface', 'name', 'sample rate', 'lost packets'],
      interfaces.map((each) => [each.number, each.name, each.sampleRate, each.lostPackets]),
    ),
  ]}`;
}

/** By the ids of their elements. */
export function meterPanels(snapshot: Snapshot): Record<string, Html> {
  const { time, status, ruleSet, failure } = snapshot;
  const about = [
    status.name,
    ruleSetLabel(ruleSet),
    status.uptime !== null && `up ${duration(Math.max(0, status.uptime) / 100)}`,
    `read at ${dateAndTime(time).slice(11)} UTC`,
  ];
  return {
    title: html`<h1>Traffic at ${status.address}</h1>
      <p>${about.filter(Boolean).join(' · ')}</p>`,
    status: failure === undefined ? html`<span class="good">Live</span>` : html`<span class="bad">Meter gone</span>`,
    alerts: html`${alertsOf(snapshot).map(({ level, text }) => html`<p class="banner ${level}">${text}</p>`)}`,
    tiles: tiles(snapshot),
    health: health(snapshot),
  };
}
