// Reads an exporter's datagrams in turn, and keeps its templates. A faulty datagram gives a message with faults.
import { Cursor, FormatError } from './cursor';
import { flowsIn, initTimeIn } from './elements';
import type { Header, Message } from './message';
import { readNetflow5 } from './netflow5';
import { FIRST_TEMPLATE_ID, recordsIn, type Template, templatesIn } from './templates';

const SET_HEADER = 4;
const TEMPLATE_SETS = { netflow9: { data: 0, options: 1 }, ipfix: { data: 2, options: 3 } };
const MOST_WAITING_SETS = 1000;
const MOST_STREAMS = 1000;

interface DataSet {
  readonly id: number;
  readonly octets: Uint8Array;
  readonly message: Message;
}

interface Stream {
  readonly templates: Map<number, Template>;
  /** Sets that came before their template. */
  waiting: DataSet[];
  initTime?: number;
}

function readNetflow9Header(body: Cursor, sender: string): Header {
  const [count, uptime, seconds, sequence, source] = [2, 4, 4, 4, 4].map((length) => body.number(length));
  return { protocol: 'netflow9', stream: `${sender} ${source}`, sequence, exportTime: 1000 * seconds, uptime, count };
}

function readIpfixHeader(body: Cursor, sender: string, { datagram, faults }: Message): Header {
  const [length, seconds, sequence, domain] = [2, 4, 4, 4].map((octets) => body.number(octets));
  if (length !== datagram.length) faults.push(`its header gives ${length} octets, and it has ${datagram.length}`);
  return { protocol: 'ipfix', stream: `${sender} ${domain}`, sequence, exportTime: 1000 * seconds };
}

function noting({ faults }: Message, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    faults.push(error.message);
  }
}

function readData({ octets, id, message }: DataSet, template: Template, stream: Stream): void {
  noting(message, () => {
    for (const [forward, reverse] of recordsIn(new Cursor(octets, `a data set of template ${id}`), template)) {
      message.dataRecords++;
      if (template.isOptions) stream.initTime = initTimeIn(forward) ?? stream.initTime;
      else message.flows.push(...flowsIn(forward, reverse, { header: message.header!, initTime: stream.initTime }));
    }
  });
}

function learn(template: Template, stream: Stream): void {
  // RFC 7011 section 8.4: over UDP, a withdrawal is ignored.
  if (template.fields.length === 0) return;
  stream.templates.set(template.id, template);
  for (const set of stream.waiting.filter(({ id }) => id === template.id)) {
    readData(set, template, stream);
    set.message.unreadSets--;
  }
  stream.waiting = stream.waiting.filter(({ id }) => id !== template.id);
}

function readSet(set: DataSet, stream: Stream): void {
  const { id, octets, message } = set;
  const isIpfix = message.header!.protocol === 'ipfix';
  const { data, options } = TEMPLATE_SETS[isIpfix ? 'ipfix' : 'netflow9'];
  if (id === data || id === options) {
    for (const template of templatesIn(new Cursor(octets, 'a template set'), isIpfix, id === options)) {
      message.templateRecords++;
      learn(template, stream);
    }
    return;
  }
  if (id < FIRST_TEMPLATE_ID) throw new FormatError(`a set has the reserved id ${id}`);
  const template = stream.templates.get(id);
  if (template) return readData(set, template, stream);
  message.earlySets++;
  message.unreadSets++;
  if (stream.waiting.push(set) > MOST_WAITING_SETS) stream.waiting.shift();
}

export class Decoder {
  private readonly streams = new Map<string, Stream>();

  /** The message gains flows later, if it has sets whose template is yet to come. */
  decode(datagram: Uint8Array, sender = '', arrived = Date.now()): Message {
    const counts = { dataRecords: 0, templateRecords: 0, earlySets: 0, unreadSets: 0 };
    const message: Message = { datagram, arrived, flows: [], faults: [], ...counts };
    noting(message, () => {
      const body = new Cursor(datagram, 'the message');
      const version = body.number(2);
      if (version === 5) return readNetflow5(body, sender, message);
      if (version !== 9 && version !== 10) throw new FormatError(`its version is ${version}, and not 5, 9 or 10`);
      message.header = version === 9 ? readNetflow9Header(body, sender) : readIpfixHeader(body, sender, message);
      this.readSets(body, message, this.streamOf(message.header));
    });
    return message;
  }

  private streamOf({ protocol, stream: name }: Header): Stream {
    const key = `${protocol} ${name}`;
    const stream = this.streams.get(key) ?? { templates: new Map<number, Template>(), waiting: [] };
    this.streams.delete(key);
    this.streams.set(key, stream);
    if (this.streams.size > MOST_STREAMS) this.streams.delete(this.streams.keys().next().value!);
    return stream;
  }

  private readSets(body: Cursor, message: Message, stream: Stream): void {
    while (body.left > 0) {
      const [id, length] = [body.number(2), body.number(2)];
      if (length < SET_HEADER || length - SET_HEADER > body.left) {
        throw new FormatError(`set ${id} gives its length as ${length}, with ${body.left + SET_HEADER} octets left`);
      }
      const octets = body.take(length - SET_HEADER);
      noting(message, () => readSet({ id, octets, message }, stream));
    }
  }
}
