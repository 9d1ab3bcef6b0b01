// Capture files built field by field, in either byte order.
import { chunksOf } from '../bench.fixture';
import { readCapture } from './reader';

export const ETHERNET = 1;

export function filesIn(order: 'LE' | 'BE') {
  const numbers = (size: number, values: number[]) => {
    const octets = Buffer.alloc(size * values.length);
    values.forEach((value, i) => octets[`writeUInt${order}`](value, size * i, size));
    return octets;
  };
  const u16 = (...values: number[]) => numbers(2, values);
  const u32 = (...values: number[]) => numbers(4, values);
  const padded = (octets: Uint8Array) => Buffer.concat([octets, Buffer.alloc(-octets.length & 3)]);
  const block = (type: number, ...parts: Uint8Array[]) => {
    const body = padded(Buffer.concat(parts));
    return Buffer.concat([u32(type, body.length + 12), body, u32(body.length + 12)]);
  };
  return {
    u32,
    block,
    /** Each frame is stamped 2 s and 5000 units. */
    pcap: (frames: Uint8Array[], { linkType = ETHERNET, magic = 0xa1b2c3d4 } = {}) =>
      Buffer.concat([
        ...[u32(magic), u16(2, 4), u32(0, 0, 65535, linkType)],
        ...frames.flatMap((frame) => [u32(2, 5000, frame.length, frame.length), frame]),
      ]),
    section: () => block(0x0a0d0d0a, u32(0x1a2b3c4d), u16(1, 0), u32(0xffffffff, 0xffffffff)),
    option: (code: number, value: Uint8Array) => Buffer.concat([u16(code, value.length), padded(value)]),
    describe: (linkType = ETHERNET, snap = 0, ...options) => block(1, u16(linkType, 0), u32(snap), ...options),
    packet: (frame: Uint8Array, id = 0, time = 0) => block(6, u32(id, 0, time, frame.length, frame.length), frame),
    obsoletePacket: (frame: Uint8Array, id = 0) => block(2, u16(id, 9), u32(0, 0, frame.length, frame.length), frame),
    simplePacket: (frame: Uint8Array, original = frame.length) => block(3, u32(original), frame),
  };
}

export async function framesIn(capture: Uint8Array, chunk?: number) {
  const frames = [];
  const warnings: string[] = [];
  const input = { name: 'day.pcap', chunks: chunksOf(capture, chunk) };
  for await (const batch of readCapture(input, (warning) => warnings.push(warning))) {
    for (let i = 0; i < batch.count; i++) {
      const octets = Buffer.from(new Uint8Array(batch.view.buffer, batch.start[i], batch.captured[i]));
      frames.push({ octets, original: batch.original[i], linkType: batch.linkType[i], time: batch.time[i] });
    }
  }
  return { frames, warnings };
}
