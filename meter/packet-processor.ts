// The Packet Processor (RFC 2722 sections 4.1 and 4.3): from frames, through each running rule set, to flow counters.
//
// Finding a flow means waiting for memory twice, which takes longer than all the rest. So frames are matched a few dozen
// at a time, their flows are fetched together, and then they are counted in order.
import { MAX_RULE_SET } from '../mib/rule';
import type { FrameBatch } from './capture/frame-batch';
import type { Control } from './control/control';
import type { MeterInterface } from './control/interface';
import { isOfSampledFlow } from './control/sampling';
import { fillLabels } from './decode/labels';
import { decodeFrame } from './decode/link';
import { Packet, Value } from './decode/packet';
import { type FlowTable, NO_FLOW } from './flows/flow-table';
import type { FlowObserver } from './flows/observer';
import { Direction } from './flows/records';
import { Match } from './match/engine';
import { Matcher } from './match/matcher';
import { Matched } from './matched';
import { NO_ROUTES, type Routes } from './routes/routes';

/** What an octet count measures: the frame on the wire, or the IP packet in it. */
export type OctetLayer = 'frame' | 'ip';

/** The meter's uptime at a frame. */
export interface FrameClock {
  at(captureTime: number): number;
}

export interface MatchSink {
  put(matched: readonly Matched[], count: number): void;
}

export interface MatchSource {
  /** @returns How many it has filled. */
  take(matched: readonly Matched[], most: number): number;
}

/** The work, in tests, after which a batch is set aside for a while: about two milliseconds. */
const WORK_PER_TURN = 100_000;
/** What it costs to count a packet in one rule set. */
const COUNTING_WORK = 4;
const FETCHED_TOGETHER = 64;

export class PacketProcessor {
  private readonly packet = new Packet();
  private readonly matched = Array.from({ length: FETCHED_TOGETHER + MAX_RULE_SET }, () => new Matched(this.packet));
  private readonly hashes = new Int32Array(this.matched.length);
  private readonly guesses = new Int32Array(this.matched.length);
  private waiting = 0;
  private running: Matcher[] = [];
  /** By rule set. */
  private observers: FlowObserver[][] = [];
  private observed = false;
  private needsRoutes = false;
  private needsLabels = false;
  private revision = -1;
  private work = 0;

  constructor(
    private readonly control: Control,
    private readonly flows: FlowTable,
    private readonly interfaces: readonly MeterInterface[],
    private readonly octetLayer: OctetLayer,
    private readonly routes: Routes = NO_ROUTES,
    private readonly meterId = 0,
  ) {}

  /** Catches up with the control state. A rule set that goes on running keeps its matcher. */
  revise(): void {
    const { control, flows } = this;
    if (this.revision === control.revision) return;
    this.revision = control.revision;
    this.running = control.runningRuleSets().map((ruleSet) => {
      const rules = control.state.ruleSets.get(ruleSet)!.rules!;
      const same = this.running.find((matcher) => matcher.ruleSet === ruleSet && matcher.rules === rules);
      return same ?? new Matcher(ruleSet, rules, flows.literalsOf(ruleSet));
    });
    this.needsRoutes = this.running.some((matcher) => matcher.needsRoutes);
    this.needsLabels = this.running.some((matcher) => matcher.needsLabels);
    this.observers = [];
    for (const { ruleSet, rules } of this.running) {
      this.observers[ruleSet] = flows.observers.filter((observer) => observer.watches(ruleSet, rules));
    }
    this.observed = this.observers.some((observers) => observers.length > 0);
    for (const point of this.interfaces) point.setSampleRate(control.state.sampleRates.get(point.number)!);
  }

  /**
   * Meters frames of the batch, from `frame` on, for one turn.
   * @returns The first frame that is still to do.
   */
  process(point: MeterInterface, batch: FrameBatch, frame: number, clock: FrameClock): number {
    this.packet.values[Value.Interface] = point.number;
    this.work = 0;
    while (frame < batch.count && this.work < WORK_PER_TURN) {
      this.revise();
      frame = this.matchSome(point, batch, frame, clock);
      point.lost += this.countMatched();
      if (this.observed) this.tellObservers(batch, frame - 1);
    }
    return frame;
  }

  /** The first half of `process`, for a thread that leaves the second to another. It is for one plain rule set. */
  matchOnly(point: MeterInterface, batch: FrameBatch, clock: FrameClock, to: MatchSink): void {
    this.packet.values[Value.Interface] = point.number;
    this.revise();
    for (let frame = 0; frame < batch.count;) {
      this.work = 0;
      frame = this.matchSome(point, batch, frame, clock);
      to.put(this.matched, this.waiting);
    }
  }

  /** The second half, for all that the source has. */
  countOnly(point: MeterInterface, from: MatchSource): void {
    while ((this.waiting = from.take(this.matched, FETCHED_TOGETHER)) > 0) point.lost += this.countMatched();
  }

