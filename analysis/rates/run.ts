// A run: flow data files in the order of their times, read as one.
import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type FlowFile, readFlowData } from '../../manager/flow-data/read';
import type { Layout } from '../../manager/flow-data/read-layout';
import { fileLabel } from '../../text/read';
import { causeOf, UserError } from '../../text/user-error';
import { Differences, hasIdentity, type RateSink } from './differences';

export const MOST_METERS = 1000;
const MOST_NAMED_PROBLEMS = 100;

export interface Run {
  readonly files: readonly FlowFile[];
  /** Whether each meter's first data set only gives the counters' starting values. */
  readonly baseline: boolean;
  /** Only this meter. */
  readonly meter?: string;
}

export type Warn = (message: string) => void;

/** A pipe can be read only once. A path that cannot be read at all gets its message from the reader. */
export function isPipe(path: string): boolean {
  try {
    return path === '-' || statSync(path).isFIFO() || statSync(path).isSocket();
  } catch {
    return false;
  }
}

async function copied(path: string): Promise<string> {
  try {
    const folder = mkdtempSync(join(tmpdir(), 'meterkit-flows-'));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    const copy = join(folder, 'input');
    await pipeline(path === '-' ? process.stdin : createReadStream(path), createWriteStream(copy));
    return copy;
  } catch (error) {
    throw new UserError(`cannot keep a temporary copy of ${fileLabel(path)}: ${causeOf(error)}`);
  }
}

async function firstTimeOf(file: FlowFile): Promise<number> {
  let first: number | undefined;
  const reading = readFlowData(file, { dataSet: ({ time }) => void (first ??= time) });
  while (first === undefined && !(await reading.next()).done);
  await reading.return();
  return first ?? 0;
}

/** Files that can be read more than once, oldest first. */
export async function orderedFiles(paths: readonly string[]): Promise<FlowFile[]> {
  const files = [];
  for (const path of new Set(paths)) {
    const file = { name: fileLabel(path), path: isPipe(path) ? await copied(path) : path };
    files.push({ file, time: await firstTimeOf(file) });
  }
  return files.sort((a, b) => a.time - b.time).map(({ file }) => file);
}

/** Names the first problems, and counts the rest. */
function problemLog(warn: Warn) {
  let count = 0;
  return {
    add(file: FlowFile, line: number, message: string) {
      if (++count <= MOST_NAMED_PROBLEMS) warn(`${file.name}:${line}: warning: ${message}`);
    },
    close() {
      if (count > MOST_NAMED_PROBLEMS) warn(`warning: ${count - MOST_NAMED_PROBLEMS} more lines were left out`);
    },
  };
}

function closingRemarks(run: Run, meters: Map<string, Differences<unknown>>, others: Set<string>, warn: Warn): void {
  if (meters.size === 0 && others.size > 0) {
    throw new UserError(`the files hold no meter "${run.meter}": they hold ${[...others].join(', ')}`);
  }
  for (const [meter, { lateBaselines }] of meters) {
    if (lateBaselines === 0) continue;
    warn(
      `warning: ${meter}: flows that began before the first data set, and are not in it, count from their first ` +
        `record on (${lateBaselines} of them); give the file before as well`,
    );
  }
}

/** Sends each meter's rates to a sink of its own. Yields now and then, so that the caller can write what it has. */
export async function* readRates<Kept>(run: Run, sinkFor: (meter: string) => RateSink<Kept>, warn: Warn) {
  const meters = new Map<string, Differences<Kept>>();
  const others = new Set<string>();
  const problems = problemLog(warn);

  function differencesOf(meter: string): Differences<Kept> | undefined {
    if (meters.size + others.size > MOST_METERS) throw new UserError(`the files name over ${MOST_METERS} meters`);
    if (run.meter !== undefined && meter !== run.meter) return void others.add(meter);
    if (!meters.has(meter)) meters.set(meter, new Differences(sinkFor(meter), run.baseline));
    return meters.get(meter);
  }

  for (const file of run.files) {
    let current: Differences<Kept> | undefined;
    let inOrder = true;
    let vague = false;
    yield* readFlowData(file, {
      layout(layout: Layout, line) {
        if (vague || hasIdentity(layout)) return;
        vague = true;
        problems.add(file, line, 'without flowIndex and firstTime, flows are told apart by their other attributes');
      },
      dataSet(dataSet, line) {
        current = differencesOf(dataSet.meter);
        const wasInOrder = inOrder;
        inOrder = current?.dataSet(dataSet) ?? true;
        if (inOrder || !wasInOrder) return;
        const leftOut = `data sets of ${dataSet.meter} that are older than one already read are left out`;
        problems.add(file, line, `${leftOut}; give files that overlap in time one at a time`);
      },
      record(record, line) {
        if (current?.record(record) === false) problems.add(file, line, "this flow's counters go back; left out");
      },
      event: (event) => void (event.kind !== 'torn' && differencesOf(event.meter)?.event(event)),
      problem: (message, line) => problems.add(file, line, message),
    });
  }
  for (const differences of meters.values()) differences.end();
  problems.close();
  closingRemarks(run, meters, others, warn);
}

export async function readAllRates<Kept>(run: Run, sinkFor: (meter: string) => RateSink<Kept>, warn: Warn) {
  const reading = readRates(run, sinkFor, warn);
  while (!(await reading.next()).done);
}

export function noIntervals(run: Run): string {
  return run.baseline
    ? 'there is no interval to show: rates need two data sets, as the first is the baseline; --no-baseline counts it too'
    : 'there is no data set to show';
}
