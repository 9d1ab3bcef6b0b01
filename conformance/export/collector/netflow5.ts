// NetFlow version 5, which has no RFC: a header of 24 octets, and records of 48.
import { Cursor, FormatError } from './cursor';
import { type FlowRecord, type Header, type Message, timeOfUptime } from './message';

const RECORD = 48;

function recordOf(fields: Cursor, header: Header): FlowRecord {
  const [source, dest] = [fields.take(4).join('.'), fields.take(4).join('.')];
  fields.take(8); // next hop and interfaces
  const [packets, octets, first, last, sourcePort, destPort, , tcpFlags, protocol] = [4, 4, 4, 4, 2, 2, 1, 1, 1].map(
    (length) => fields.number(length),
  );
  const [start, end] = [timeOfUptime(first, header), timeOfUptime(last, header)];
  return { source, dest, protocol, sourcePort, destPort, packets, octets, tcpFlags, start, end };
}

/** @param body All that follows the version. */
export function readNetflow5(body: Cursor, sender: string, message: Message): void {
  const [count, uptime, seconds, nanoseconds, sequence, engine] = [2, 4, 4, 4, 4, 2, 2].map((n) => body.number(n));
  const exportTime = 1000 * seconds + Math.floor(nanoseconds / 1e6);
  const header: Header = { protocol: 'netflow5', stream: `${sender} ${engine}`, sequence, exportTime, uptime, count };
  message.header = header;
  if (body.left !== count * RECORD) throw new FormatError(`it announces ${count} records, and has ${body.left} octets`);
  while (body.left > 0) message.flows.push(recordOf(new Cursor(body.take(RECORD), 'a record'), header));
  message.dataRecords = count;
}
