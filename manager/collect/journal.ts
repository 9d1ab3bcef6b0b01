// What one meter's collector writes. An event that cannot be written yet is kept, and goes ahead of the next data set.
import { type EncodedDataSet, type Output, OutputError } from '../flow-data/write-output';
import type { EventKind, Layout, MeterEvent } from '../flow-data/write-records';

/** Past this, only a restart is kept: without it, flows from before and after would be mistaken for each other. */
const MOST_WAITING = 1000;

export class Journal {
  private events: MeterEvent[] = [];

  constructor(
    readonly output: Output,
    private readonly meter: string,
    private readonly print: (line: string) => void,
  ) {}

  /** For the user's eyes only. */
  log(text: string): void {
    this.print(`${this.meter}: ${text}`);
  }

  note(kind: EventKind, text: string): void {
    this.log(text);
    if (this.events.length >= MOST_WAITING && kind !== 'restart') return;
    this.events.push({ time: new Date(), meter: this.meter, kind, text });
  }

  async write(layout: Layout, dataSet?: EncodedDataSet): Promise<void> {
    await this.output.append({ layout, events: this.events, dataSet });
    this.events = [];
  }

  /** Writes the events so far, if that can be done. A file cannot begin before its attributes are known. */
  async flush(layout?: Layout): Promise<void> {
    if (!layout || this.events.length === 0) return;
    await this.write(layout).catch((error: unknown) => {
      if (!(error instanceof OutputError)) throw error;
    });
  }
}
