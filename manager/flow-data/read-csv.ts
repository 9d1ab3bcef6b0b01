// meterkit collect's CSV, also as a spreadsheet saves it again: with semicolons or tabs, all fields quoted, or its
// columns moved.
import type { Dialect, Reading } from './read';
import { Frames } from './read-frames';
import { layoutOf } from './read-layout';
import { beginsWith, FlowRecord, MOST_FIELDS } from './read-record';

const DELIMITER = /[,;\t]/;
const USUAL_HEADER = /^"?record"? *[,;\t] *"?[a-z]/i;
const FRAME_COLUMNS = ['record', 'time', 'meter', 'detail'].map(
  (name) => new RegExp(`(^|[,;\t])[ "]*${name}[ "]*([,;\t]|\r?$)`, 'i'),
);

export const isCsv = (line: string) => USUAL_HEADER.test(line) || FRAME_COLUMNS.every((column) => column.test(line));

function fieldsOf(text: string, delimiter: string): string[] {
  const field = new RegExp(`${delimiter} *(?:"((?:[^"]|"")*)" *|([^${delimiter}]*))`, 'gy');
  return Array.from(
    (delimiter + text).matchAll(field),
    ([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain.trim(),
  );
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
    delimiter = DELIMITER.exec(text)![0];
    names = fieldsOf(text, delimiter).map((name) => name.replace(/[ _]/g, ''));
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
      const named = Object.fromEntries(names.map((name, i) => [name.toLowerCase(), fields[i] ?? '']));
      const { record: kind = '', time, meter, from, to, detail = '' } = named;
      if (kind.toLowerCase() === 'flow') return frames.flow(piece, start, end, line);
      const { event, text: sentence } = /^(?<event>[^:]+):? ?(?<text>.*)$/.exec(detail)?.groups ?? {};
      const version = /^version (\d+)/i.exec(detail)?.[1];
      frames.frame({ record: kind, time, meter, from, to, flows: detail, version, event, text: sentence }, line);
    },
    end: () => frames.interrupt(),
  };
}
