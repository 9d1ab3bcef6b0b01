// A meter's process. It leads a process group, so that stopping it also stops whatever a wrapper script started.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { causeOf } from '../../text/user-error';
import { keepEnd, signalGroup } from '../../traffic-gen/replay/launch';
import { lastWordsIn } from './last-words';
import type { MeterProcess } from './reach';
import { guard } from './watchdog';

const GRACE_MS = 2000;
/** For the last of its output, which may come after its exit. */
const DRAIN_MS = 100;

export class Child implements MeterProcess {
  readonly ended: Promise<string>;
  private readonly process: ChildProcessByStdio<Writable, null, Readable>;
  private output = '';
  private running = true;

  constructor([program, ...args]: readonly string[]) {
    this.process = spawn(program, args, { stdio: ['pipe', 'ignore', 'pipe'], detached: true });
    this.process.stdin.on('error', () => {}); // its end is reported through `ended`
    this.process.stderr.on('data', (chunk: Buffer) => (this.output = keepEnd(this.output, chunk)));
    const { pid } = this.process;
    const release = pid === undefined ? undefined : guard({ group: pid });
    this.ended = this.end(program).finally(() => {
      this.signal('SIGKILL');
      this.running = false;
      release?.();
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

  lastWords(): string {
    return lastWordsIn(this.output);
  }

  write(octets: Uint8Array): Promise<void> {
    return new Promise((resolve) => this.process.stdin.write(octets, () => resolve()));
  }

  signal(name: NodeJS.Signals): void {
    if (this.running) signalGroup(this.process, name);
  }

  async stop(): Promise<void> {
    this.signal('SIGTERM');
    const impatience = setTimeout(() => this.signal('SIGKILL'), GRACE_MS);
    await this.ended;
    clearTimeout(impatience);
    this.process.stdin.destroy();
  }
}
