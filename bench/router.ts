// What routes, records and export cost.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { captureHeader } from '../traffic-gen/capture';
import { Random } from '../traffic-gen/random';
import { inTurn, measure, medianCost, meterkit } from './measure';
import { megabytes, printFindings, seconds, times } from './results';
import type { Setting } from './setting';
import { captureOf, skewed } from './workloads';

const PREFIXES = 1_000_000;
const LOADING_TARGET = 5;

/** In no order, and a fifth of them IPv6, as on the Internet. */
function randomPrefixes(random: Random): string[] {
  const octet = () => random.below(256);
  const group = () => random.below(0x10000).toString(16);
  return Array.from({ length: PREFIXES }, () =>
    random.chance(0.2)
      ? `2a0${random.below(10)}:${group()}:${group()}::/${random.between(32, 48)}`
      : `${random.between(1, 223)}.${octet()}.${octet()}.0/${random.between(20, 24)}`,
  );
}

function writeTables(folder: string): { origins: string; paths: string } {
  const random = new Random(1);
  const prefixes = randomPrefixes(random);
  const asNumber = () => random.between(1, 80_000);
  const paths = Array.from({ length: 150_000 }, () => Array.from({ length: 4 }, asNumber).join(' '));
  const files = { origins: join(folder, 'origins.txt'), paths: join(folder, 'paths.txt') };
  writeFileSync(files.origins, prefixes.map((prefix) => `${prefix} ${asNumber()}\n`).join(''));
  const dumped = (prefix: string) =>
    `TABLE_DUMP2|1|B|192.0.2.1|1|${prefix}|${random.pick(paths)}|IGP|192.0.2.1|0|0||NAG||\n`;
  writeFileSync(files.paths, prefixes.map(dumped).join(''));
  return files;
}

export async function routerSection({ folder, runs }: Setting): Promise<void> {
  const { origins, paths } = writeTables(folder);
  const [empty, capture] = [join(folder, 'empty.pcap'), captureOf(skewed, folder)];
  writeFileSync(empty, captureHeader());
  const loading = {
    'a million prefixes, prefix-to-AS': [empty, '--routes', origins],
    'a million prefixes, `bgpdump -m`': [empty, '--routes', paths],
  };
  const metering = {
    'five-tuple flows as CSV': [capture, '--format', 'csv'],
    'the same as IPFIX, to a file': [capture, '--export', join(folder, 'flows.ipfix')],
    'an AS matrix, loading included': [capture, '--routes', origins, '--rules', 'as-matrix', '--format', 'csv'],
  };
  const jobs = Object.entries({ ...loading, ...metering });
  const runners = jobs.map(
    ([, flags]) =>
      () =>
        measure(meterkit('count', ...flags), folder),
  );
  const costs = (await inTurn(runs, runners)).map(medianCost);
  const plain = costs[Object.keys(loading).length];
  const findings = jobs.map(([work], i) => {
    const { seconds: taken, cpuSeconds, peakOctets } = costs[i];
    const measured = `${seconds(taken)}, ${seconds(cpuSeconds)} of CPU, ${megabytes(peakOctets)}`;
    return work in loading
      ? { work, measured, target: `${LOADING_TARGET} s`, met: taken < LOADING_TARGET }
      : { work, measured: `${measured}: ${times(taken / plain.seconds)}`, target: '' };
  });
  printFindings('Routes and export', findings);
}
