// A scenario as a stream of capture octets.
import { setTimeout as sleep } from 'node:timers/promises';
import { USUAL_START } from '../capture';
import { type CaptureFormat, type CaptureFormatName, captureFormats, MAX_SNAP_LENGTH } from '../capture-formats';
import { Random } from '../random';
import { frameLength, Outline, writeHeaders } from './outline';
import { Population } from './population';
import { packetsIn, rateOf, type Scenario } from './scenario';

const CHUNK = 2 ** 20;
const LONGEST_FRAME = 65_535;
const PACE_MILLISECONDS = 10;

/** The whole capture, in chunks, as fast as they are taken. Its clock starts at a fixed time. */
export function* generate(scenario: Scenario, format: CaptureFormatName = 'pcap'): Generator<Uint8Array> {
  const recorder = new Recorder(scenario, captureFormats[format], USUAL_START);
  yield captureFormats[format].header;
  while (!recorder.finished) yield recorder.record(Infinity);
}

/** The same packets in real time, stamped with the time of day. A slow reader delays them, and loses none. */
export async function* generatePaced(
  scenario: Scenario,
  format: CaptureFormatName = 'pcap',
): AsyncGenerator<Uint8Array> {
  const recorder = new Recorder(scenario, captureFormats[format], Date.now() * 1000);
  const began = performance.now();
  yield captureFormats[format].header;
  while (!recorder.finished) {
    const due = Math.ceil(((performance.now() - began) / 1000) * rateOf(scenario));
    while (recorder.recorded < due && !recorder.finished) yield recorder.record(due);
    await sleep(PACE_MILLISECONDS);
  }
}

class Recorder {
  recorded = 0;
  private readonly total: number;
  private readonly microsecondsEach: number;
  private readonly snapLength: number;
  private readonly random: Random;
  private readonly population: Population;
  private readonly packet = new Outline();

  constructor(
    scenario: Scenario,
    private readonly format: CaptureFormat,
    private readonly start: number,
  ) {
    this.total = packetsIn(scenario);
    this.microsecondsEach = 1e6 / rateOf(scenario);
    this.snapLength = scenario.snapLength ?? MAX_SNAP_LENGTH;
    this.random = new Random(scenario.seed ?? 1);
    this.population = new Population(scenario, this.random);
  }

  get finished(): boolean {
    return this.recorded >= this.total;
  }

  /** The records of the next packets, until `limit` have been made in all or a chunk is full. */
  record(limit: number): Uint8Array {
    const { format, packet, total } = this;
    const last = Math.min(limit, total);
    const longestRecord = format.recordLength(LONGEST_FRAME);
    const chunk = new Uint8Array(Math.min(CHUNK + longestRecord, (last - this.recorded) * longestRecord));
    const view = new DataView(chunk.buffer);
    let at = 0;
    for (; this.recorded < last && at < CHUNK; this.recorded++) {
      this.population.next(packet, total - this.recorded);
      const length = frameLength(packet);
      const captured = Math.min(length, this.snapLength);
      // Each packet falls somewhere in its own slot of time: gaps vary, and the rate is exact.
      const time = this.start + Math.floor((this.recorded + this.random.fraction()) * this.microsecondsEach);
      format.writeRecord(view, at, time, captured, length);
      writeHeaders(view, at + format.frameAt, packet);
      at += format.recordLength(captured);
    }
    return chunk.subarray(0, at);
  }
}
