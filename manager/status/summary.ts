// A meter's status at a glance.
import { formatDuration } from '../../text/duration';
import { printable } from '../../text/escape';
import { alignColumns } from '../../text/table';
import type { MeterStatus } from './status';

type Cell = string | number | null;

function section(heading: string[], rows: Cell[][]): string[] {
  if (rows.length === 0) return ['', `no ${heading[0]}s`];
  const cells = rows.map((row) => row.map((cell) => (cell === null || cell === '' ? '-' : String(cell))));
  return ['', ...alignColumns(heading, cells)];
}

function tableUse({ activeFlows, maxFlows, floodMark, floodMode, inactivityTimeout }: MeterStatus['flowTable']) {
  return [
    `${activeFlows} of ${maxFlows} flows (${((100 * activeFlows) / (maxFlows || 1)).toFixed(1)}%)`,
    ...(floodMode ? ['IN FLOOD MODE'] : []),
    ...(floodMark === null ? [] : [`flood mark ${floodMark}%`]),
    ...(inactivityTimeout === null ? [] : [`idle after ${formatDuration(inactivityTimeout)}`]),
  ].join(', ');
}

export function taskState({ status, current, runningStandby }: MeterStatus['tasks'][number]): Cell {
  if (status !== 'active') return status;
  if (runningStandby) return 'ON STANDBY';
  return current === 0 ? 'stopped' : 'running';
}

/** A subagent's clock need not be sysUpTime, so a time that lies ahead of that is shown as it is. */
export function lastCollection(lastTime: number | null, uptime: number | null): string {
  if (!lastTime) return 'never';
  if (uptime === null || lastTime > uptime + 100) return `at uptime ${lastTime}`;
  return `${formatDuration((uptime - lastTime) / 100)} ago`;
}

export function summaryLines(status: MeterStatus): string[] {
  const { address, name, description, uptime } = status;
  const identity = [address, name, description, uptime !== null && `up ${formatDuration(uptime / 100)}`];
  return [
    printable(identity.filter(Boolean).join(', ')),
    tableUse(status.flowTable),
    ...section(
      ['interface', 'name', 'sample rate', 'lost packets'],
      status.interfaces.map((each) => [each.number, each.name, each.sampleRate, each.lostPackets]),
    ),
    ...section(
      ['rule set', 'name', 'status', 'rules', 'flows', 'owner'],
      status.ruleSets.map((each) => [each.number, each.name, each.status, each.rules, each.flows, each.owner]),
    ),
    ...section(
      ['task', 'state', 'current', 'standby', 'high water', 'owner'],
      status.tasks.map((each) => [
        each.number,
        taskState(each),
        each.current || null,
        each.standby || null,
        each.highWaterMark ? `${each.highWaterMark}%` : null,
        each.owner,
      ]),
    ),
    ...section(
      ['reader', 'rule set', 'status', 'time-out', 'collected', 'owner'],
      status.readers.map((each) => [
        each.number,
        each.ruleSet,
        each.status,
        each.timeout ? formatDuration(each.timeout) : 'none',
        lastCollection(each.lastTime, uptime),
        each.owner,
      ]),
    ),
  ];
}
