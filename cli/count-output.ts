// What `meterkit count` prints.
import { basename } from 'node:path';
import { usualColumns } from '../manager/flow-data/columns';
import { attributesOf, dataSetHeader, fileHeader, flowRecord, usualFormat } from '../manager/flow-data/flow-file';
import { csvHeader, csvLine, ndjsonLine, tableLines } from '../manager/flow-data/formats';
import type { RuleFile } from '../manager/rules/rule-file';
import type { Counted } from '../meter/count';
import type { FlowAttributeName } from '../mib/enumerations';
import type { Flow } from '../mib/flow';
import { version } from '../package.json';
import type { Lines } from '../text/write-lines';
import { recordChunks } from './count-records';

export type CountFormat = 'table' | 'csv' | 'ndjson' | 'flows';

function* flowsFor(counted: Counted, columns: readonly FlowAttributeName[]): Generator<Flow> {
  const read = counted.reader(columns);
  for (let index = counted.after(0); index !== 0; index = counted.after(index)) yield read(index);
}

/** A type is one value for both ends, so a table for the eye shows it once. */
function withoutTwinTypes(columns: FlowAttributeName[]): FlowAttributeName[] {
  const isTwin = (name: string) =>
    /^dest.*Type$/.test(name) && columns.some((other) => other === name.replace('dest', 'source'));
  return columns.filter((name) => !isTwin(name));
}

function* flowFileLines(counted: Counted, file: RuleFile, captures: readonly string[]): Lines {
  const format = file.format ?? usualFormat(usualColumns(file.rules));
  const ended = new Date(counted.started.getTime() + 10 * counted.duration);
  yield* fileHeader(`meterkit ${version}  count -r ${file.name}`, counted.started, format);
  yield dataSetHeader(ended, basename(captures[0]), 0, counted.duration);
  yield* recordChunks(counted, attributesOf(format), (flow) => flowRecord(flow, format));
}

export function* countLines(counted: Counted, file: RuleFile, captures: readonly string[], format: CountFormat): Lines {
  const columns = file.format ? attributesOf(file.format) : usualColumns(file.rules);
  switch (format) {
    case 'table':
      yield* tableLines(flowsFor(counted, columns), file.format ? columns : withoutTwinTypes(columns));
      return;
    case 'flows':
      yield* flowFileLines(counted, file, captures);
      return;
    case 'csv':
      yield csvHeader(columns);
      yield* recordChunks(counted, columns, (flow) => csvLine(flow, columns));
      return;
    case 'ndjson':
      yield* recordChunks(counted, columns, (flow) => ndjsonLine(flow, columns));
  }
}

export function countSummary({ packets, octets, flowCount, truncated, malformed, unknown }: Counted): string {
  const some = (count: number, one: string, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;
  const notes = [
    truncated > 0 && `${truncated} cut short in a header`,
    malformed > 0 && `${malformed} malformed`,
    unknown > 0 && `${unknown} of no peer type`,
  ].filter(Boolean);
  const among = notes.length > 0 ? ` (${notes.join(', ')})` : '';
  return `${some(packets, 'packet')}${among}, ${some(octets, 'frame octet')}, ${some(flowCount, 'flow')}`;
}
