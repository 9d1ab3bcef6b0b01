// The records of `meterkit count`, written straight from the flow table. As objects and strings, the 100,000 flows of a
// capture would take a third as long to print as its ten million packets take to meter.
import type { Counted } from '../meter/count';
import { NOT_PLAIN } from '../meter/flows/plain-values';
import { displayValue } from '../mib/address';
import type { FlowAttributeName } from '../mib/enumerations';
import { attributeSyntax, type Flow, type FlowValue } from '../mib/flow';
import { LineBuffer } from '../text/line-buffer';

const CHUNK = 64 * 1024;
/** More than the text of any one value takes: a distribution has up to 256 counters of 20 digits. */
const LONGEST_VALUE = 6 * 1024;

const isAddress = (name: FlowAttributeName) => attributeSyntax(name).convention === 'PeerAddress';
const isPort = (name: FlowAttributeName) => attributeSyntax(name).convention === 'TransportAddress';

/** Beside a stand-in for the peer type, an address is printed in hex. */
const STAND_INS = /255\.254\.253\.252|FF-FE-FD-FC|65533|987654321/;

function standIn(name: FlowAttributeName): FlowValue {
  if (isAddress(name)) return Uint8Array.of(255, 254, 253, 252);
  return isPort(name) ? Uint8Array.of(0xff, 0xfd) : 987654321;
}

/** What a format puts before, between and after the values: found by having it print a flow of stand-ins. */
function textAround(columns: readonly FlowAttributeName[], lineOf: (flow: Flow) => string): Uint8Array[] | undefined {
  const line = lineOf(Object.fromEntries(columns.map((name) => [name, standIn(name)])));
  const parts = `${line}\n`.split(STAND_INS);
  return parts.length === columns.length + 1 ? parts.map((part) => Buffer.from(part)) : undefined;
}

/** Writes a flow whose values are all plain or addresses, and says whether they were. */
function plainWriter(
  counted: Counted,
  columns: readonly FlowAttributeName[],
  lineOf: (flow: Flow) => string,
): (buffer: LineBuffer, index: number) => boolean {
  const readers = columns.flatMap((name) => counted.plainReader(name) ?? []);
  const around = readers.length === columns.length && textAround(columns, lineOf);
  if (!around) return () => false;
  const addresses = columns.map((name) => (isAddress(name) ? counted.reader([name]) : undefined));
  return (buffer, index) => {
    for (let i = 0; i < readers.length; i++) {
      const value = readers[i](index);
      const address = addresses[i];
      if (value === NOT_PLAIN && !address) return false;
      buffer.raw(around[i]);
      if (!address) buffer.decimal(value);
      else if (value !== NOT_PLAIN) buffer.ipv4(value);
      else buffer.text(String(displayValue(address(index), columns[i])));
    }
    buffer.raw(around[readers.length]);
    return true;
  };
}

/** `lineOf` for every flow, in chunks of whole lines. It prints each of the columns once, in their order. */
export function* recordChunks(
  counted: Counted,
  columns: readonly FlowAttributeName[],
  lineOf: (flow: Flow) => string,
): Generator<Uint8Array> {
  const writePlain = plainWriter(counted, columns, lineOf);
  const read = counted.reader(columns);
  const buffer = new LineBuffer(CHUNK + Buffer.byteLength(lineOf({})) + LONGEST_VALUE * (columns.length + 1));
  for (let index = counted.after(0); index !== 0; index = counted.after(index)) {
    const start = buffer.length;
    if (!writePlain(buffer, index)) {
      buffer.length = start;
      buffer.text(`${lineOf(read(index))}\n`);
    }
    if (buffer.length >= CHUNK) yield buffer.take();
  }
  yield buffer.take();
}
