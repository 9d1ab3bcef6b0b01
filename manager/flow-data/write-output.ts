// Where a collector's records go, and what every such place does alike: start records, and one writer at a time.
import { UserError } from '../../text/user-error';
import type { Layout, MeterEvent, RecordFormat } from './write-records';
import type { LastDataSet } from './write-tail';

export interface EncodedDataSet {
  readonly time: Date;
  /** Its lines, from the begin record to the end record. */
  readonly chunks: readonly Uint8Array[];
}

/** What is written in one piece, or not at all. */
export interface Entry {
  readonly layout: Layout;
  readonly events: readonly MeterEvent[];
  readonly dataSet?: EncodedDataSet;
}

export class OutputError extends UserError {
  override name = 'OutputError';
}

/** The program that read the output has gone, as after `meterkit collect … | head`. */
export class OutputClosedError extends OutputError {
  override name = 'OutputClosedError';
}

export const encodeLines = (lines: readonly string[]) => Buffer.from(lines.map((line) => `${line}\n`).join(''));

export abstract class Output {
  /** Those of the start record in force. There is none until this collector has written one. */
  protected layout?: Layout;
  protected columnNames?: string;
  private queue: Promise<unknown> = Promise.resolve();

  /** @param collector What start records say of the program and its settings. */
  constructor(
    readonly format: RecordFormat,
    private readonly collector: string,
  ) {}

  /** Once this resolves, the entry is as safe as the output can make it. */
  append(entry: Entry): Promise<void> {
    return this.inTurn(() => this.write(entry));
  }

  /** Where an earlier run stopped collecting from a meter. */
  abstract lastDataSet(meter: string): Promise<LastDataSet | undefined>;

  protected abstract write(entry: Entry): Promise<void>;

  protected inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  /** The entry's octets, after a start record if it needs one. */
  protected encode({ layout, events, dataSet }: Entry): Uint8Array[] {
    const lines: string[] = [];
    if (!this.layout || (dataSet && JSON.stringify(layout) !== JSON.stringify(this.layout))) {
      const columnNames = this.format.columnNames?.(layout);
      if (columnNames !== undefined && columnNames !== this.columnNames) lines.push(columnNames);
      lines.push(...this.format.start(this.collector, events[0]?.time ?? dataSet?.time ?? new Date(), layout));
      this.layout = layout;
      this.columnNames = columnNames;
    }
    for (const event of events) lines.push(this.format.event(event, this.columnNames));
    return [encodeLines(lines), ...(dataSet?.chunks ?? [])];
  }
}
