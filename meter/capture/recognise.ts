import { UserError } from '../../text/user-error';
import type { CaptureFormat } from './format';
import { recognisePcap } from './pcap';
import { recognisePcapng } from './pcapng';

/** The octets that tell the formats apart. */
export const MAGIC_LENGTH = 4;

const CONVERT = 'convert it with `editcap -F pcapng`';

/** What people mistake for a capture that we read, by its first octets in hex. */
const LOOKALIKES: Record<string, string> = {
  '28b52ffd': 'it is compressed with zstd; pipe it through `zstdcat`',
  fd377a58: 'it is compressed with xz; pipe it through `xzcat`',
  '04224d18': 'it is compressed with lz4; pipe it through `lz4cat`',
  '425a68': 'it is compressed with bzip2; pipe it through `bzcat`',
  '1f8b': 'it is compressed with gzip twice; pipe it through `zcat`',
  '504b0304': 'it is a zip archive; unpack it first',
  '736e6f6f': `it is a snoop file; ${CONVERT}`,
  '474d4255': `it is a Network Monitor file; ${CONVERT}`,
  a1b2cd34: `it is a modified pcap file; ${CONVERT}`,
  '34cdb2a1': `it is a modified pcap file; ${CONVERT}`,
};

function whatItIs(head: Buffer): string {
  if (head.length === 0) return 'it is empty';
  const magic = head.toString('hex', 0, MAGIC_LENGTH);
  const known = Object.keys(LOOKALIKES).find((start) => magic.startsWith(start));
  if (known) return LOOKALIKES[known];
  if (/^[\t\n\r -~]+$/.test(head.toString('latin1', 0, 64))) return 'it holds text, not pcap or pcapng';
  if (head.length < MAGIC_LENGTH) return 'it is shorter than a file header';
  return `it starts with 0x${magic}, which is neither pcap, pcapng nor gzip`;
}

/** Tells the format from a capture's first octets, never from its name. */
export function recognise(name: string, head: Uint8Array): CaptureFormat {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const format = head.length < MAGIC_LENGTH ? undefined : (recognisePcap(view) ?? recognisePcapng(view));
  if (!format) throw new UserError(`${name} is not a capture: ${whatItIs(Buffer.from(head.subarray(0, 64)))}`);
  return format;
}
