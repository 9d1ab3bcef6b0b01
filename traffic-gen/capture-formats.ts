// The layouts of classic pcap and of pcapng, for Ethernet frames with times in microseconds. Both are little-endian.

export interface CaptureFormat {
  /** What a file or stream starts with. */
  readonly header: Uint8Array;
  /** How far into its record a frame starts. */
  readonly frameAt: number;
  recordLength(captured: number): number;
  /** Writes all of the record at `at` but its frame. */
  writeRecord(view: DataView, at: number, microseconds: number, captured: number, length: number): void;
}

/** The largest that libpcap accepts. */
export const MAX_SNAP_LENGTH = 262_144;

const LINKTYPE_ETHERNET = 1;

function words(...values: number[]): Uint8Array {
  const octets = Buffer.alloc(4 * values.length);
  values.forEach((value, i) => octets.writeUInt32LE(value, 4 * i));
  return octets;
}

const PCAP = { magic: 0xa1b2c3d4, version: 2 | (4 << 16), recordHeader: 16 };

const pcap: CaptureFormat = {
  header: words(PCAP.magic, PCAP.version, 0, 0, MAX_SNAP_LENGTH, LINKTYPE_ETHERNET),
  frameAt: PCAP.recordHeader,
  recordLength: (captured) => PCAP.recordHeader + captured,
  writeRecord(view, at, microseconds, captured, length) {
    const seconds = Math.floor(microseconds / 1e6);
    view.setUint32(at, seconds, true);
    view.setUint32(at + 4, microseconds - seconds * 1e6, true);
    view.setUint32(at + 8, captured, true);
    view.setUint32(at + 12, length, true);
  },
};

const Block = { section: 0x0a0d0d0a, interface: 1, enhancedPacket: 6 };
const PCAPNG = { byteOrderMagic: 0x1a2b3c4d, version: 1, unknownLength: [0xffffffff, 0xffffffff], packetHeader: 28 };

function block(type: number, ...body: number[]): number[] {
  const length = 4 * (body.length + 3);
  return [type, length, ...body, length];
}

const packetBlockLength = (captured: number) => PCAPNG.packetHeader + ((captured + 3) & ~3) + 4;

const pcapng: CaptureFormat = {
  header: words(
    ...block(Block.section, PCAPNG.byteOrderMagic, PCAPNG.version, ...PCAPNG.unknownLength),
    ...block(Block.interface, LINKTYPE_ETHERNET, MAX_SNAP_LENGTH),
  ),
  frameAt: PCAPNG.packetHeader,
  recordLength: packetBlockLength,
  writeRecord(view, at, microseconds, captured, length) {
    const blockLength = packetBlockLength(captured);
    const high = Math.floor(microseconds / 2 ** 32);
    view.setUint32(at, Block.enhancedPacket, true);
    view.setUint32(at + 4, blockLength, true);
    view.setUint32(at + 8, 0, true); // the one interface
    view.setUint32(at + 12, high, true);
    view.setUint32(at + 16, microseconds - high * 2 ** 32, true);
    view.setUint32(at + 20, captured, true);
    view.setUint32(at + 24, length, true);
    view.setUint32(at + blockLength - 4, blockLength, true);
  },
};

export const captureFormats = { pcap, pcapng };
export type CaptureFormatName = keyof typeof captureFormats;
