// meterkit collect's CSV, also as a spreadsheet saves it again: with semicolons or tabs, and with all fields quoted.
import type { Dialect, Reading } from './read';
import { Frames } from './read-frames';
import { layoutOf } from './read-layout';
import { beginsWith, FlowRecord, MOST_FIELDS } from './read-record';

const HEADER = /^"?record"? *([,;\t]) *"?[a-z]/i;

export const isCsv = (line: string) => HEADER.test(line);

function fieldsOf(text: string, delimiter: string): string[] {
  const field = new RegExp(`(?:^|${delimiter}) *(?:"((?:[^"]|"")*)" *|([^${delimiter}]*))`, 'gy');
  return Array.from(text.matchAll(field), ([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain.trim());
}

export function csvDialect(visitor: Reading): Dialect {
  // The first line is a header, so these are set before they are used.
  let names: string[];
  let delimiter: string;
  let record: FlowRecord;
  let flowPrefix = Buffer.from('flow,');
  const frames = new Frames(visitor, (piece, start, end) => record.scan(piece, start, end) ?? record);

  function header(text: string, line: number): void {
    frames.interrupt();
    delimiter = HEADER.exec(text)![1];
    names = fieldsOf(text, delimiter);
    if (names.length > MOST_FIELDS) visitor.refuse(`this header has over ${MOST_FIELDS} columns`, line);
    record = new FlowRecord(layoutOf(names, ['', ...names.slice(1).map(() => delimiter), ''], true));
    flowPrefix = Buffer.from(text.startsWith('"') ? `"flow"${delimiter}` : `flow${delimiter}`);
    visitor.layout?.(record.layout, line);
  }

  return {
    line(piece, start, end, line) {
      if (beginsWith(piece, start, flowPrefix)) return frames.flow(piece, start, end, line);
      const text = piece.toString('utf8', start, end).replace(/\r$/, '');
      if (isCsv(text)) return header(text, line);
      const fields = fieldsOf(text, delimiter);
      if (fields.every((field) => field === '')) return;
      if (fields[0].toLowerCase() === 'flow') return frames.flow(piece, start, end, line);

      const named = Object.fromEntries(names.map((name, i) => [name.toLowerCase(), fields[i] ?? '']));
      const { time, meter, from, to, detail = '' } = named;
      const { event, text: sentence } = /^(?<event>[^:]+):? ?(?<text>.*)$/.exec(detail)?.groups ?? {};
      const version = /^version (\d+)/i.exec(detail)?.[1];
      frames.frame({ record: fields[0], time, meter, from, to, flows: detail, version, event, text: sentence }, line);
    },
    end: () => frames.interrupt(),
  };
}
