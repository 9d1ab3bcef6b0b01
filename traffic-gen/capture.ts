// Packet descriptions as a capture file or stream.
import { type CaptureFormatName, captureFormats } from './capture-formats';
import { frameOf } from './frame';
import type { Packet } from './packet';

export interface CaptureOptions {
  /** Classic pcap unless given. */
  readonly format?: CaptureFormatName;
  /** The first packet's time, in microseconds since 1970. */
  readonly start?: number;
  /** Microseconds from one packet to the next. */
  readonly gap?: number;
}

/** A fixed time, so that the same packets always give the same file. */
export const USUAL_START = Date.UTC(2020, 0, 1) * 1000;

/** What a stream starts with. Follow it with any number of `captureRecords`. */
export function captureHeader({ format = 'pcap' }: CaptureOptions = {}): Uint8Array {
  return captureFormats[format].header;
}

export function captureRecords(packets: readonly Packet[], options: CaptureOptions = {}): Uint8Array {
  const { start = USUAL_START, gap = 1000 } = options;
  const format = captureFormats[options.format ?? 'pcap'];
  const frames = packets.map(frameOf);
  const records = new Uint8Array(frames.reduce((sum, { octets }) => sum + format.recordLength(octets.length), 0));
  const view = new DataView(records.buffer);
  let at = 0;
  frames.forEach(({ octets, length }, i) => {
    const time = start + i * gap - 1e6 * (packets[i].age ?? 0);
    format.writeRecord(view, at, time, octets.length, length);
    records.set(octets, at + format.frameAt);
    at += format.recordLength(octets.length);
  });
  return records;
}

/** A whole capture file. */
export function captureOf(packets: readonly Packet[], options: CaptureOptions = {}): Buffer {
  return Buffer.concat([captureHeader(options), captureRecords(packets, options)]);
}
