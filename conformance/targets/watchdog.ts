// A kit that is killed outright can stop nothing, so another process does it then.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { builtFile } from './built';

let watchdog: ChildProcess | undefined;

function startWatchdog(): ChildProcess {
  const script = builtFile('conformance', 'targets', 'watchdog-process.js');
  const child = spawn(process.execPath, [script], { stdio: ['pipe', 'ignore', 'ignore'], detached: true });
  // Without it, all is still stopped on any other way out.
  for (const part of [child, child.stdin]) part.on('error', () => {});
  child.unref();
  (child.stdin as Socket).unref();
  return child;
}

/** A process group, by its leader; a container, by its name; or a folder. */
export type Guarded = { readonly group: number } | { readonly container: string } | { readonly folder: string };

/** Has a thing removed if the kit ends first. Returns how to call that off. */
export function guard(thing: Guarded): () => void {
  const { stdin } = (watchdog ??= startWatchdog());
  stdin!.write(`+${JSON.stringify(thing)}\n`);
  return () => stdin!.write(`-${JSON.stringify(thing)}\n`);
}
