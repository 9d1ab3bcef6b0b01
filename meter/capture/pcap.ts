// The classic pcap format: a file header, then a header and the frame for each record.
import { type CaptureFormat, DamagedRecord, MAX_FRAME } from './format';
import type { FrameBatch } from './frame-batch';

const enum FileHeader {
  LinkType = 20,
  Length = 24,
}

const enum RecordHeader {
  Seconds = 0,
  Fraction = 4,
  Captured = 8,
  Original = 12,
  Length = 16,
}

const MICROSECOND_MAGIC = 0xa1b2c3d4;
const NANOSECOND_MAGIC = 0xa1b23c4d;

class Pcap implements CaptureFormat {
  readonly linkTypes = new Set<number>();
  readonly linkTypesAreFinal = true;
  private linkType = 0;

  constructor(
    private readonly littleEndian: boolean,
    private readonly microsecondsPerUnit: number,
  ) {}

  read(batch: FrameBatch, at: number, end: number): number {
    const { view } = batch;
    const { littleEndian, microsecondsPerUnit } = this;
    if (this.linkTypes.size === 0) {
      if (end - at < FileHeader.Length) return at;
      // The upper half says whether frames end in a check sequence.
      this.linkType = view.getUint32(at + FileHeader.LinkType, littleEndian) & 0xffff;
      this.linkTypes.add(this.linkType);
      at += FileHeader.Length;
    }
    while (at + RecordHeader.Length <= end && !batch.full) {
      const captured = view.getUint32(at + RecordHeader.Captured, littleEndian);
      if (captured > MAX_FRAME) throw tooLong(at, captured);
      const start = at + RecordHeader.Length;
      if (start + captured > end) break;
      const seconds = view.getUint32(at + RecordHeader.Seconds, littleEndian);
      const fraction = view.getUint32(at + RecordHeader.Fraction, littleEndian);
      const original = view.getUint32(at + RecordHeader.Original, littleEndian);
      batch.add(start, captured, original, this.linkType, seconds * 1e6 + fraction * microsecondsPerUnit);
      at = start + captured;
    }
    return at;
  }
}

function tooLong(at: number, captured: number): DamagedRecord {
  return new DamagedRecord(at, `a record claims ${captured} octets, and the limit is ${MAX_FRAME}`);
}

/** A reader for the capture, if its first four octets are those of a pcap file. */
export function recognisePcap(view: DataView): CaptureFormat | undefined {
  for (const littleEndian of [true, false]) {
    const magic = view.getUint32(0, littleEndian);
    if (magic === MICROSECOND_MAGIC) return new Pcap(littleEndian, 1);
    if (magic === NANOSECOND_MAGIC) return new Pcap(littleEndian, 0.001);
  }
  return undefined;
}
