// A user's capture, as packets that any target can be sent.
import { resolve } from 'node:path';
import { formatHex } from '../../mib/address';
import { MEBIBYTE } from '../../text/read';
import { UserError } from '../../text/user-error';
import type { Packet } from '../../traffic-gen/packet';
import { MOST_OCTETS, tshark } from './tshark';

const MOST_PACKETS = 200_000;

// tshark writes classic pcap in this machine's byte order, which its magic number shows.
const FILE = { linkTypeAt: 20, length: 24 };
const RECORD = { capturedAt: 8, originalAt: 12, length: 16 };
const LINKTYPE_ETHERNET = 1;
const ETHERNET = { sourceAt: 6, typeAt: 12, length: 14 };

/** What the kit's wires carry. Segmentation offload leaves longer frames in captures. */
const LONGEST_FRAME = 65_535;

export interface Frames {
  readonly packets: Packet[];
  /** How many frames were too short or too long for a wire. */
  readonly unsendable: number;
}

function packetOf(frame: Buffer): Packet {
  return {
    destMac: formatHex(frame.subarray(0, ETHERNET.sourceAt)),
    sourceMac: formatHex(frame.subarray(ETHERNET.sourceAt, ETHERNET.typeAt)),
    network: {
      kind: 'other',
      etherType: frame.readUint16BE(ETHERNET.typeAt),
      payload: frame.subarray(ETHERNET.length),
    },
    padTo: 0,
  };
}

/** A frame that the capture cut short is filled with zeros, to its length on the wire. */
export async function readFrames(path: string): Promise<Frames> {
  if (path === '-') throw new UserError('--capture reads its capture more than once: give a file');
  const tooLarge = new UserError(
    `${path} is too large: --capture takes ${MOST_PACKETS} packets and ${MOST_OCTETS / MEBIBYTE} MiB. ` +
      'Cut it with editcap -c',
  );
  const notEthernet = new UserError(`${path} is no capture of Ethernet frames, and only those can be replayed`);
  const args = ['-r', resolve(path), '-c', String(MOST_PACKETS + 1), '-F', 'pcap', '-w', '-'];
  const file = await tshark(args).catch((error: Error) => {
    throw /can't be (written|saved)/.test(error.message) ? notEthernet : error;
  });
  if (!file) throw tooLarge;
  const word = (at: number) => (file[0] === 0xa1 ? file.readUint32BE(at) : file.readUint32LE(at));
  if (file.length <= FILE.length) throw new UserError(`${path} holds no packet`);
  if (word(FILE.linkTypeAt) !== LINKTYPE_ETHERNET) throw notEthernet;

  const packets: Packet[] = [];
  let unsendable = 0;
  for (let at = FILE.length, octets = 0; at < file.length;) {
    const length = Math.max(word(at + RECORD.capturedAt), word(at + RECORD.originalAt));
    const captured = file.subarray(at + RECORD.length, (at += RECORD.length + word(at + RECORD.capturedAt)));
    if (length < ETHERNET.length || length > LONGEST_FRAME) unsendable++;
    else if ((octets += length) > MOST_OCTETS) throw tooLarge;
    else packets.push(packetOf(length === captured.length ? captured : Buffer.concat([captured], length)));
  }
  if (packets.length + unsendable > MOST_PACKETS) throw tooLarge;
  return { packets, unsendable };
}
