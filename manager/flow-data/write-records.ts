// The records of docs/flow-data.md, as lines in each of its three formats.
import type { Flow } from '../../mib/flow';
import { csvField, printable } from '../../text/escape';
import type { FormatItem } from '../rules/rule-file';
import { withParameters } from './distributions';
import { attributesOf, dataSetHeader, fileHeader, flowRecord } from './flow-file';
import { csvHeader, csvLine, ndjsonLine } from './formats';

const VERSION = 1;

export type Layout = readonly FormatItem[];

export interface DataSetHeading {
  readonly time: Date;
  readonly meter: string;
  readonly from: number;
  readonly to: number;
}

export type EventKind =
  | 'restart'
  | 'wrap'
  | 'standby'
  | 'standby-end'
  | 'flood'
  | 'flood-end'
  | 'lost-packets'
  | 'unreachable'
  | 'reachable'
  | 'reader-lost'
  | 'unregistered'
  | 'alert'
  | 'alerts-missed'
  | 'trace-missed'
  | 'torn';

export interface MeterEvent {
  readonly time: Date;
  readonly meter: string;
  readonly kind: EventKind;
  readonly text: string;
}

/** What a collector needs to know of the lines that an earlier run left. */
export interface Landmarks {
  /** How a file of this format opens. */
  readonly opening: string;
  /** A line that a start record needs another line after. */
  readonly unfinishedStart?: RegExp;
  /** A line after which no data set is open. */
  readonly closed: RegExp;
  readonly endPrefix: string;
  /** With the groups `time`, `meter` and `to`. */
  readonly end: RegExp;
  readonly eventPrefix: string;
  /** With the group `meter`. */
  readonly restart: RegExp;
  /** With the groups `meter` and `crossing`. */
  readonly alert: RegExp;
}

export interface RecordFormat {
  /** A line that stands once for as long as the attributes stay the same. It begins with the file's opening. */
  readonly columnNames?: (layout: Layout) => string;
  readonly start: (collector: string, time: Date, layout: Layout) => string[];
  readonly begin: (heading: DataSetHeading, layout: Layout) => string;
  readonly flows: (heading: DataSetHeading, layout: Layout) => (flow: Flow) => string;
  readonly end: (heading: DataSetHeading, layout: Layout, flows: number) => string;
  /** @param columnNames The line of them that is in force, which may be an earlier run's. */
  readonly event: (event: MeterEvent, columnNames?: string) => string;
  readonly landmarks: Landmarks;
}

const flows: RecordFormat = {
  start: (collector, time, layout) => [...fileHeader(collector, time, layout), `#Version: ${VERSION}`],
  begin: ({ time, meter, from, to }) => dataSetHeader(time, meter, from, to),
  flows: (_, layout) => (flow) => flowRecord(flow, layout),
  end: ({ time, meter, from, to }, _, count) =>
    `#End: ${time.toISOString()} ${meter} from ${from} to ${to} flows ${count}`,
  event: ({ time, meter, kind, text }) => `#Event: ${time.toISOString()} ${meter} ${kind} ${printable(text)}`,
  landmarks: {
    opening: '##meterkit ',
    unfinishedStart: /^#(#|Format:)/,
    closed: /^#(Version|End|Event):/,
    endPrefix: '#End: ',
    end: /^#End: (?<time>\S+) (?<meter>\S+) from \d+ to (?<to>\d+) /,
    eventPrefix: '#Event: ',
    restart: /^#Event: \S+ (?<meter>\S+) restart /,
    alert: /^#Event: \S+ (?<meter>\S+) alert crossing (?<crossing>\d+):/,
  },
};

const valueNames = (layout: Layout) => withParameters(attributesOf(layout));

const csvPlace = ({ time, meter, from, to }: DataSetHeading) => `${time.toISOString()},${meter},${from},${to}`;
const noValues = (layout: Layout) => ','.repeat(valueNames(layout).length);

const csv: RecordFormat = {
  columnNames: (layout) => `record,time,meter,from,to,detail,${csvHeader(attributesOf(layout))}`,
  start: (collector, time, layout) => [
    `start,${time.toISOString()},,,,${csvField(`version ${VERSION}: ${collector}`)}${noValues(layout)}`,
  ],
  begin: (heading, layout) => `begin,${csvPlace(heading)},${noValues(layout)}`,
  flows(heading, layout) {
    const lead = `flow,${csvPlace(heading)},,`;
    const columns = attributesOf(layout);
    return (flow) => lead + csvLine(flow, columns);
  },
  end: (heading, layout, count) => `end,${csvPlace(heading)},${count}${noValues(layout)}`,
  event({ time, meter, kind, text }, columnNames = '') {
    const fields = ['event', time.toISOString(), meter, '', '', csvField(`${kind}: ${text}`)];
    return columnNames
      .split(',')
      .map((_, i) => fields[i] ?? '')
      .join(',');
  },
  landmarks: {
    opening: 'record,time,',
    closed: /^(record|start|end|event),/,
    endPrefix: 'end,',
    end: /^end,(?<time>[^,]+),(?<meter>[^,]+),\d+,(?<to>\d+),/,
    eventPrefix: 'event,',
    restart: /^event,[^,]+,(?<meter>[^,]+),,,"?restart:/,
    alert: /^event,[^,]+,(?<meter>[^,]+),,,"?alert: crossing (?<crossing>\d+):/,
  },
};

const ndjson: RecordFormat = {
  start: (collector, time, layout) => [
    JSON.stringify({ record: 'start', version: VERSION, time, collector, attributes: valueNames(layout) }),
  ],
  begin: ({ time, meter, from, to }) => JSON.stringify({ record: 'begin', time, meter, from, to }),
  flows({ time, meter }, layout) {
    const lead = `${JSON.stringify({ record: 'flow', time, meter }).slice(0, -1)},`;
    const columns = attributesOf(layout);
    return (flow) => lead + ndjsonLine(flow, columns).slice(1);
  },
  end: ({ time, meter, from, to }, _, flows) => JSON.stringify({ record: 'end', time, meter, from, to, flows }),
  event: ({ time, meter, kind, text }) =>
    JSON.stringify({ record: 'event', time, meter, event: kind, text: printable(text) }),
  landmarks: {
    opening: '{"record":"start",',
    closed: /^\{"record":"(start|end|event)"/,
    endPrefix: '{"record":"end",',
    end: /"time":"(?<time>[^"]+)","meter":"(?<meter>[^"]+)","from":\d+,"to":(?<to>\d+),/,
    eventPrefix: '{"record":"event",',
    restart: /"meter":"(?<meter>[^"]+)","event":"restart"/,
    alert: /"meter":"(?<meter>[^"]+)","event":"alert","text":"crossing (?<crossing>\d+):/,
  },
};

export const recordFormats = { flows, csv, ndjson };
export type RecordFormatName = keyof typeof recordFormats;
