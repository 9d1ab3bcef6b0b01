// One direction of a TCP stream, as its sequence numbers show it. Times are in microseconds.
import type { Budget } from './budget';
import { Flag, type Segment } from './segment';

/** A gap that is filled this soon was only out of order: no sender notices a loss and repairs it so fast. */
export const REORDERING_WINDOW = 3000;
export const MAX_GAPS = 32;
export const MAX_AWAITED = 1024;
const ENTRY_OCTETS = 64;

/** What one packet shows. */
export class Findings {
  retransmitted = 0;
  usefulOctets = 0;
  /** In its own direction, and in the other. */
  lost = 0;
  lostByPeer = 0;
  /** Of the other direction's data that it acknowledges; NaN if it times none. */
  ackDelay = NaN;

  clear(): void {
    this.retransmitted = this.usefulOctets = this.lost = this.lostByPeer = 0;
    this.ackDelay = NaN;
  }
}

/** Sequence numbers that were passed over. */
interface Gap {
  start: number;
  end: number;
  readonly since: number;
  counted: boolean;
}

/** A segment that is not yet acknowledged. */
interface Awaited {
  readonly start: number;
  readonly end: number;
  /** NaN once it has been sent again, as its acknowledgement could be of either (Karn's rule). */
  sent: number;
}

/** How far `a` lies after `b`, in a space that wraps. */
const past = (a: number, b: number) => (a - b) | 0;

export class TcpSender {
  private started = false;
  private first = 0;
  /** The sequence number after the highest that was seen. */
  private next = 0;
  /** Both in the order of their sequence numbers. */
  private readonly gaps: Gap[] = [];
  private readonly awaited: Awaited[] = [];

  constructor(private readonly budget: Budget) {}

  /** Whether the segment opens another connection between the same ports. */
  isReplacedBy({ flags, sequence }: Segment): boolean {
    return this.started && (flags & (Flag.Syn | Flag.Ack)) === Flag.Syn && sequence !== this.first;
  }

  sends({ sequence, flags, data }: Segment, time: number, found: Findings): void {
    if (flags & Flag.Rst) return; // its sequence number need not follow the data
    if (!this.started) [this.started, this.first, this.next] = [true, sequence, sequence];
    found.lost = this.gapsOverdue(time);
    const dataStart = flags & Flag.Syn ? (sequence + 1) | 0 : sequence;
    const dataEnd = (dataStart + data) | 0;
    const end = flags & Flag.Fin ? (dataEnd + 1) | 0 : dataEnd;
    const isKeepAlive = data <= 1 && (flags & (Flag.Syn | Flag.Fin)) === 0 && past(this.next, sequence) === 1;
    if (isKeepAlive && !this.gaps.some((gap) => gap.end === this.next)) return;

    if (past(sequence, this.next) > 0)
      this.remember(this.gaps, MAX_GAPS, { start: this.next, end: sequence, since: time, counted: false });
    found.usefulOctets = Math.max(0, Math.min(data, past(dataEnd, this.next)));
    if (past(sequence, this.next) < 0 && end !== sequence) this.sendsEarlier(sequence, end, dataStart, dataEnd, found);
    else if (end !== sequence) this.remember(this.awaited, MAX_AWAITED, { start: sequence, end, sent: time });
    if (past(end, this.next) > 0) this.next = end;
  }

  /** A segment from before the highest is a retransmission, unless all of it only comes out of order. */
  private sendsEarlier(start: number, end: number, dataStart: number, dataEnd: number, found: Findings): void {
    let inTime = 0;
    for (let i = this.gaps.length - 1; i >= 0; i--) {
      const gap = this.gaps[i];
      const overlap = (from: number, to: number) =>
        Math.max(0, Math.min(past(to, gap.start), past(gap.end, gap.start)) - Math.max(0, past(from, gap.start)));
      if (overlap(start, end) === 0) continue;
      found.usefulOctets += overlap(dataStart, dataEnd);
      if (!gap.counted) inTime += overlap(start, end);
      this.cut(i, start, end);
    }
    if (inTime === past(end, start)) return;
    found.retransmitted = 1;
    for (const each of this.awaited) if (past(each.end, start) > 0 && past(end, each.start) > 0) each.sent = NaN;
  }

  private cut(i: number, start: number, end: number): void {
    const gap = this.gaps[i];
    const [keepsHead, keepsTail] = [past(start, gap.start) > 0, past(gap.end, end) > 0];
    if (keepsHead && keepsTail && this.gaps.length < MAX_GAPS && this.budget.take(ENTRY_OCTETS)) {
      this.gaps.splice(i + 1, 0, { ...gap, start: end });
    }
    if (keepsHead) gap.end = start;
    else if (keepsTail) gap.start = end;
    else this.forget(this.gaps, i, 1);
  }

  private gapsOverdue(time: number): number {
    let count = 0;
    for (const gap of this.gaps) {
      if (gap.counted || time - gap.since <= REORDERING_WINDOW) continue;
      gap.counted = true;
      count++;
    }
    return count;
  }

  /** The other direction's segment, and what it shows of this one. */
  hears({ acknowledgement, flags }: Segment, time: number, found: Findings): void {
    found.lostByPeer = this.gapsOverdue(time);
    if ((flags & Flag.Ack) === 0) return;
    let count = 0;
    for (; count < this.awaited.length && past(acknowledgement, this.awaited[count].end) >= 0; count++) {
      if (acknowledgement === this.awaited[count].end) found.ackDelay = time - this.awaited[count].sent;
    }
    this.forget(this.awaited, 0, count);
  }

  /** The oldest entry gives way. */
  private remember<Entry>(list: Entry[], most: number, entry: Entry): void {
    if (list.length === most) this.forget(list, 0, 1);
    if (this.budget.take(ENTRY_OCTETS)) list.push(entry);
  }

  private forget(list: unknown[], from: number, count: number): void {
    if (count === 0) return;
    list.splice(from, count);
    this.budget.give(count * ENTRY_OCTETS);
  }
}
