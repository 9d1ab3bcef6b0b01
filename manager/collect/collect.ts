// `meterkit collect`: each meter on a schedule of its own, so that a dead one delays no other.
import { createWriteStream, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { version } from '../../package.json';
import { formatEndpoint } from '../../text/endpoint';
import { UserError } from '../../text/user-error';
import { FileOutput } from '../flow-data/write-file';
import type { Output } from '../flow-data/write-output';
import { recordFormats } from '../flow-data/write-records';
import { StreamOutput } from '../flow-data/write-stream';
import { type Job, STANDARD_OUTPUT } from './job';
import { Journal } from './journal';
import { lock } from './lock';
import { Schedule, type Supervision } from './schedule';

const MOST_DESCRIBED = 8;

/** Built from the settings, never from the command line, which may hold secrets. */
function describe(jobs: readonly Job[]): string {
  const settings = jobs
    .slice(0, MOST_DESCRIBED)
    .map(({ interval, rules, standby, name }) =>
      [`-c${interval}`, rules && `-r ${rules.name}`, standby && `-e ${standby.name}`, name].filter(Boolean).join(' '),
    );
  const more = jobs.length > MOST_DESCRIBED ? ` and ${jobs.length - MOST_DESCRIBED} more` : '';
  return `meterkit ${version}  collect ${settings.join('; ')}${more}`;
}

function isPipeOrDevice(path: string): boolean {
  try {
    const stats = statSync(path);
    return !stats.isFile() && !stats.isDirectory();
  } catch {
    return false; // opening it will say what is wrong
  }
}

/** @param jobs All that share the output. */
async function openOutput(jobs: readonly Job[]): Promise<Output> {
  const [{ output: path, format: name }] = jobs;
  if (jobs.some(({ format }) => format !== name)) {
    throw new UserError(`the meters that share the output ${path} differ in their format: give them the same`);
  }
  const format = recordFormats[name];
  const collector = describe(jobs);
  if (path === STANDARD_OUTPUT) return new StreamOutput(process.stdout, 'standard output', format, collector);
  if (isPipeOrDevice(path)) return new StreamOutput(createWriteStream(path), path, format, collector);
  await lock(resolve(path), `another collector is writing to ${path}: stop it, or name another file`);
  return new FileOutput(path, format, collector);
}

const placeOf = ({ output }: Job) => (output === STANDARD_OUTPUT ? output : resolve(output));

/** Returns whether every meter's last collection was made. */
export async function collect(jobs: readonly Job[], supervision: Supervision, log: (line: string) => void) {
  const outputs = new Map<string, Output>();
  const schedules: Schedule[] = [];
  for (const job of jobs) {
    const place = placeOf(job);
    const output = outputs.get(place) ?? (await openOutput(jobs.filter((other) => placeOf(other) === place)));
    outputs.set(place, output);
    const [owner, address] = [job.owners.reader, formatEndpoint(job.snmp.endpoint)];
    await lock(
      `${address} ${owner}`,
      `${address} already has a running collector "${owner}": give this one another owner`,
    );
    if (job.trace !== undefined) {
      await lock(resolve(job.trace), `${job.trace} is written to already: give each meter a trace file of its own`);
    }
    const journal = new Journal(output, job.name, log);
    schedules.push(new Schedule(job, journal, supervision, await output.lastDataSet(job.name)));
  }
  const outcomes = schedules.map((schedule, i) =>
    schedule.run().then(
      () => true,
      (error: unknown) => {
        if (!(error instanceof UserError) || jobs.length === 1) throw error;
        log(`${jobs[i].name}: ${error.message}`);
        return false;
      },
    ),
  );
  return (await Promise.all(outcomes)).every(Boolean);
}
