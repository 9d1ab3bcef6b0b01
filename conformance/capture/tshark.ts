// tshark, as a decoder that owes nothing to the kit or to any meter.
import { spawn } from 'node:child_process';
import { MEBIBYTE } from '../../text/read';
import { causeOf, UserError } from '../../text/user-error';
import { keepEnd } from '../../traffic-gen/replay/launch';

/** Of tshark's output: with the packets' descriptions, that is about 1 GiB of memory. */
export const MOST_OCTETS = 256 * MEBIBYTE;

/** @returns Its standard output, or nothing if that passes MOST_OCTETS. */
export function tshark(args: readonly string[]): Promise<Buffer | undefined> {
  // -n: no name is looked up.
  const child = spawn('tshark', ['-n', ...args], {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, LC_ALL: 'C' },
  });
  const chunks: Buffer[] = [];
  let octets = 0;
  let stderr = '';
  child.stderr.on('data', (chunk: Buffer) => (stderr = keepEnd(stderr, chunk)));
  child.stdout.on('data', (chunk: Buffer) => {
    if ((octets += chunk.length) > MOST_OCTETS) child.kill('SIGKILL');
    else chunks.push(chunk);
  });
  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(new UserError(`--capture needs tshark (${causeOf(error)}): install tshark`)));
    child.on('close', (status) => {
      if (octets > MOST_OCTETS) return resolve(undefined);
      if (status === 0) return resolve(Buffer.concat(chunks));
      reject(new UserError(/^tshark: .*/m.exec(stderr)?.[0] ?? `tshark failed: ${stderr.trim()}`));
    });
  });
}
