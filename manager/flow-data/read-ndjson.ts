// meterkit collect's NDJSON. Flows are scanned like the other formats' records: JSON.parse would round their counters.
import type { Dialect, Reading } from './read';
import { Frames } from './read-frames';
import { layoutOf } from './read-layout';
import { beginsWith, FlowRecord, MOST_FIELDS } from './read-record';

const FLOW_PREFIX = Buffer.from('{"record":"flow"');
const NOT_JSON = 'this is not a JSON object';

export const isNdjson = (line: string) => line.startsWith('{') && /"record"\s*:/.test(line);

function objectIn(piece: Buffer, start: number, end: number): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(piece.toString('utf8', start, end));
    return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

export function ndjsonDialect(visitor: Reading): Dialect {
  let record: FlowRecord | undefined;

  function expect(keys: readonly string[], line: number): FlowRecord {
    if (keys.length > MOST_FIELDS) visitor.refuse(`this record has over ${MOST_FIELDS} members`, line);
    const separators = [...keys.map((key, i) => `${i === 0 ? '{' : ','}${JSON.stringify(key)}:`), '}'];
    record = new FlowRecord(layoutOf(keys, separators, true));
    visitor.layout?.(record.layout, line);
    return record;
  }

  const frames = new Frames(visitor, (piece, start, end, line) => {
    if (record && record.scan(piece, start, end) === undefined) return record;
    // A tool may have put the keys in another order.
    const keys = Object.keys(objectIn(piece, start, end) ?? {});
    if (keys.length === 0) return NOT_JSON;
    const expected = expect(keys, line);
    return expected.scan(piece, start, end) ?? expected;
  });

  return {
    line(piece, start, end, line) {
      if (beginsWith(piece, start, FLOW_PREFIX)) return frames.flow(piece, start, end, line);
      const object = objectIn(piece, start, end);
      if (!object) return visitor.problem?.(`${NOT_JSON}; left out`, line);
      if (object.record === 'flow') return frames.flow(piece, start, end, line);
      const simple = Object.entries(object).filter(([, value]) => typeof value !== 'object');
      frames.frame({ record: '', ...Object.fromEntries(simple.map(([key, value]) => [key, String(value)])) }, line);
      if (object.record !== 'start' || !Array.isArray(object.attributes)) return;
      expect(['record', 'time', 'meter', ...object.attributes.filter((name) => typeof name === 'string')], line);
    },
    end: () => frames.interrupt(),
  };
}
