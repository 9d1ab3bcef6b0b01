// RFC 2123 section 4's flow data files: NeMaC's, and ours, which add #Version, #End and #Event.
import type { Dialect, Reading } from './read';
import { Frames, type Scan } from './read-frames';
import { COUNTERS, layoutOf } from './read-layout';
import { FlowRecord, MOST_FIELDS } from './read-record';
import { parseTime } from './read-time';

const CROSS_HATCH = 0x23;
const TIME = /^(\d\d?:\d\d:\d\d (?:[a-z]+ )?\d\d? [a-z]+ \d+) (.+) flows from (\d{1,10}) to (\d{1,10})$/i;
const END = /^(?<time>\S+) (?<meter>\S+) from (?<from>\d+) to (?<to>\d+) flows (?<flows>\d+)$/i;
const EVENT = /^(?<time>\S+) (?<meter>\S+) (?<event>\S+) ?(?<text>.*)$/;

export const isFlowFile = (line: string) => /^#(#|\s*format\s*:|\s*time\s*:)/i.test(line);

export function flowFileDialect(visitor: Reading): Dialect {
  /** After a damaged heading, which has had its message, the records below it have no meaning. */
  let record: FlowRecord | 'none' | 'damaged' = 'none';
  let heading: 'good' | 'none' | 'damaged' = 'none';
  let narrow = true;
  let framed = false;

  const scan: Scan = (piece, start, end) =>
    typeof record === 'string'
      ? 'no #Format record stands before this line'
      : (record.scan(piece, start, end) ?? record);
  const frames = new Frames(visitor, scan);

  function format(text: string, line: number): void {
    frames.interrupt();
    // A word that is no attribute is read as a value and ignored: NeTraMet had more attributes than the MIB.
    const parts = text.split(/([a-z][a-z\d]*)/i);
    const names = parts.filter((_, i) => i % 2 === 1);
    if (names.length > MOST_FIELDS) visitor.refuse(`this format has over ${MOST_FIELDS} attributes`, line);
    const separators = parts.filter((_, i) => i % 2 === 0);
    const layout = layoutOf(names, separators, false);
    record = layout.counterPlaces.some((place) => place >= 0) ? new FlowRecord(layout) : 'damaged';
    if (record !== 'damaged') visitor.layout?.(layout, line);
    else visitor.problem?.(`this format has none of ${COUNTERS.join(', ')}; its records are left out`, line);
  }

  function time(text: string, line: number): void {
    const [, clock = '', meter, from, to] = TIME.exec(text) ?? [];
    const time = parseTime(clock);
    heading = time === undefined ? 'damaged' : 'good';
    if (time === undefined) {
      const example = '#Time: 12:31:27 Wed 1 Feb 1995 METER Flows from 1 to 3642';
      return visitor.problem?.(`this is not like "${example}"${framed ? '' : '; its data set is left out'}`, line);
    }
    const dataSet = { meter, time, from: Number(from), to: Number(to), narrow };
    if (framed) frames.begin(dataSet, line);
    else visitor.dataSet?.(dataSet, line);
  }

  function information(content: string, line: number): void {
    if (content.startsWith('##')) {
      frames.interrupt();
      narrow = !/^##\s*meterkit\b/i.test(content);
      framed = false;
    }
    const [, name = '', rest = ''] = /^#\s*([a-z]+)\s*:(.*)$/is.exec(content) ?? [];
    const text = rest.trim().split(/\s+/).join(' ');
    switch (name.toLowerCase()) {
      case 'format':
        return format(rest, line);
      case 'time':
        return time(text, line);
      case 'version':
        framed = true;
        return frames.frame({ record: 'start', version: text }, line);
      case 'end':
        return framed ? frames.frame({ record: 'end', ...END.exec(text)?.groups }, line) : undefined;
      case 'event':
        return frames.frame({ record: 'event', ...EVENT.exec(text)?.groups }, line);
    }
  }

  return {
    line(piece, start, end, line) {
      if (piece[start] === CROSS_HATCH) return information(piece.toString('utf8', start, end), line);
      if (record === 'damaged' || !visitor.record) return;
      if (framed) return frames.flow(piece, start, end, line);
      if (heading === 'damaged') return;
      const scanned = heading === 'good' ? scan(piece, start, end, line) : 'no #Time record stands before this line';
      if (typeof scanned === 'string') return visitor.problem?.(`${scanned}; left out`, line);
      scanned.unterminated = end === piece.length;
      visitor.record(scanned, line);
    },
    end: () => frames.interrupt(),
  };
}
