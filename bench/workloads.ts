// The benchmark's traffic, generated from a seed when it is first needed.
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meterkit } from './measure';

export interface Workload {
  readonly file: string;
  readonly title: string;
  readonly packets: number;
  readonly flows: number;
  /** Keys of the scenario's one group that differ from small UDP packets. */
  readonly group?: object;
}

export const skewed: Workload = {
  file: 'skewed.pcap',
  title: '10 million 64-octet packets in 100,000 skewed conversations',
  packets: 10_000_000,
  flows: 100_000,
};

export const millionFlows: Workload = {
  ...skewed,
  file: 'million-flows.pcap',
  title: 'The same packets in a million conversations',
  flows: 1_000_000,
};

export const mixed: Workload = {
  file: 'mixed.pcap',
  title: '3 million TCP packets of real sizes in 100,000 conversations, 30% IPv6 and 20% on VLANs',
  packets: 3_000_000,
  flows: 100_000,
  group: { protocol: 'tcp', sizes: undefined, ipv6Share: 0.3, vlanShare: 0.2 },
};

export const pcapng: Workload = { ...skewed, file: 'skewed.pcapng', title: 'The first, as pcapng' };

export const tenthOfPackets: Workload = { ...skewed, file: 'tenth.pcap', title: '', packets: 1_000_000 };

/** One packet for each flow. */
export const bareFlows = (flows: number): Workload => ({
  file: `${flows}-flows.pcap`,
  title: '',
  packets: flows,
  flows,
});

/** Where addresses fall all over the networks of `rule-sets.ts`. */
export const scattered: Workload = {
  ...skewed,
  file: 'scattered.pcap',
  group: { clients: ['10.0.0.0/8'], servers: ['10.0.0.0/8'] },
};

export function captureOf({ file, packets, flows, group }: Workload, folder: string): string {
  const path = join(folder, file);
  if (existsSync(path)) return path;
  const traffic = [{ protocol: 'udp', conversations: flows, sizes: [{ length: 64 }], ...group }];
  writeFileSync(`${path}.json`, JSON.stringify({ seed: 1, packets, packetsPerSecond: 1e6, traffic }));
  const [program, ...args] = meterkit('generate', `${path}.json`, '-o', path);
  execFileSync(program, args, { stdio: 'pipe' });
  return path;
}
