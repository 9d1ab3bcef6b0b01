// meterkit collect frames each data set with a begin and an end record. Its flows wait here until it proves whole.
import { MEBIBYTE } from '../../text/read';
import type { DataSet, Reading } from './read';
import type { FlowRecord } from './read-record';
import { parseTime } from './read-time';

export const LARGEST_DATA_SET = 1024 * MEBIBYTE;
const VERSION = 1;

/** The record, or what is wrong with its line. */
export type Scan = (piece: Buffer, start: number, end: number, line: number) => FlowRecord | string;

/** A record that is no flow, in any format. */
export interface Frame {
  readonly record: string;
  readonly time?: string;
  readonly meter?: string;
  readonly from?: string;
  readonly to?: string;
  readonly flows?: string;
  readonly version?: string;
  readonly event?: string;
  readonly text?: string;
}

function dataSetOf({ time = '', meter, from = '', to = '' }: Frame): DataSet | undefined {
  const parsed = parseTime(time);
  if (parsed === undefined || !meter || ![from, to].every((uptime) => /^\d{1,10}$/.test(uptime))) return undefined;
  return { meter, time: parsed, from: Number(from), to: Number(to), narrow: false };
}

export class Frames {
  private begun?: { dataSet: DataSet; line: number };
  private pieces: Buffer[] = [];
  /** For each waiting flow: its start, its end and its line. */
  private places: number[] = [];
  private octets = 0;

  constructor(
    private readonly visitor: Reading,
    private readonly scan: Scan,
  ) {}

  flow(piece: Buffer, start: number, end: number, line: number): void {
    if (!this.visitor.record) return;
    this.pieces.push(piece);
    this.places.push(start, end, line);
    this.octets += end - start;
    if (this.octets <= LARGEST_DATA_SET) return;
    this.visitor.refuse(`a data set is larger than the limit of ${LARGEST_DATA_SET / MEBIBYTE} MiB`, line);
  }

  frame(frame: Frame, line: number): void {
    const { visitor } = this;
    const dataSet = dataSetOf(frame);
    const time = parseTime(frame.time ?? '');
    switch (frame.record.toLowerCase()) {
      case 'start':
        if (Number(frame.version) > VERSION) {
          visitor.refuse(`this file has version ${frame.version} of the format: read it with a newer meterkit`, line);
        }
        return this.interrupt();
      case 'begin':
        return dataSet ? this.begin(dataSet, line) : visitor.problem?.('this begin record is damaged', line);
      case 'end':
        if (!dataSet) visitor.problem?.('this end record is damaged', line);
        return this.end(dataSet, Number(frame.flows), line);
      case 'event':
        this.interrupt();
        if (time === undefined || !frame.meter || !frame.event) return visitor.problem?.('this event is damaged', line);
        return visitor.event?.({ time, meter: frame.meter, kind: frame.event, text: frame.text ?? '' }, line);
      default:
        // Later releases may add kinds of record, but only between data sets.
        if (this.begun) visitor.problem?.('this is no flow record; left out', line);
    }
  }

  begin(dataSet: DataSet, line: number): void {
    // A collector that finds a torn data set says so before it goes on, so this one has only lost its end record.
    if (this.begun) {
      this.visitor.problem?.('the data set above has no end record', line);
      this.end(undefined, NaN, line);
    }
    this.interrupt();
    this.begun = { dataSet, line };
  }

  /** Anything but an end record has come, or the file has ended. */
  interrupt(): void {
    const line = this.begun?.line ?? this.places[2];
    const cause = this.begun ? 'this data set is torn, or still being written' : 'these flows are in no data set';
    if (line !== undefined) this.visitor.problem?.(`${cause}; left out`, line);
    this.clear();
  }

  /** Either of the two records is enough to describe the data set. */
  private end(described: DataSet | undefined, flows: number, line: number): void {
    const { visitor, pieces, places } = this;
    const dataSet = described ?? this.begun?.dataSet;
    if (!dataSet) return this.interrupt();
    visitor.dataSet?.(dataSet, this.begun?.line ?? line);
    for (let i = 0; i < pieces.length; i++) {
      const record = this.scan(pieces[i], places[3 * i], places[3 * i + 1], places[3 * i + 2]);
      if (typeof record === 'string') visitor.problem?.(`${record}; left out`, places[3 * i + 2]);
      else visitor.record?.(record, places[3 * i + 2]);
    }
    const lines = line - (this.begun?.line ?? -Infinity) - 1;
    if (flows > lines) visitor.problem?.(`this data set had ${flows} flows, and only ${lines} are left`, line);
    this.clear();
  }

  private clear(): void {
    this.begun = undefined;
    this.pieces = [];
    this.places = [];
    this.octets = 0;
  }
}
