// Whole processes, timed in turn, so that a machine that slows down slows all alike.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const meterkit = (...args: string[]) => [process.execPath, join(__dirname, '..', 'cli', 'main.js'), ...args];

export interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakOctets: number;
}

export interface Run extends Cost {
  /** The file that holds its standard output. */
  readonly output: string;
  readonly stderr: string;
}

/** Runs a command to its end under GNU time. */
export async function measure(
  command: readonly string[],
  folder: string,
  stdin: number | 'ignore' = 'ignore',
): Promise<Run> {
  const [output, usage] = [join(folder, 'output'), join(folder, 'usage')];
  const stdout = openSync(output, 'w');
  const started = performance.now();
  const child = spawn('time', ['-f', '%U %S %M', '-o', usage, ...command], { stdio: [stdin, stdout, 'pipe'] });
  let stderr = '';
  child.stderr!.on('data', (chunk) => (stderr += String(chunk)));
  const [status] = (await once(child, 'close')) as [number];
  const seconds = (performance.now() - started) / 1000;
  closeSync(stdout);
  if (status !== 0) throw new Error(`${command.join(' ')} ended with status ${status}:\n${stderr.slice(-500)}`);
  const [user, system, kibibytes] = readFileSync(usage, 'utf8').split(' ').map(Number);
  return { seconds, cpuSeconds: user + system, peakOctets: 1024 * kibibytes, output, stderr };
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

export const median = (values: readonly number[]) => quantile(values, 0.5);

export function medianCost(costs: readonly Cost[]): Cost {
  const of = (key: keyof Cost) => median(costs.map((cost) => cost[key]));
  return { seconds: of('seconds'), cpuSeconds: of('cpuSeconds'), peakOctets: of('peakOctets') };
}

/** Each job's results, from rounds in which all run in turn. */
export async function inTurn<T>(rounds: number, jobs: readonly (() => Promise<T>)[]): Promise<T[][]> {
  const results = jobs.map((): T[] => []);
  for (let round = 0; round < rounds; round++) for (const [i, job] of jobs.entries()) results[i].push(await job());
  return results;
}

export async function secondsFor(job: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await job();
  return (performance.now() - started) / 1000;
}

export function expectAll(what: string, found: number, wanted: number): void {
  if (found !== wanted) throw new Error(`${what}: ${found} in place of ${wanted}`);
}

/** The sum of the named columns of a CSV file that has no quoted cells. */
export function sumOfColumns(path: string, names: readonly string[]): number {
  const [header, ...lines] = readFileSync(path, 'latin1').trimEnd().split('\n');
  const columns = names.map((name) => header.split(',').indexOf(name));
  let sum = 0;
  for (const line of lines) {
    const cells = line.split(',');
    for (const column of columns) sum += Number(cells[column]);
  }
  return sum;
}
