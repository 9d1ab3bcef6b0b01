// The limit for this runtime: a loop that knows only little-endian pcap, untagged IPv4 and five-tuples, and checks
// nothing. `node five-tuple-loop.js CAPTURE` prints the two-way flows as CSV.
import { openSync, readSync, writeSync } from 'node:fs';

const MAX_FLOWS = 1 << 21;
const FILE_HEADER = 24;
const RECORD_HEADER = 16;
const ETHERNET_HEADER = 14;

/** A flow takes 64 octets: four words of key, then four counters and two times as doubles. */
const words = new Int32Array(16 * MAX_FLOWS);
const doubles = new Float64Array(words.buffer);
let slots = new Int32Array(1 << 12);
let flows = 0;

function hashOf(source: number, dest: number, ports: number): number {
  const sum = Math.imul(source ^ (ports >>> 16), 0x9e3779b1) + Math.imul(dest ^ (ports & 0xffff), 0x9e3779b1);
  const mixed = Math.imul(sum ^ (sum >>> 15) ^ Math.imul(source ^ dest, 0xc2b2ae35), 0x85ebca6b);
  return mixed ^ (mixed >>> 13) ^ Math.imul((ports ^ (ports >>> 16)) & 0xffff, 0x27d4eb2f);
}

function place(flow: number): void {
  let slot = hashOf(words[16 * flow], words[16 * flow + 1], words[16 * flow + 2]) & (slots.length - 1);
  while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
  slots[slot] = flow;
}

function create(source: number, dest: number, ports: number, protocol: number, time: number): number {
  const flow = ++flows;
  words[16 * flow] = source;
  words[16 * flow + 1] = dest;
  words[16 * flow + 2] = ports;
  words[16 * flow + 3] = protocol;
  doubles[8 * flow + 6] = time;
  if (2 * flows > slots.length) {
    slots = new Int32Array(2 * slots.length);
    for (let earlier = 1; earlier < flow; earlier++) place(earlier);
  }
  place(flow);
  return flow;
}

function count(source: number, dest: number, ports: number, protocol: number, octets: number, time: number): void {
  const swapped = (ports << 16) | (ports >>> 16);
  let flow: number;
  let counters = 2;
  for (let slot = hashOf(source, dest, ports) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
    flow = slots[slot];
    if (flow === 0) flow = create(source, dest, ports, protocol, time);
    const at = 16 * flow;
    if (words[at + 3] !== protocol) continue;
    if (words[at] === source && words[at + 1] === dest && words[at + 2] === ports) break;
    if (words[at] !== dest || words[at + 1] !== source || words[at + 2] !== swapped) continue;
    counters = 4;
    break;
  }
  doubles[8 * flow + counters]++;
  doubles[8 * flow + counters + 1] += octets;
  doubles[8 * flow + 7] = time;
}

/** @returns Where the first record that is not whole starts. */
function countRecords(view: DataView, at: number, end: number): number {
  while (at + RECORD_HEADER <= end) {
    const next = at + RECORD_HEADER + view.getInt32(at + 8, true);
    if (next > end) break;
    const ip = at + RECORD_HEADER + ETHERNET_HEADER;
    const ports = view.getInt32(ip + 4 * (view.getUint8(ip) & 15));
    const time = view.getUint32(at, true) * 1e6 + view.getUint32(at + 4, true);
    count(
      view.getInt32(ip + 12),
      view.getInt32(ip + 16),
      ports,
      view.getUint8(ip + 9),
      view.getInt32(at + 12, true),
      time,
    );
    at = next;
  }
  return at;
}

function countFile(path: string): void {
  const fd = openSync(path, 'r');
  const buffer = new Uint8Array(256 * 1024);
  const view = new DataView(buffer.buffer);
  readSync(fd, buffer, 0, FILE_HEADER, null);
  for (let rest = 0, read; (read = readSync(fd, buffer, rest, buffer.length - rest, null)) > 0;) {
    const end = rest + read;
    const at = countRecords(view, 0, end);
    buffer.copyWithin(0, at, end);
    rest = end - at;
  }
}

function print(): void {
  const dotted = (word: number) => `${word >>> 24}.${(word >>> 16) & 255}.${(word >>> 8) & 255}.${word & 255}`;
  const ticks = (time: number) => Math.floor((time - doubles[8 + 6]) / 1e4);
  let text = 'source,dest,protocol,sourcePort,destPort,toPDUs,toOctets,fromPDUs,fromOctets,firstTime,lastActiveTime\n';
  for (let flow = 1; flow <= flows; flow++) {
    const [w, d] = [16 * flow, 8 * flow];
    text += `${dotted(words[w])},${dotted(words[w + 1])},${words[w + 3]},${words[w + 2] >>> 16},${words[w + 2] & 0xffff},`;
    text += `${doubles[d + 2]},${doubles[d + 3]},${doubles[d + 4]},${doubles[d + 5]},`;
    text += `${ticks(doubles[d + 6])},${ticks(doubles[d + 7])}\n`;
    if (text.length < 65536 && flow < flows) continue;
    writeSync(1, text);
    text = '';
  }
}

countFile(process.argv[2]);
print();