  private matchSome(point: MeterInterface, batch: FrameBatch, frame: number, clock: FrameClock): number {
    const { packet, running } = this;
    const { view, start, captured, original, linkType, time, count } = batch;
    const looksFurther = this.needsRoutes || this.needsLabels || point.flowRate > 1;
    const countsIp = this.octetLayer === 'ip';
    // Passing a mark changes what runs for the next packet, so only the last of these may be able to pass one.
    // Observers read the decoded packet, and there is only one of those.
    const most = this.observed ? 0 : Math.min(FETCHED_TOGETHER - 1, this.control.flowsBelowMarks());
    for (this.waiting = 0; frame < count && this.waiting <= most && this.work < WORK_PER_TURN; frame++) {
      point.packets++;
      point.octets += original[frame];
      if (!point.samples()) continue;
      decodeFrame(packet, linkType[frame], view, start[frame], start[frame] + captured[frame]);
      point.outcomes[packet.outcome]++;
      if (looksFurther && !this.lookFurther(point, batch, frame)) continue;
      const octets = countsIp ? ipOctets(packet, start[frame], original[frame]) : original[frame];
      const now = clock.at(time[frame]);
      for (let i = 0; i < running.length; i++) this.offer(running[i], frame, octets, now);
    }
    return frame;
  }

  /** What only some meters do between decoding and matching. It says whether to count the packet. */
  private lookFurther({ flowRate }: MeterInterface, { view, start, captured }: FrameBatch, frame: number): boolean {
    if (flowRate > 1 && !isOfSampledFlow(this.packet.values, flowRate)) return false;
    if (this.needsRoutes) this.routes.fill(this.packet);
    if (this.needsLabels) {
      this.packet.reopen(view, start[frame] + captured[frame]);
      fillLabels(this.packet, this.meterId);
    }
    return true;
  }

  /** The upper half of RFC 2722 section 4.3's diagram: a match in wire order, and after NoMatch one in reverse. */
  private offer(matcher: Matcher, frame: number, octets: number, now: number): void {
    const { values } = this.packet;
    matcher.work = COUNTING_WORK;
    let result = matcher.match(values, false);
    const reversed = result.match === Match.NoMatch;
    if (reversed) result = matcher.match(values, true);
    this.work += matcher.work;
    if (result.match === Match.Ignore || result.match === Match.NoMatch) return;

    const matched = this.matched[this.waiting];
    matched.gaveUp = result.match === Match.GaveUp;
    matched.reversed = reversed;
    matched.frame = frame;
    matched.octets = octets;
    matched.now = now;
    if (this.observed) matched.template = result.template;
    result.template.fill(matched.key, values);
    this.waiting++;
  }

  /** @returns The packets lost. One that several rule sets lose is lost once. */
  private countMatched(): number {
    const { flows, hashes, waiting } = this;
    for (let i = 0; i < waiting; i++) hashes[i] = flows.hashOf(this.matched[i].key);
    flows.guess(hashes, this.guesses, waiting);
    let lost = 0;
    let lastLost = -1;
    for (let i = 0; i < waiting; i++) {
      const matched = this.matched[i];
      if (!matched.gaveUp) {
        if (!this.observed && this.countInGuess(matched, this.guesses[i])) continue;
        if (this.count(matched, this.hashes[i])) continue;
      }
      if (matched.frame === lastLost) continue;
      lastLost = matched.frame;
      lost++;
    }
    return lost;
  }

  /** What `count` would do, where the guess is plainly right. */
  private countInGuess({ key, reversed, octets, now }: Matched, flow: number): boolean {
    const { flows } = this;
    const direction = flows.records.directionIn(flow, key);
    if (direction === Direction.Neither || ((reversed || flows.hasTwins) && direction === Direction.Reverse))
      return false;
    flows.count(key.ruleSet, flow, reversed ? Direction.Reverse : direction, octets, now);
    return true;
  }

  /**
   * The lower half of the diagram: current, create and count.
   * @returns False if there is no room for the packet's flow.
   */
  private count(matched: Matched, hash: number): boolean {
    const { key, reversed, octets, now } = matched;
    const { flows, control } = this;
    let direction = reversed ? Direction.Reverse : Direction.Forward;
    let flow = flows.find(key, hash, Direction.Forward);
    // Only a match in wire order looks for its flow the other way round too.
    if (flow === NO_FLOW && !reversed) {
      flow = flows.find(key, hash, Direction.Reverse);
      if (flow !== NO_FLOW) direction = Direction.Reverse;
    }
    matched.flow = NO_FLOW;
    matched.isFirst = flow === NO_FLOW;
    if (flow === NO_FLOW) {
      if (!control.mayCreateFlows(key.ruleSet)) return true;
      flow = flows.create(key, hash, now);
      if (flow === NO_FLOW) return false;
      control.flowCreated();
    }
    flows.count(key.ruleSet, flow, direction, octets, now);
    matched.flow = flow;
    matched.direction = direction;
    return true;
  }

  /** All that is waiting is of this one frame. */
  private tellObservers({ view, start, captured, original, time }: FrameBatch, frame: number): void {
    for (let i = 0; i < this.waiting; i++) {
      const matched = this.matched[i];
      if (matched.gaveUp || matched.flow === NO_FLOW) continue;
      matched.captureTime = time[frame];
      matched.frameOctets = original[frame];
      matched.ipOctets = ipOctets(this.packet, start[frame], original[frame]);
      this.packet.reopen(view, start[frame] + captured[frame]);
      const observers = this.observers[matched.ruleSet];
      for (let each = 0; each < observers.length; each++) observers[each].counted(matched);
    }
  }
}

/** Where the IP header gives no length, the frame less its link headers. Other protocols count whole frames. */
function ipOctets({ ipStart, ipLength }: Packet, frameStart: number, frameLength: number): number {
  if (ipStart < 0) return frameLength;
  return ipLength !== 0 ? ipLength : Math.max(0, frameLength - (ipStart - frameStart));
}
