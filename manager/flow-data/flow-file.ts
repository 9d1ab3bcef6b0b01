// The lines of a flow data file (RFC 2123 section 4).
import { displayValue } from '../../mib/address';
import type { FlowAttributeName } from '../../mib/enumerations';
import type { Flow } from '../../mib/flow';
import { printable } from '../../text/escape';
import type { FormatItem } from '../rules/rule-file';
import { isDistribution, listsOf, withParameters } from './distributions';

/** Together they tell a flow from any other of the same meter, as indexes are used again. */
const IDENTITY: readonly FlowAttributeName[] = ['ruleSet', 'flowIndex', 'firstTime'];

export function attributesOf(format: readonly FormatItem[]): FlowAttributeName[] {
  return format.filter((item) => typeof item === 'string');
}

/** For a rule set that has no FORMAT. */
export function usualFormat(columns: readonly FlowAttributeName[]): FormatItem[] {
  return [...IDENTITY, ...columns.filter((name) => !IDENTITY.includes(name))];
}

/** A space stands between two attributes unless the format gives a separator. */
function layOut(format: readonly FormatItem[], textOf: (name: FlowAttributeName) => string): string {
  let line = '';
  format.forEach((item, i) => {
    if (typeof item !== 'string') line += item.separator;
    else line += typeof format[i - 1] === 'string' ? ` ${textOf(item)}` : textOf(item);
  });
  return line;
}

/** Such as `12:31:27 Wed  1 Feb 1995`, in UTC. */
function timeOfDay(time: Date): string {
  const [weekday, day, month, year, clock] = time.toUTCString().replace(',', '').split(' ');
  return `${clock} ${weekday} ${day.replace(/^0/, ' ')} ${month} ${year}`;
}

export function fileHeader(description: string, started: Date, format: readonly FormatItem[]): string[] {
  const names = layOut(format, (name) =>
    name === 'ruleSet' ? 'flowruleset' : withParameters([name]).join(' ').toLowerCase(),
  );
  return [`##${printable(description)}  starting at ${timeOfDay(started)}`, `#Format: ${names}`];
}

/** @param from With `to`, the meter's uptimes that the data set covers. */
export function dataSetHeader(time: Date, meter: string, from: number, to: number): string {
  return `#Time: ${timeOfDay(time)} ${printable(meter).replace(/\s/g, '_')} Flows from ${from} to ${to}`;
}

export function flowRecord(flow: Flow, format: readonly FormatItem[]): string {
  return layOut(format, (name) =>
    isDistribution(name) ? (listsOf(flow[name])?.join(' ') ?? '0 0') : String(displayValue(flow, name) ?? 0),
  );
}
