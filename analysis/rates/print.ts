// `meterkit flows rates`: a row for each flow in each interval in which it moved.
import { isDistribution, parameterList, summaryOf, withParameters } from '../../manager/flow-data/distributions';
import { readFlowData } from '../../manager/flow-data/read';
import { COUNTERS, type Layout } from '../../manager/flow-data/read-layout';
import type { Attributes } from '../../manager/flow-data/read-record';
import type { FlowAttributeName } from '../../mib/enumerations';
import { isMeasure, type MeasureName } from '../../mib/measures';
import { alignColumns } from '../../text/table';
import { type Cell, csvRow, type Format, isoTime, ndjsonRow } from '../rows';
import { isSelected, selectedFlow, type Selection } from '../selection';
import { tagOf } from '../tags';
import { CHANGING, type RateSink } from './differences';
import type { MovedMeasures } from './measures';
import { isPipe, noIntervals, readRates, type Run, type Warn } from './run';

/** A table is aligned in blocks, as its rows are not all kept. */
const TABLE_BLOCK = 2000;

/** Those after which the counts may be short. A restart has its own message. */
const LOSING_EVENTS = ['flood', 'lost-packets', 'reader-lost'];

/** The differences are given with the scale applied. */
const shownOf = ({ attributes }: Layout) => attributes.filter((name) => !name.endsWith('Scale'));

/** Where a column's cells come from. */
interface Source {
  readonly name: FlowAttributeName;
  readonly measure: MeasureName | undefined;
  /** Its place among the counters, or -1. */
  readonly counter: number;
  /** Whether each record has its own value, to be printed as it stands. */
  readonly changes: boolean;
}

function sourceOf(name: FlowAttributeName): Source {
  const counter = COUNTERS.findIndex((each) => each === name);
  return { name, measure: isMeasure(name) ? name : undefined, counter, changes: CHANGING.includes(name) };
}

function measureCells(name: MeasureName, moved: MovedMeasures[MeasureName], format: Format): Cell[] {
  if (typeof moved === 'object')
    return format === 'table' ? [summaryOf(moved)] : [moved.counters, parameterList(moved)];
  return isDistribution(name) && format !== 'table' ? [undefined, undefined] : [moved];
}

interface Printer {
  /** The attributes to print of a layout's records. */
  columns(layout: Layout): readonly FlowAttributeName[];
  row(names: readonly string[], cells: readonly Cell[]): void;
  end?(): void;
}

function tablePrinter(lines: string[]): Printer {
  let heading: readonly string[] = [];
  let rows: string[][] = [];
  let blocks = 0;
  function end(): void {
    if (rows.length > 0) lines.push(...(blocks++ > 0 ? [''] : []), ...alignColumns(heading, rows));
    rows = [];
  }
  function row(names: readonly string[], cells: readonly Cell[]): void {
    if (rows.length === TABLE_BLOCK || (names !== heading && String(names) !== String(heading))) end();
    heading = names;
    rows.push(cells.map((cell) => String(cell ?? '-')));
  }
  return { columns: shownOf, row, end };
}

/** CSV has one header, so it needs every format's attributes beforehand. A pipe can only offer its first. */
async function csvPrinter(run: Run, lines: string[], namesOf: (columns: string[]) => string[], warn: Warn) {
  const columns = new Set<FlowAttributeName>();
  const layout = (each: Layout) => shownOf(each).forEach((name) => columns.add(name));
  for (const file of run.files.filter(({ path }) => !isPipe(path))) {
    const reading = readFlowData(file, { layout });
    while (!(await reading.next()).done);
  }
  let begun = false;
  function begin(): void {
    if (!begun) lines.push(csvRow(namesOf([...columns])));
    begun = true;
  }
  return {
    columns(each) {
      if (columns.size === 0) layout(each);
      begin();
      const lost = shownOf(each).filter((name) => !columns.has(name));
      if (lost.length > 0)
        warn(`warning: the CSV header has no room for ${lost.join(', ')}: give a file, or use NDJSON`);
      return [...columns];
    },
    row: (_, cells) => void lines.push(csvRow(cells)),
    end: begin,
  } satisfies Printer;
}

/** Yields the lines as they become known. */
export async function* rateLines(run: Run, selection: Selection, format: Format, warn: Warn): AsyncGenerator<string[]> {
  const tagged = selection.tags.length > 0;
  const namesOf = (columns: readonly string[]) => [
    'start',
    'end',
    'seconds',
    'meter',
    ...(tagged ? ['tag'] : []),
    ...(format === 'table' ? columns : withParameters(columns)),
  ];
  const lines: string[] = [];
  const printer: Printer =
    format === 'csv'
      ? await csvPrinter(run, lines, namesOf, warn)
      : format === 'table'
        ? tablePrinter(lines)
        : { columns: shownOf, row: (names, cells) => lines.push(ndjsonRow(names, cells)) };

  const shapes = new Map<string, { sources: Source[]; names: string[] }>();
  function shapeOf(layout: Layout) {
    if (!shapes.has(layout.signature)) {
      const columns = printer.columns(layout);
      shapes.set(layout.signature, { sources: columns.map(sourceOf), names: namesOf(columns) });
    }
    return shapes.get(layout.signature)!;
  }

  let intervals = 0;
  function sinkFor(meter: string): RateSink<{ flow: Attributes; tag: string[] }> {
    let when: Cell[] = [];
    return {
      interval(interval) {
        const [start, end] = [isoTime(interval.start), isoTime(interval.end)];
        when = [start, end, interval.seconds, meter];
        intervals++;
        if (!isSelected(selection, interval)) return false;
        if (interval.loss === 'restart') warn(`warning: ${meter} restarted at ${start}; what it held then is lost`);
        if (interval.loss === 'missing') warn(`warning: ${meter}: data sets are missing between ${start} and ${end}`);
        return true;
      },
      event({ time, kind, text }) {
        if (LOSING_EVENTS.includes(kind)) warn(`warning: ${meter} at ${isoTime(time)}: ${text}`);
      },
      flow(record) {
        const flow = selectedFlow(selection, record);
        return flow && { flow, tag: tagged ? [tagOf(selection.tags, flow)] : [] };
      },
      moved({ flow, tag }, moved, record, measures = {}) {
        const { sources, names } = shapeOf(record.layout);
        const cells = when.concat(tag);
        for (const source of sources) {
          if (source.measure) cells.push(...measureCells(source.measure, measures[source.measure], format));
          else if (source.counter >= 0) cells.push(known(moved[source.counter]));
          else cells.push(source.changes ? known(record.number(record.layout.place[source.name])) : flow[source.name]);
        }
        printer.row(names, cells);
      },
    };
  }

  const reading = readRates(run, sinkFor, warn);
  // Not before there are lines: the caller may then empty a file, and the input may yet prove to be no flow data.
  while (!(await reading.next()).done) if (lines.length > 0) yield lines.splice(0);
  printer.end?.();
  yield lines;
  if (intervals === 0) warn(`warning: ${noIntervals(run)}`);
  else if (shapes.size === 0) warn('warning: none of the flows and intervals chosen has any traffic');
}

const known = (value: number) => (Number.isNaN(value) ? undefined : value);
