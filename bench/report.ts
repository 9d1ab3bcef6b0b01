// Times `meterkit flows` on a week of 5-minute collections: node dist/bench/report.js [--churn 0.1] [--keep FILE]
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { alignColumns } from '../text/table';
import { weekOfCollections } from './week';

const MAIN = join(__dirname, '..', 'cli', 'main.js');

/** Loaded before the command, to tell what it used. */
const ACCOUNTANT = `process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** The least that any program in Node must do: find the lines. */
const COUNT_LINES = `let lines = 0;
require('node:fs').createReadStream(process.argv[1]).on('data', (chunk) => {
  for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
});`;

const { values } = parseArgs({
  options: {
    collections: { type: 'string', default: '2016' },
    flows: { type: 'string', default: '5000' },
    churn: { type: 'string', default: '0.1' },
    keep: { type: 'string' },
  },
});

function measured(accountant: string, args: string[]) {
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, ['--require', accountant, ...args], {
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with status ${status}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(output[3])) as NodeJS.ResourceUsage;
  return {
    wall: (performance.now() - started) / 1000,
    cpu: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS * 1.024e-3,
  };
}

const folder = mkdtempSync(join(tmpdir(), 'meterkit-bench-'));
try {
  const path = values.keep ?? join(folder, 'week.flows');
  const week = { collections: Number(values.collections), flows: Number(values.flows), churn: Number(values.churn) };
  const file = openSync(path, 'w');
  for (const text of weekOfCollections(week)) writeSync(file, text);
  closeSync(file);
  const accountant = join(folder, 'accountant.js');
  writeFileSync(accountant, ACCOUNTANT);

  const jobs = Object.entries({
    'counting the lines': ['-e', COUNT_LINES, path],
    'flows report, as HTML': [MAIN, 'flows', 'report', path, '--format', 'html'],
    'flows extract --by port': [MAIN, 'flows', 'extract', path, '--by', 'port'],
    'flows rates, as CSV': [MAIN, 'flows', 'rates', path, '--format', 'csv'],
  }).map(([name, args]) => ({ name, ...measured(accountant, args) }));

  const size = `${Math.round(statSync(path).size / 1e6)} MB`;
  console.log(`${week.collections} collections of ${week.flows} flows, ${100 * week.churn}% new in each: ${size}`);
  console.log(`${cpus()[0].model}, Node ${process.version}\n`);
  const rows = jobs.map(({ name, wall, cpu, megabytes }) => [
    name,
    ...[wall, cpu, cpu / jobs[0].cpu].map((value) => value.toFixed(1)),
    megabytes.toFixed(0),
  ]);
  console.log(alignColumns(['job', 'seconds', 'CPU seconds', 'CPU ratio', 'peak MB'], rows).join('\n'));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
