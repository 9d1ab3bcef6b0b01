import { decodeText, fileLabel, readOctets } from './read';
import { UserError } from './user-error';

const MAX_KEY_FILE = 4096;

/** A key of so many octets: the file itself, its one line of as many characters, or twice as many hex digits. */
export function readKeyFile(path: string, length: number): Uint8Array {
  const octets = readOctets(path, MAX_KEY_FILE);
  if (octets.length === length) return octets;
  const text = textOf(octets);
  const hex = text.replace(/^0x/i, '');
  if (hex.length === 2 * length && /^[\da-f]+$/i.test(hex)) return Buffer.from(hex, 'hex');
  if (Buffer.byteLength(text) === length) return Buffer.from(text);
  throw new UserError(
    `${fileLabel(path)} is no key: it must hold ${2 * length} hex digits, or ${length} octets. ` +
      `Make one with: openssl rand -hex ${length}`,
  );
}

function textOf(octets: Buffer): string {
  try {
    return decodeText(octets, '').trim();
  } catch {
    return '';
  }
}
