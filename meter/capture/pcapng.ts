// pcapng: sections, each with its own byte order and interfaces, made of blocks that carry their length at both ends.
import { type CaptureFormat, DamagedRecord } from './format';
import type { FrameBatch } from './frame-batch';

/** As in Wireshark. Blocks of names and secrets can be far longer than any frame. */
const MAX_BLOCK = 16 * 1024 * 1024;
const MAX_INTERFACES = 65536;

const BYTE_ORDER_MAGIC = 0x1a2b3c4d;

const enum BlockType {
  Interface = 1,
  ObsoletePacket = 2,
  SimplePacket = 3,
  EnhancedPacket = 6,
  Section = 0x0a0d0d0a,
}

const enum Block {
  Length = 4,
  Body = 8,
  /** The type, and the length twice. */
  Framing = 12,
}

const enum InterfaceBody {
  LinkType = 0,
  SnapLength = 4,
  Options = 8,
}

const enum PacketBody {
  Interface = 0,
  TimeHigh = 4,
  TimeLow = 8,
  Captured = 12,
  Original = 16,
  Frame = 20,
}

const enum SimplePacketBody {
  Original = 0,
  Frame = 4,
}

const enum Option {
  End = 0,
  TimeResolution = 9,
  TimeOffset = 14,
}

interface CaptureInterface {
  readonly linkType: number;
  readonly snapLength: number;
  microsecondsPerUnit: number;
  offsetSeconds: number;
}

class Pcapng implements CaptureFormat {
  readonly linkTypes = new Set<number>();
  readonly linkTypesAreFinal = false;
  private littleEndian = true;
  private interfaces: CaptureInterface[] = [];

  read(batch: FrameBatch, at: number, end: number): number {
    const { view } = batch;
    while (at + Block.Framing <= end && !batch.full) {
      const type: BlockType = view.getUint32(at, this.littleEndian);
      if (type === BlockType.Section) this.startSection(view, at);
      const length = view.getUint32(at + Block.Length, this.littleEndian);
      if (length < Block.Framing || length % 4 !== 0 || length > MAX_BLOCK) throw badLength(at, length);
      if (at + length > end) break;
      if (view.getUint32(at + length - 4, this.littleEndian) !== length) {
        throw new DamagedRecord(at, 'the lengths at the two ends of a block differ');
      }
      const size = length - Block.Framing;
      if (type === BlockType.EnhancedPacket || type === BlockType.ObsoletePacket) this.packet(batch, at, size, type);
      else if (type === BlockType.SimplePacket) this.simplePacket(batch, at, size);
      else if (type === BlockType.Interface) this.addInterface(view, at, size);
      at += length;
    }
    return at;
  }

  private startSection(view: DataView, at: number): void {
    this.littleEndian = view.getUint32(at + Block.Body, true) === BYTE_ORDER_MAGIC;
    if (view.getUint32(at + Block.Body, this.littleEndian) !== BYTE_ORDER_MAGIC) {
      throw new DamagedRecord(at, 'a section has no byte-order mark');
    }
    this.interfaces = [];
  }

  private addInterface(view: DataView, at: number, size: number): void {
    if (size < InterfaceBody.Options) throw new DamagedRecord(at, 'an interface block is too short');
    if (this.interfaces.length === MAX_INTERFACES) {
      throw new DamagedRecord(at, `a section has over ${MAX_INTERFACES} interfaces`);
    }
    const { littleEndian } = this;
    const body = at + Block.Body;
    const added: CaptureInterface = {
      linkType: view.getUint16(body + InterfaceBody.LinkType, littleEndian),
      snapLength: view.getUint32(body + InterfaceBody.SnapLength, littleEndian) || Infinity,
      microsecondsPerUnit: 1,
      offsetSeconds: 0,
    };
    for (let option = body + InterfaceBody.Options; option + 4 <= body + size;) {
      const code: Option = view.getUint16(option, littleEndian);
      const length = view.getUint16(option + 2, littleEndian);
      const value = option + 4;
      if (code === Option.End || value + length > body + size) break;
      if (code === Option.TimeResolution && length === 1) added.microsecondsPerUnit = resolution(view.getUint8(value));
      if (code === Option.TimeOffset && length === 8)
        added.offsetSeconds = Number(view.getBigInt64(value, littleEndian));
      option = value + 4 * Math.ceil(length / 4);
    }
    this.interfaces.push(added);
    this.linkTypes.add(added.linkType);
  }

  private interfaceOf(at: number, id: number): CaptureInterface {
    if (id < this.interfaces.length) return this.interfaces[id];
    throw new DamagedRecord(at, `a packet names interface ${id}, which its section has not described`);
  }

  private packet(batch: FrameBatch, at: number, size: number, type: BlockType): void {
    const { view } = batch;
    const { littleEndian } = this;
    const body = at + Block.Body;
    const captured = size < PacketBody.Frame ? 0 : view.getUint32(body + PacketBody.Captured, littleEndian);
    if (PacketBody.Frame + captured > size) throw new DamagedRecord(at, 'a packet is longer than its block');
    const id =
      type === BlockType.EnhancedPacket
        ? view.getUint32(body + PacketBody.Interface, littleEndian)
        : view.getUint16(body + PacketBody.Interface, littleEndian);
    const { linkType, microsecondsPerUnit, offsetSeconds } = this.interfaceOf(at, id);
    const high = view.getUint32(body + PacketBody.TimeHigh, littleEndian);
    const low = view.getUint32(body + PacketBody.TimeLow, littleEndian);
    const time = (high * 0x100000000 + low) * microsecondsPerUnit + offsetSeconds * 1e6;
    const original = view.getUint32(body + PacketBody.Original, littleEndian);
    batch.add(body + PacketBody.Frame, captured, original, linkType, time);
  }

  /** It has no time stamp and no captured length, and belongs to the first interface. */
  private simplePacket(batch: FrameBatch, at: number, size: number): void {
    if (size < SimplePacketBody.Frame) throw new DamagedRecord(at, 'a simple packet block is too short');
    const body = at + Block.Body;
    const { linkType, snapLength } = this.interfaceOf(at, 0);
    const original = batch.view.getUint32(body + SimplePacketBody.Original, this.littleEndian);
    const captured = Math.min(original, snapLength, size - SimplePacketBody.Frame);
    batch.add(body + SimplePacketBody.Frame, captured, original, linkType, NaN);
  }
}

/** Microseconds in a unit that is a negative power of 10, or of 2 when the top bit is set. */
function resolution(octet: number): number {
  return octet & 0x80 ? 1e6 / 2 ** (octet & 0x7f) : 10 ** (6 - octet);
}

function badLength(at: number, length: number): DamagedRecord {
  return new DamagedRecord(at, `a block claims ${length} octets, not a multiple of 4 from 12 to ${MAX_BLOCK}`);
}

/** A reader for the capture, if its first four octets are those of a pcapng file. */
export function recognisePcapng(view: DataView): CaptureFormat | undefined {
  const type: BlockType = view.getUint32(0);
  return type === BlockType.Section ? new Pcapng() : undefined;
}
