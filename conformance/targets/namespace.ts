// A network namespace of the kit's own, which holds nothing but a loopback interface and a test wire. It has no name,
// so it is gone as soon as its processes are.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:dgram';
import { causeOf, UserError } from '../../text/user-error';
import { type Launch, launchHere } from '../../traffic-gen/replay/launch';
import { makeWire } from '../../traffic-gen/replay/link';
import { builtFile } from './built';
import { Child } from './child';

export interface SocketRequest {
  readonly id: number;
  readonly port: number;
}

export interface SocketReply {
  readonly id: number;
  readonly error?: string;
}

interface Way {
  readonly unshare: readonly string[];
  readonly nsenter: readonly string[];
}

/** Root needs no user namespace, and in one a meter could not change to another user. */
const AS_ROOT: Way = { unshare: ['--net'], nsenter: ['--net'] };
const AS_ANYONE: Way = {
  unshare: ['--user', '--map-root-user', '--net'],
  nsenter: ['--user', '--preserve-credentials', '--net'],
};

/** @returns The process that holds the new namespace, or why there is none. */
function hold({ unshare }: Way): Promise<ChildProcess | string> {
  const command = [...unshare, process.execPath, builtFile('conformance', 'targets', 'namespace-process.js')];
  const holder = spawn('unshare', command, { stdio: ['ignore', 'ignore', 'pipe', 'ipc'], detached: true });
  let complaint = '';
  holder.stderr!.on('data', (chunk) => (complaint += chunk));
  return new Promise((resolve) => {
    holder.once('message', () => resolve(holder));
    holder.on('error', (error) => resolve(`unshare, of util-linux, cannot be run: ${causeOf(error)}`));
    holder.on('close', () => resolve(complaint.trim()));
  });
}

export class Namespace {
  private readonly children: Child[] = [];
  private readonly awaited = new Map<number, (outcome: Socket | string) => void>();
  private readonly gone: Promise<void>;
  private requests = 0;

  private constructor(
    private readonly holder: ChildProcess,
    private readonly way: Way,
  ) {
    holder.on('message', ({ id, error }: SocketReply, socket) => this.awaited.get(id)?.(error ?? (socket as Socket)));
    this.gone = new Promise((resolve) => holder.on('exit', () => resolve()));
    void this.gone.then(() => this.awaited.forEach((settle) => settle('the namespace is gone')));
  }

  /** The wire's ends are REPLAY_END and METER_END. */
  static async open(): Promise<Namespace> {
    if (process.platform !== 'linux') throw new UserError('a network namespace needs Linux: use a container target');
    let cause = '';
    for (const way of process.getuid!() === 0 ? [AS_ROOT, AS_ANYONE] : [AS_ANYONE]) {
      const holder = await hold(way);
      if (typeof holder !== 'string') return new Namespace(holder, way).wired();
      cause = holder;
    }
    throw new UserError(
      `cannot make a network namespace (${cause}): run as root, allow user namespaces, or use a container target`,
    );
  }

  private async wired(): Promise<this> {
    await makeWire(this.launch).catch(async (error: unknown) => {
      await this.close();
      throw error;
    });
    return this;
  }

  /** The command that runs `command` in the namespace. */
  inside(command: readonly string[]): string[] {
    return ['nsenter', `--target=${this.holder.pid}`, ...this.way.nsenter, '--', ...command];
  }

  /** For tools, such as tcpreplay. */
  readonly launch: Launch = (command) => launchHere(this.inside(command));

  /** Starts a program that runs until it is stopped, or the namespace is closed. */
  start(command: readonly string[]): Child {
    const child = new Child(this.inside(command));
    this.children.push(child);
    return child;
  }

  /** A UDP socket on the namespace's 127.0.0.1, for the caller to close. */
  socket(port = 0): Promise<Socket> {
    const id = this.requests++;
    return new Promise((resolve, reject) => {
      const settle = (outcome: Socket | string) => {
        this.awaited.delete(id);
        if (typeof outcome === 'string') reject(new UserError(`cannot open a socket in the namespace: ${outcome}`));
        else resolve(outcome);
      };
      this.awaited.set(id, settle);
      this.holder.send({ id, port } satisfies SocketRequest, (error) => error && settle(causeOf(error)));
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.children.map((child) => child.stop()));
    this.holder.kill('SIGKILL');
    await this.gone;
  }
}
