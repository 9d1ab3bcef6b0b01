// A meter's process. It leads a process group, so that stopping it also stops whatever a wrapper script started.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { causeOf } from '../../text/user-error';

const KEPT_OUTPUT = 2000;
const SHOWN_LINES = 5;
const GRACE_MS = 2000;
/** For the last of its output, which may come after its exit. */
const DRAIN_MS = 100;

const alive = new Set<Child>();

function killAll(): void {
  for (const child of alive) child.signal('SIGKILL');
}

export class Child {
  /** Resolves, with how it ended in words, when the process is gone. */
  readonly ended: Promise<string>;
  private readonly process: ChildProcessByStdio<Writable, null, Readable>;
  private output = '';

  constructor([program, ...args]: readonly string[]) {
    this.process = spawn(program, args, { stdio: ['pipe', 'ignore', 'pipe'], detached: true });
    this.process.stdin.on('error', () => {}); // its end is reported through `ended`
    this.process.stderr.on('data', (chunk) => (this.output = `${this.output}${chunk}`.slice(-KEPT_OUTPUT)));
    if (alive.size === 0) process.on('exit', killAll);
    alive.add(this);
    this.ended = this.end(program).finally(() => {
      this.signal('SIGKILL');
      alive.delete(this);
      if (alive.size === 0) process.off('exit', killAll);
    });
  }

  private end(program: string): Promise<string> {
    return new Promise((resolve) => {
      this.process.on('error', (error) => resolve(`${program} cannot be run: ${causeOf(error)}`));
      this.process.on('exit', (status, signal) => {
        const how = signal ? `was killed by ${signal}` : `exited with status ${status}`;
        const tell = () => resolve(`the meter ${how}${this.lastWords()}`);
        this.process.on('close', tell);
        setTimeout(tell, DRAIN_MS).unref();
      });
    });
  }

  /** The end of its standard error, to follow a sentence. */
  lastWords(): string {
    const lines = this.output.split(/\r?\n/).filter(Boolean).slice(-SHOWN_LINES);
    return lines.length === 0 ? '' : `; it last wrote:\n${lines.map((line) => `  ${line}`).join('\n')}`;
  }

  write(octets: Uint8Array): Promise<void> {
    return new Promise((resolve) => this.process.stdin.write(octets, () => resolve()));
  }

  signal(name: NodeJS.Signals): void {
    if (this.process.pid === undefined || !alive.has(this)) return;
    try {
      process.kill(-this.process.pid, name);
    } catch {
      this.process.kill(name); // the group is gone, or this system has no groups
    }
  }

  async stop(): Promise<void> {
    this.signal('SIGTERM');
    const impatience = setTimeout(() => this.signal('SIGKILL'), GRACE_MS);
    await this.ended;
    clearTimeout(impatience);
    this.process.stdin.destroy();
  }
}
