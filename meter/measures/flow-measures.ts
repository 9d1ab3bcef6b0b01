// All that is measured of one flow. Times are the capture's, in microseconds.
import { faultIn, fieldsOf } from '../../mib/distribution';
import type { FlowValue } from '../../mib/flow';
import { distributionBit, type MeasureName } from '../../mib/measures';
import type { CountedPacket } from '../flows/observer';
import { Direction } from '../flows/records';
import type { PushedMeasure } from '../match/key-template';
import type { Budget } from './budget';
import { type Definition, definitionOf, isDistribution, Quantity } from './definitions';
import { Rate } from './rate';
import type { Segment } from './segment';
import { type StreamFindings, Streams } from './streams';
import type { Tally } from './tallies';
import { Trace } from './trace';

const MICROSECONDS_PER_TICK = 10_000;
const MEASURE_OCTETS = 384;
const COUNTER_OCTETS = 8;

interface Measure extends Omit<Definition, 'tally'> {
  readonly tally: Tally;
  readonly rate: Rate | undefined;
}

export class FlowMeasures {
  trace: Trace | undefined;
  /** Attribute 65. */
  distributions = 0;
  /** Undefined where the rule's parameters are at fault. */
  private readonly measures = new Map<MeasureName, Measure | undefined>();
  private readonly rates: Rate[] = [];
  private streams: Streams | undefined;
  /** Of the latest packet each way, and either way. */
  private lastForward = NaN;
  private lastReverse = NaN;
  private lastDirection = Direction.Neither;
  private lastTime: number;
  private lastUptime = 0;

  constructor(
    readonly budget: Budget,
    start: number,
  ) {
    this.lastTime = start;
  }

  /** @param found Storage to work in. */
  count(counted: CountedPacket, captureTime: number, segment: Segment, found: StreamFindings): void {
    const { direction, octets, template } = counted;
    const time = Math.max(captureTime, this.lastTime);
    for (const pushed of template.measures) this.turnOn(pushed, time);
    for (const rate of this.rates) rate.advanceTo(time);
    found.clear();
    found.isNew = false;
    if (segment.isTcp || segment.isUdp) this.streams?.follow(counted.packet.values, segment, direction, time, found);

    // A packet adds to the measures that its own match pushed (RFC 2724 section 3.2).
    for (const { name } of template.measures) {
      const measure = this.measures.get(name);
      if (measure) this.add(measure, counted, time, segment, found);
      if (name !== 'packetTrace') continue;
      const { sequence, flags } = segment;
      this.trace!.add({ time, isForward: direction === Direction.Forward, sequence: sequence >>> 0, flags, octets });
    }
    if (direction === Direction.Forward) this.lastForward = time;
    else this.lastReverse = time;
    [this.lastDirection, this.lastTime, this.lastUptime] = [direction, time, counted.now];
  }

  /** The first push gives a flow's measure its parameters for good. */
  private turnOn(pushed: PushedMeasure, time: number): void {
    const { name } = pushed;
    if (name === 'packetTrace') this.trace ??= new Trace(this.budget);
    if (name === 'packetTrace' || this.measures.has(name)) return;
    if (isDistribution(name) && faultIn(pushed)) return void this.measures.set(name, undefined);
    const { buckets, interval } = fieldsOf(pushed);
    if (!this.budget.take(MEASURE_OCTETS + (isDistribution(name) ? COUNTER_OCTETS * buckets : 0))) return;

    const definition = definitionOf(name);
    const { quantity } = definition;
    const tally = definition.tally(pushed);
    const rate =
      quantity === Quantity.BitRate || quantity === Quantity.PduRate ? new Rate(tally, interval, time) : undefined;
    this.measures.set(name, { ...definition, tally, rate });
    if (rate) this.rates.push(rate);
    if (quantity >= Quantity.AckDelay) this.streams ??= new Streams(this.budget);
    if (isDistribution(name)) this.distributions |= distributionBit(name);
  }

  private add(
    { quantity, direction, tally, rate }: Measure,
    counted: CountedPacket,
    time: number,
    segment: Segment,
    found: StreamFindings,
  ): void {
    const give = (value: number) => void (Number.isNaN(value) || tally.add(value, 1));
    // An acknowledgement tells of the data that went the other way.
    if (direction === found.peerDirection && quantity === Quantity.AckDelay) give(found.ackDelay);
    if (direction === found.peerDirection && quantity === Quantity.Lost) give(found.lostByPeer);
    if (direction !== undefined && direction !== counted.direction) return;
    switch (quantity) {
      case Quantity.Size:
        return give(counted.octets);
      case Quantity.Interarrival:
        return give(time - (direction === Direction.Forward ? this.lastForward : this.lastReverse));
      case Quantity.Turnaround:
        return give(
          this.lastDirection === direction || this.lastDirection === Direction.Neither ? NaN : time - this.lastTime,
        );
      case Quantity.BitRate:
        return rate!.add(8 * counted.octets);
      case Quantity.PduRate:
        return rate!.add(1);
      case Quantity.Retransmitted:
        return give(found.retransmitted);
      case Quantity.Lost:
        return give(found.lost);
      case Quantity.UsefulOctets:
        return give(found.usefulOctets);
      case Quantity.TcpStreams:
        return give(Number(found.isNew && segment.isTcp));
      case Quantity.UdpStreams:
        return give(Number(found.isNew && segment.isUdp));
      case Quantity.AckDelay:
    }
  }

  /** Undefined if it is not measured. */
  read(name: MeasureName, uptime: number): FlowValue | undefined {
    if (name === 'packetTrace') return this.trace && BigInt(this.trace.last);
    const measure = this.measures.get(name);
    // The capture's clock is taken to have gone on with the meter's. Less a tick, as that one is coarser.
    measure?.rate?.settle(this.lastTime + (uptime - this.lastUptime - 1) * MICROSECONDS_PER_TICK, this.lastTime);
    return measure?.tally.read();
  }
}
