// Cuts one rule set's flows into records at their time-outs. It only watches: the flows and their counters stay as they
// are, so meter readers see no difference.
import { trafficClassOf } from '../decode/labels';
import { type Packet, TypeShift, Value } from '../decode/packet';
import type { CountedPacket, FlowObserver } from '../flows/observer';
import { Direction } from '../flows/records';
import type { RecordClock } from './clocks';
import { type Ended, EndReason, type Traffic } from './record';
import type { RecordSetup } from './setup';

/** What is kept of each direction. The rest means nothing while it has no packets. */
const enum Way {
  Packets,
  IpOctets,
  FrameOctets,
  First,
  Last,
  /** The interface, the ToS octet and the TCP flags. */
  Marks,
  Size,
}

const enum Slot {
  Forward = 0,
  Reverse = Way.Size,
  SourceBegan = 2 * Way.Size,
  Size,
}

const enum MarkShift {
  Interface = 20,
  Tos = 12,
}

const TCP = 6;
const TCP_FLAGS_AT = 12;
const TCP_FLAGS = 0xfff;
const GOES_ON = 0;

function tcpFlagsOf(packet: Packet): number {
  const isTcp = ((packet.values[Value.Types] >> TypeShift.Trans) & 0xff) === TCP && packet.transportStart >= 0;
  return isTcp ? packet.u16(packet.transportStart + TCP_FLAGS_AT) & TCP_FLAGS : 0;
}

export class Recorder implements FlowObserver {
  private slots = new Float64Array(0);
  private readonly oneWay: boolean;
  private readonly idleMs: number;
  private readonly activeMs: number;

  constructor(
    private readonly ruleSet: number,
    { oneWay, idleTimeout, activeTimeout }: RecordSetup,
    private readonly clock: RecordClock,
    private readonly take: (ended: Ended) => void,
  ) {
    this.oneWay = oneWay;
    this.idleMs = 1000 * idleTimeout;
    this.activeMs = 1000 * activeTimeout;
  }

  watches(ruleSet: number): boolean {
    return ruleSet === this.ruleSet;
  }

  counted({ packet, flow, isFirst, direction, captureTime, ipOctets, frameOctets }: CountedPacket): void {
    const { clock } = this;
    clock.stamp(captureTime);
    if (Slot.Size * flow >= this.slots.length) this.grow(flow);
    const { slots } = this;
    const side = direction === Direction.Forward ? Slot.Forward : Slot.Reverse;
    if (isFirst) slots[Slot.Size * flow + Slot.SourceBegan] = side === Slot.Forward ? 1 : 0;
    if (packet.ipStart < 0) return;
    this.endIfDue(flow, side, GOES_ON);

    const at = Slot.Size * flow + side;
    if (slots[at + Way.Packets]++ === 0) {
      slots[at + Way.IpOctets] = slots[at + Way.FrameOctets] = 0;
      slots[at + Way.First] = clock.now;
      slots[at + Way.Marks] =
        (packet.values[Value.Interface] << MarkShift.Interface) | (trafficClassOf(packet) << MarkShift.Tos);
    }
    slots[at + Way.IpOctets] += ipOctets;
    slots[at + Way.FrameOctets] += frameOctets;
    slots[at + Way.First] = Math.min(slots[at + Way.First], clock.now);
    slots[at + Way.Last] = slots[at + Way.Packets] === 1 ? clock.now : Math.max(slots[at + Way.Last], clock.now);
    slots[at + Way.Marks] |= tcpFlagsOf(packet);
  }

  /** Ends those of a flow's records that have timed out. */
  expire(flow: number): void {
    this.endBoth(flow, GOES_ON);
  }

  /** Ends a flow's records, timed out or not. */
  removing(flow: number): void {
    this.endBoth(flow, EndReason.forced);
  }

  private grow(flow: number): void {
    const slots = new Float64Array(2 * Slot.Size * (flow + 1));
    slots.set(this.slots);
    this.slots = slots;
  }

  private endBoth(flow: number, otherwise: number): void {
    if (Slot.Size * flow >= this.slots.length) return;
    this.endIfDue(flow, Slot.Forward, otherwise);
    if (this.oneWay) this.endIfDue(flow, Slot.Reverse, otherwise);
  }

  /**
   * Looks at the record that a packet in this direction belongs to.
   * @param otherwise Why it ends if it has not timed out.
   */
  private endIfDue(flow: number, side: Slot, otherwise: number): void {
    const { slots, oneWay } = this;
    const forward = Slot.Size * flow + Slot.Forward;
    const reverse = Slot.Size * flow + Slot.Reverse;
    const hasForward = slots[forward + Way.Packets] > 0 && (!oneWay || side === Slot.Forward);
    const hasReverse = slots[reverse + Way.Packets] > 0 && (!oneWay || side === Slot.Reverse);
    if (!hasForward && !hasReverse) return;
    // With packets one way only, these are the same.
    const one = hasForward ? forward : reverse;
    const other = hasReverse ? reverse : forward;
    const first = Math.min(slots[one + Way.First], slots[other + Way.First]);
    const last = Math.max(slots[one + Way.Last], slots[other + Way.Last]);
    const { now } = this.clock;
    const isActiveFirst = first + this.activeMs <= last + this.idleMs;
    const timeOut = isActiveFirst ? EndReason.active : EndReason.idle;
    const isDue = isActiveFirst ? now - first >= this.activeMs : now - last > this.idleMs;
    if (isDue || otherwise !== GOES_ON) this.end(flow, one, other, isDue ? timeOut : otherwise);
  }

  private end(flow: number, one: number, other: number, endReason: number): void {
    const { slots, clock } = this;
    this.take({
      flow,
      swapped: one !== Slot.Size * flow + Slot.Forward,
      startTime: clock.epochOf(Math.min(slots[one + Way.First], slots[other + Way.First])),
      endTime: clock.epochOf(Math.max(slots[one + Way.Last], slots[other + Way.Last])),
      forward: this.trafficAt(one),
      reverse: other === one ? undefined : this.trafficAt(other),
      sourceBegan: slots[Slot.Size * flow + Slot.SourceBegan] === 1,
      endReason,
    });
    slots[one + Way.Packets] = slots[other + Way.Packets] = 0;
  }

  private trafficAt(at: number): Traffic {
    const { slots } = this;
    const marks = slots[at + Way.Marks];
    return {
      packets: slots[at + Way.Packets],
      ipOctets: slots[at + Way.IpOctets],
      frameOctets: slots[at + Way.FrameOctets],
      tcpFlags: marks & TCP_FLAGS,
      tos: (marks >> MarkShift.Tos) & 0xff,
      interface: marks >> MarkShift.Interface,
    };
  }
}
