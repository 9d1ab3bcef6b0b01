// Running a short-lived tool where the wire is: on this machine, in a network namespace, or in a container.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Writable } from 'node:stream';
import { causeOf } from '../../text/user-error';

export interface Ending {
  /** As a shell gives it. It is missing if a signal ended the tool. */
  readonly status?: number;
  /** The end of its standard output and standard error. */
  readonly stdout: string;
  readonly stderr: string;
}

export interface Launched {
  readonly stdin: Writable;
  readonly ended: Promise<Ending>;
  kill(): void;
}

/** Starts a program with its arguments. */
export type Launch = (command: readonly string[]) => Launched;

/** The status of a program that cannot be found. */
export const NOT_FOUND = 127;

/** tcpreplay writes two lines for each frame that it cannot send. */
const KEPT_OUTPUT = 16 * 1024;

export function keepEnd(kept: string, chunk: Buffer): string {
  return `${kept}${chunk.toString()}`.slice(-KEPT_OUTPUT);
}

/** Signals a process that leads a group, and all that it started. */
export function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  if (child.pid === undefined) return;
  try {
    process.kill(-child.pid, signal);
  } catch {
    child.kill(signal); // the group is gone, or this system has no groups
  }
}

export const launchHere: Launch = ([program, ...args]) => {
  const child = spawn(program, args, { env: { ...process.env, LC_ALL: 'C' }, detached: true });
  const output = { stdout: '', stderr: '' };
  child.stdin.on('error', () => {}); // its end is reported through `ended`
  child.stdout.on('data', (chunk: Buffer) => (output.stdout = keepEnd(output.stdout, chunk)));
  child.stderr.on('data', (chunk: Buffer) => (output.stderr = keepEnd(output.stderr, chunk)));
  const ended = new Promise<Ending>((resolve) => {
    child.on('error', (error) => resolve({ status: NOT_FOUND, stdout: '', stderr: `${program}: ${causeOf(error)}` }));
    child.on('close', (status) => resolve({ status: status ?? undefined, ...output }));
  });
  let running = true;
  void ended.then(() => (running = false));
  return { stdin: child.stdin, ended, kill: () => running && signalGroup(child, 'SIGKILL') };
};

/** Runs a tool to its end. */
export function runTool(launch: Launch, command: readonly string[], input = ''): Promise<Ending> {
  const { stdin, ended } = launch(command);
  stdin.end(input);
  return ended;
}
