import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, scratchFolder } from '../testing/cli';

const folder = scratchFolder();
let files = 0;

const CHECKS = [
  'ip.check_checksum:TRUE',
  'tcp.check_checksum:TRUE',
  'udp.check_checksum:TRUE',
  'sctp.checksum:CRC-32C',
];
const WARNING = 0x600000;

/** Some fields of each frame as tshark reads them with every checksum checked, and its warnings and errors. */
export async function dissect(capture: Uint8Array, fields: string[]) {
  const file = join(folder, `${files++}.pcap`);
  writeFileSync(file, capture);
  const wanted = [...fields, '_ws.expert.severity', '_ws.expert.message'].flatMap((field) => ['-e', field]);
  const args = ['-n', '-r', file, ...CHECKS.flatMap((check) => ['-o', check]), '-T', 'json', ...wanted];
  const { status, stdout, stderr } = await run('tshark', args);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout).map(({ _source: { layers } }) => ({
    ...Object.fromEntries(fields.filter((field) => layers[field]).map((field) => [field, layers[field].join(',')])),
    complaints: (layers['_ws.expert.message'] ?? []).filter((_, i) => layers['_ws.expert.severity'][i] >= WARNING),
  }));
}
