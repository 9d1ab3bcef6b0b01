// The process that captures one interface: `node live-process.js INTERFACE [USER]`. It writes a pcap stream to standard
// output and its news to descriptor 3, and ends when its standard input does.
//
// It is a process of its own because the addon does not return while packets keep coming, which would shut SNMP out.
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { causeOf } from '../../text/user-error';
import { LinkType } from '../decode/link-types';
import { dropRoot } from '../privileges';
import type { News } from './live';

/** The `pcap` package's native part. Its wrapper makes an object for each packet, and stops for good on a link flap. */
interface Binding {
  findalldevs(): { name: string }[];
  PcapSession: new () => Session;
}

interface Session {
  open_live(
    name: string,
    filter: string,
    bufferSize: number,
    snapLength: number,
    outFile: string,
    onPacket: () => void,
    monitor: boolean,
    timeoutMs: number,
    onWarning: () => void,
    promiscuous: boolean,
  ): string;
  /** Calls back for each waiting packet, with the packet and its header in these buffers. Negative on an error. */
  dispatch(packet: Buffer, header: Buffer): number;
  stats(): { ps_drop: number };
  close(): void;
}

/** Enough for the headers of any real packet. Octet counts come from the length on the wire. */
const SNAP_LENGTH = 512;
/** Only with a filter does the kernel cut frames to the snap length. Without, 500 large ones would fill its buffer. */
const EVERY_FRAME = 'len >= 0';
const KERNEL_BUFFER = 32 * 1024 * 1024;
/** A packet waits at most this long in the kernel, and as long again for the next look. */
const POLL_MS = 10;
const REOPEN_MS = 500;

const RECORD_HEADER = 16;
const CAPTURED_LENGTH_WORD = 2;
const RECORD = RECORD_HEADER + SNAP_LENGTH;
const OUTPUT = 64 * 1024;

const LINK_TYPES: Record<string, number | undefined> = {
  LINKTYPE_NULL: LinkType.Null,
  LINKTYPE_ETHERNET: LinkType.Ethernet,
  LINKTYPE_RAW: LinkType.Raw,
  LINKTYPE_LINUX_SLL: LinkType.LinuxSll,
  LINKTYPE_IEEE802_11_RADIO: 127,
};

const [name, user] = process.argv.slice(2);

// The addon's header is a pcap record header, so a record is copied to the output in one move within one buffer.
const memory = Buffer.alloc(RECORD + OUTPUT + RECORD);
const header = memory.subarray(0, RECORD_HEADER);
const packet = memory.subarray(RECORD_HEADER, RECORD);
const headerWords = new Uint32Array(memory.buffer, memory.byteOffset, RECORD_HEADER / 4);
let end = RECORD;

let session: Session | undefined;
let dropsTold = 0;

/** It blocks while the meter is busy. The kernel's buffer takes up the slack, and counts what it must drop. */
function write(fd: number, octets: Uint8Array): void {
  try {
    for (let at = 0; at < octets.length;) at += writeSync(fd, octets, at);
  } catch {
    process.exit(); // the meter has gone
  }
}

function tell(news: News): void {
  write(3, Buffer.from(`${JSON.stringify(news)}\n`));
}

function flush(): void {
  write(1, memory.subarray(RECORD, end));
  end = RECORD;
  const drops = session!.stats().ps_drop >>> 0;
  if (drops !== dropsTold) tell({ dropped: (drops - dropsTold) >>> 0 });
  dropsTold = drops;
}

function onPacket(): void {
  const length = RECORD_HEADER + headerWords[CAPTURED_LENGTH_WORD];
  memory.copyWithin(end, 0, length);
  end += length;
  if (end >= RECORD + OUTPUT) flush();
}

/** @returns The link type. */
function open(binding: Binding): number {
  const opening = new binding.PcapSession();
  // Linux's `any` cannot be promiscuous.
  const kind = opening.open_live(
    name,
    EVERY_FRAME,
    KERNEL_BUFFER,
    SNAP_LENGTH,
    '',
    onPacket,
    false,
    POLL_MS,
    () => {},
    name !== 'any',
  );
  session = opening;
  dropsTold = 0;
  return LINK_TYPES[kind] ?? Number(/\d+$/.exec(kind));
}

/** An interface that only goes down and up keeps its session. One that is removed needs a new one. */
function poll(binding: Binding): void {
  if (session!.dispatch(packet, header) >= 0) {
    if (end > RECORD) flush();
    setTimeout(poll, POLL_MS, binding);
    return;
  }
  flush();
  session!.close();
  session!.dispatch(packet, header); // the addon finishes closing here
  tell({ up: false });
  reopen(binding);
}

function reopen(binding: Binding): void {
  try {
    if (!binding.findalldevs().some((device) => device.name === name)) throw new Error('it is not back');
    open(binding);
  } catch (error) {
    if (/permission/i.test(causeOf(error))) throw error;
    setTimeout(guarded, REOPEN_MS, () => reopen(binding));
    return;
  }
  tell({ up: true });
  poll(binding);
}

function fileHeader(linkType: number): Uint8Array {
  // In this machine's byte order, as the records are.
  const words = Uint32Array.of(0xa1b2c3d4, 0, 0, 0, SNAP_LENGTH, linkType);
  new Uint16Array(words.buffer).set([2, 4], 2);
  return new Uint8Array(words.buffer);
}

function guarded(work: () => void): void {
  try {
    work();
  } catch (error) {
    tell({ failed: causeOf(error).replaceAll('\n', ' ') });
    process.exit();
  }
}

function start(): void {
  const binding = createRequire(__filename)('pcap/build/Release/pcap_binding') as Binding;
  let linkType: number;
  try {
    linkType = open(binding);
  } catch (error) {
    tell({ failed: causeOf(error), interfaces: binding.findalldevs().map((device) => device.name) });
    process.exit();
  }
  dropRoot(user);
  write(1, fileHeader(linkType));
  tell({ up: true });
  poll(binding);
}

// Ctrl-C reaches the whole process group. The meter says when to stop.
process.on('SIGINT', () => {});
process.stdin.on('end', () => process.exit()).resume();
guarded(start);
