// The streams within one flow (RFC 2724 section 2.5): a stream is a pair of addresses and ports, whatever the flow's key.
import { End, Value } from '../decode/packet';
import type { Direction } from '../flows/records';
import { Budget } from './budget';
import type { Segment } from './segment';
import { Findings, TcpSender } from './tcp-sender';

/** In one flow. The one that has been silent longest is forgotten, and counts as new if it speaks again. */
export const MAX_STREAMS = 65_536;
const STREAM_OCTETS = 512;

class Stream {
  readonly budget: Budget;
  /** The lower end's, then the higher's. */
  readonly senders: readonly TcpSender[];
  /** The way that each end's packets went in the flow. In an aggregate, both may go the same way. */
  readonly directions: (Direction | undefined)[] = [undefined, undefined];

  constructor(parent: Budget) {
    this.budget = new Budget(Infinity, parent);
    this.senders = [new TcpSender(this.budget), new TcpSender(this.budget)];
  }
}

export class StreamFindings extends Findings {
  isNew = false;
  /** Which way the other end's packets go. */
  peerDirection: Direction | undefined = undefined;
}

function nameOf(values: Int32Array, end: Value): string {
  let name = String(values[end + End.Port]);
  for (let word = 0; 4 * word < values[end + End.PeerLength]; word++) name += `.${values[end + End.Peer + word]}`;
  return name;
}

export class Streams {
  /** In the order of their last packets. */
  private readonly streams = new Map<string, Stream>();

  constructor(private readonly budget: Budget) {}

  follow(values: Int32Array, segment: Segment, direction: Direction, time: number, found: StreamFindings): void {
    const [source, dest] = [nameOf(values, Value.Source), nameOf(values, Value.Dest)];
    const end = source <= dest ? 0 : 1;
    const name = `${segment.isTcp} ${end === 0 ? source : dest} ${end === 0 ? dest : source}`;
    if (segment.isTcp && this.streams.get(name)?.senders[end].isReplacedBy(segment)) this.forget(name);
    const known = this.streams.get(name);
    const stream = known ?? this.create();
    if (!stream) return;
    this.streams.delete(name);
    this.streams.set(name, stream);
    stream.directions[end] = direction;
    found.isNew = !known;
    found.peerDirection = stream.directions[1 - end];
    if (!segment.isTcp) return;
    stream.senders[end].sends(segment, time, found);
    stream.senders[1 - end].hears(segment, time, found);
  }

  private create(): Stream | undefined {
    const stream = new Stream(this.budget);
    if (this.streams.size < MAX_STREAMS && stream.budget.take(STREAM_OCTETS)) return stream;
    const [oldest] = this.streams.keys();
    if (oldest === undefined) return undefined;
    this.forget(oldest);
    return stream.budget.take(STREAM_OCTETS) ? stream : undefined;
  }

  private forget(name: string): void {
    this.streams.get(name)!.budget.give();
    this.streams.delete(name);
  }
}
