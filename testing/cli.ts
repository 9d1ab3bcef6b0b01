import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './needs';

export const main = join(root, 'dist', 'cli', 'main.js');

/** Runs a program to its end. */
export async function run(program: string, args: string[], { input = '' as string | Uint8Array, ...options } = {}) {
  const child = spawn(program, args, options);
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  child.stdin.on('error', () => {}).end(input); // a program may end without reading it
  const [status] = await once(child, 'close');
  const octets = Buffer.concat(stdout);
  return { status, octets, stdout: octets.toString(), stderr: Buffer.concat(stderr).toString() };
}

/** Runs the built command to its end. */
export const meterkit = (args: string[], options = {}) => run(process.execPath, [main, ...args], options);

/** Ends programs, and waits until they have: one that still writes would keep its folder from being removed. */
export async function killAll(children: Iterable<ChildProcess>) {
  const running = [...children].filter((child) => child.kill('SIGKILL'));
  await Promise.all(running.map((child) => once(child, 'exit')));
}

// A test that fails before it stops its meter must not keep the run from ending.
const meters = new Set<ChildProcess>();
afterAll(() => killAll(meters));

/** Starts `meterkit meter` on a free loopback port. Write a capture to `child.stdin` after `--read -`. */
export async function spawnMeter(args: string[] = [], listen = '127.0.0.1:0', options = {}) {
  const child = spawn(process.execPath, [main, 'meter', '--listen', listen, ...args], options);
  meters.add(child);
  const closed = once(child, 'close');
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const [line] = await Promise.race([once(child.stdout, 'data'), closed]);
  const port = Number(/^listening on udp:.*:(\d+)$/m.exec(String(line))?.[1]);
  if (!port) throw new Error(`the meter did not start: ${stderr}`);
  const stop = async () => {
    child.kill();
    await closed;
  };
  return { child, port, stop, stderr: () => stderr };
}

/** A folder that is removed after the file's tests. Call it outside a test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'meterkit-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Polls until the check stops throwing. */
export async function eventually<T>(check: () => T | Promise<T>, patience = 20_000) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }
}
