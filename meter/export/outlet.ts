// Where IPFIX messages go: to a collector over UDP, or into a file (RFC 5655).
import { createSocket } from 'node:dgram';
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatEndpoint, parseEndpoint } from '../../text/endpoint';
import { causeOf, UserError } from '../../text/user-error';
import { resolve } from '../agent/udp';
import type { ExportSetup } from '../records/setup';
import { type Message, setExportTime, VERSION } from './messages';

const IPFIX_PORT = 4739;
/** About 28 MB, or half a million records. */
const MAX_WAITING = 20_000;
/** From here on, records that can wait in the flow table do. */
const BUSY = 500;
/** The most that is sent at once: a collector's socket holds about a hundred messages. */
const BURST = 20;
const PAUSE_MS = 2;

interface Transport {
  readonly name: string;
  /** Whether the other end has no way to slow us down. */
  readonly needsPacing: boolean;
  write(octets: Buffer): Promise<void> | void;
  close(): void;
}

export interface OutletSetup extends Pick<ExportSetup, 'destination' | 'exportRate'> {
  /** Whether to add to a file that is there, or to replace it. */
  readonly appends: boolean;
  readonly warn: (message: string) => void;
}

async function toCollector(address: string): Promise<Transport> {
  const to = await resolve(parseEndpoint(address, IPFIX_PORT));
  if (to.port === 0) throw new UserError(`the collector ${address} needs a port other than 0`);
  // Not connected, so that a collector which is down for a while causes no errors. Those of sending reach the callback.
  const socket = createSocket(isIPv6(to.host) ? 'udp6' : 'udp4').on('error', () => {});
  return {
    name: formatEndpoint(to),
    needsPacing: true,
    write: (octets) =>
      new Promise((done, fail) => socket.send(octets, to.port, to.host, (error) => (error ? fail(error) : done()))),
    close: () => socket.close(),
  };
}

/** `--export day.pcap`, with the file's name forgotten, must not cost the capture. */
function refuseOtherFile(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return;
  const [fd, start] = [openSync(path, 'r'), Buffer.alloc(2)];
  readSync(fd, start);
  closeSync(fd);
  if (start.readUInt16BE() !== VERSION) throw new Error('it holds something other than IPFIX; name another file');
}

function toFile(path: string, appends: boolean): Transport {
  try {
    refuseOtherFile(path);
    const fd = openSync(path, 'a');
    if (!appends && fstatSync(fd).isFile()) ftruncateSync(fd);
    return { name: path, needsPacing: false, write: (octets) => appendWhole(fd, octets), close: () => closeSync(fd) };
  } catch (error) {
    throw new UserError(`cannot export to ${path}: ${causeOf(error)}`);
  }
}

/** Half a message, on a full disk, would make all after it unreadable. */
function appendWhole(fd: number, octets: Buffer): void {
  const before = fstatSync(fd);
  try {
    writeFileSync(fd, octets);
  } catch (error) {
    if (before.isFile()) ftruncateSync(fd, before.size);
    throw error;
  }
}

function toStandardOutput(): Transport {
  if (process.stdout.isTTY) throw new UserError('IPFIX is not text: send standard output to a file or a pipe');
  const write = (octets: Buffer) => new Promise<void>((done) => process.stdout.write(octets, () => done()));
  return { name: 'standard output', needsPacing: false, write, close() {} };
}

/** A queue of messages before a transport. What it cannot send shows as a gap in the sequence numbers, and is counted. */
export class Outlet {
  unsentRecords = 0;
  private readonly waiting: Message[] = [];
  private sending?: Promise<void>;
  private complaint = '';
  private allowance = { messages: BURST, at: 0 };

  constructor(
    private readonly transport: Transport,
    private readonly setup: OutletSetup,
  ) {}

  get name(): string {
    return this.transport.name;
  }

  get isBusy(): boolean {
    return this.waiting.length > BUSY;
  }

  send(message: Message): void {
    if (this.waiting.length === MAX_WAITING) return this.lose(message, 'records come faster than --export-rate allows');
    this.waiting.push(message);
    this.sending ??= this.sendAll();
  }

  async drained(): Promise<void> {
    while (this.sending) await this.sending;
  }

  async close(): Promise<void> {
    await this.drained();
    this.transport.close();
  }

  private async sendAll(): Promise<void> {
    await Promise.resolve(); // so that `sending` is set before it is cleared
    while (this.waiting.length > 0) {
      while (this.transport.needsPacing && !this.maySend()) await sleep(PAUSE_MS);
      const message = this.waiting.shift()!;
      setExportTime(message.octets, Date.now());
      try {
        await this.transport.write(message.octets);
      } catch (error) {
        this.lose(message, causeOf(error));
      }
    }
    this.sending = undefined;
  }

  private maySend(): boolean {
    const now = performance.now();
    const messages = Math.min(
      BURST,
      this.allowance.messages + ((now - this.allowance.at) * this.setup.exportRate) / 1000,
    );
    this.allowance = { messages: messages >= 1 ? messages - 1 : messages, at: now };
    return messages >= 1;
  }

  private lose({ flowRecords }: Message, cause: string): void {
    this.unsentRecords += flowRecords;
    if (cause !== this.complaint) this.setup.warn(`cannot export to ${this.name}: ${cause}`);
    this.complaint = cause;
  }
}

export async function openOutlet(setup: OutletSetup): Promise<Outlet> {
  const { destination, appends } = setup;
  const [, scheme, address] = /^([a-z][\w+]+):\/\/(.*?)\/?$/i.exec(destination) ?? [];
  if (scheme?.toLowerCase() === 'ipfix') return new Outlet(await toCollector(address), setup);
  if (scheme !== undefined || /^[^/]+:\d+$/.test(destination)) {
    throw new UserError(`cannot export to ${destination}: write ipfix://HOST:PORT for a collector, or name a file`);
  }
  return new Outlet(destination === '-' ? toStandardOutput() : toFile(destination, appends), setup);
}
