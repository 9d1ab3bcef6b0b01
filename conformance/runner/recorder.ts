// What passes between the kit and the meter during one case, kept in case it fails. A case may run for hours, so all
// of it is bounded, and nothing is put into words until it is wanted.
import { type Binding, describeBinding } from '../../manager/snmp/binding';
import type { Exchange } from '../../manager/snmp/channel';
import type { Request } from '../../manager/snmp/pdu';
import { nameOid } from '../../mib/names';
import { printableLines } from '../../text/escape';
import { MEBIBYTE } from '../../text/read';
import { captureHeader, captureRecords } from '../../traffic-gen/capture';
import { frameOf } from '../../traffic-gen/frame';
import type { Packet } from '../../traffic-gen/packet';
import type { Files } from '../report/evidence';
import { counted } from '../report/wording';
import { RecordedRules } from './recorded-rules';
import { HIDDEN } from './secrets';

const FIRST_EVENTS = 200;
const LAST_EVENTS = 800;
const MOST_BINDINGS_SHOWN = 40;
const MOST_PACKETS = 50_000;
const MOST_PACKET_OCTETS = 16 * MEBIBYTE;

interface Burst {
  readonly sent: number;
  /** The number in traffic.pcap of its first frame. */
  readonly first: number;
  readonly kept: number;
}

type Event = { readonly ms: number } & (Exchange | Burst);

export class Recorder {
  private readonly began = performance.now();
  private readonly events: Event[] = [];
  private forgotten = 0;
  private readonly traffic: { readonly packets: Packet[]; readonly time: number }[] = [];
  private packets = 0;
  private octets = 0;
  private readonly rules = new RecordedRules();

  /** @param secrets A meter may hand these back as values, such as in a walk of its access tables. */
  constructor(private readonly secrets: readonly string[]) {}

  exchanged(exchange: Exchange): void {
    const { request, response } = exchange;
    if (request.type === 'Set' && response.status === 'noError') {
      for (const assignment of request.bindings) this.rules.accept(assignment);
    }
    this.add(exchange);
  }

  sent(packets: readonly Packet[]): void {
    const kept: Packet[] = [];
    for (const packet of packets) {
      if (this.packets + kept.length >= MOST_PACKETS || this.octets >= MOST_PACKET_OCTETS) break;
      this.octets += frameOf(packet).octets.length;
      kept.push(packet);
    }
    if (kept.length > 0) this.traffic.push({ packets: kept, time: Date.now() * 1000 });
    this.add({ sent: packets.length, first: this.packets + 1, kept: kept.length });
    this.packets += kept.length;
  }

  private add(event: Exchange | Burst): void {
    if (this.events.push({ ...event, ms: performance.now() - this.began }) <= FIRST_EVENTS + LAST_EVENTS) return;
    this.events.splice(FIRST_EVENTS, 1);
    this.forgotten++;
  }

  files(): Files {
    const records = this.traffic.map(({ packets, time }) => captureRecords(packets, { start: time, gap: 0 }));
    return {
      ...(records.length > 0 && { 'traffic.pcap': Buffer.concat([captureHeader(), ...records]) }),
      ...this.rules.files(),
      'snmp.txt': this.transcript(),
    };
  }

  private transcript(): string {
    const blocks = this.events.map((event) => {
      const [first, ...others] = 'request' in event ? this.exchangeLines(event) : [burstLine(event)];
      const time = (event.ms / 1000).toFixed(3).padStart(8);
      return [`${time}  ${first}`, ...others.map((line) => `${' '.repeat(time.length)}  ${line}`)].join('\n');
    });
    if (this.forgotten > 0) blocks.splice(FIRST_EVENTS, 0, `# ${counted(this.forgotten, 'step')} left out`);
    const key = '# Seconds into the case; > a request, < its response, * traffic.';
    return `${printableLines([key, ...blocks].join('\n'))}\n`;
  }

  private exchangeLines({ request, response, repeated }: Exchange): string[] {
    const { status, errorIndex, bindings } = response;
    const asked = request.type === 'Set' ? this.describe(request.bindings) : request.names.map(nameOid);
    const answered = this.describe(bindings);
    // A Set's response, and a refusal, should only repeat the request.
    const echoes = request.type === 'Set' ? String(answered) === String(asked) : status !== 'noError';
    return [
      ...block(`> ${operationOf(request)}${repeated ? ', sent again' : ''}`, asked),
      ...block(`< ${status}${errorIndex === 0 ? '' : `, error-index ${errorIndex}`}`, echoes ? [] : answered),
    ];
  }

  /** Whole values are hidden here, as a long one is shown cut short or in hexadecimal. */
  private describe(bindings: readonly Binding[]): string[] {
    return bindings.map((binding) => {
      const { oid, value } = binding;
      const isSecret = value instanceof Uint8Array && this.secrets.some((one) => Buffer.from(value).includes(one));
      return isSecret ? `${nameOid(oid)} = ${HIDDEN}` : describeBinding(binding);
    });
  }
}

function operationOf(request: Request): string {
  if (request.type !== 'GetBulk') return request.type;
  return `GetBulk, non-repeaters ${request.nonRepeaters}, max-repetitions ${request.maxRepetitions}`;
}

function block(heading: string, items: readonly string[]): string[] {
  if (items.length === 1) return [`${heading}  ${items[0]}`];
  const more = items.length > MOST_BINDINGS_SHOWN ? [`and ${items.length - MOST_BINDINGS_SHOWN} more`] : [];
  return [heading, ...[...items.slice(0, MOST_BINDINGS_SHOWN), ...more].map((item) => `    ${item}`)];
}

function burstLine({ sent, first, kept }: Burst): string {
  const frames = kept === 1 ? `frame ${first}` : `frames ${first} to ${first + kept - 1}`;
  const where = kept === 0 ? 'past the limit' : `${frames}${kept < sent ? ', and then past the limit' : ''}`;
  return `* ${counted(sent, 'packet')}: ${where} of traffic.pcap`;
}
