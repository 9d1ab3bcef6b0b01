// High-water marks on flows (RFC 2724 section 2.6). Each is checked when a flow counts a packet.
import { ALERT_LOG_ROWS, AlertQuantity } from '../../mib/meterkit-mib';
import type { Control } from '../control/control';
import type { Crossing } from '../control/events';
import { type Alert, TICKS_PER_SECOND } from '../control/state';
import type { FlowTable } from '../flows/flow-table';
import type { CountedPacket, FlowObserver } from '../flows/observer';
import { Counter } from '../flows/records';
import { microsecondsOf } from './measures';

/** What a watch keeps for each flow. */
const enum Kept {
  /** 1 while the flow is above the mark. */
  Above,
  /** For a rate: when the open interval ends, and what it holds. */
  End,
  Amount,
  Numbers,
}

/** One active alert. */
class Watch {
  private kept = new Float64Array(0);
  private readonly mark: number;
  private readonly isRate: boolean;
  private readonly stride: number;

  constructor(
    readonly number: number,
    readonly alert: Alert,
    private readonly flows: FlowTable,
  ) {
    this.mark = alert.mark! * 10 ** alert.scale;
    this.isRate = alert.quantity === AlertQuantity.bitRate || alert.quantity === AlertQuantity.packetRate;
    this.stride = this.isRate ? Kept.Numbers : 1;
  }

  /** The flow's value, if this packet has taken it above the mark. */
  crossedBy(counted: CountedPacket): number | undefined {
    const at = this.stride * counted.flow;
    if (at >= this.kept.length) this.grow();
    const value = this.isRate ? this.rate(at, counted) : this.total(counted);
    if (value <= this.mark || this.kept[at + Kept.Above] === 1) return undefined;
    this.kept[at + Kept.Above] = 1;
    return value;
  }

  private grow(): void {
    const kept = new Float64Array(this.stride * this.flows.end);
    kept.set(this.kept);
    this.kept = kept;
  }

  private total({ flow, now }: CountedPacket): number {
    const { records } = this.flows;
    if (this.alert.quantity === AlertQuantity.age) return (now - records.firstTime(flow)) / TICKS_PER_SECOND;
    const [to, from] =
      this.alert.quantity === AlertQuantity.octets
        ? [Counter.ToOctets, Counter.FromOctets]
        : [Counter.ToPDUs, Counter.FromPDUs];
    return records.roundedCounter(flow, to) + records.roundedCounter(flow, from);
  }

  /** What the open interval holds so far, over its whole length: a crossing is known before the interval ends. */
  private rate(at: number, counted: CountedPacket): number {
    const { kept } = this;
    const { interval, quantity } = this.alert;
    const [time, length] = [microsecondsOf(counted), interval * 1e6];
    if (kept[at + Kept.End] === 0) kept[at + Kept.End] = time + length;
    const ended = Math.floor((time - kept[at + Kept.End]) / length) + 1;
    if (ended > 0) {
      // A whole interval at or below the mark lets the flow cross it again.
      if (ended > 1 || kept[at + Kept.Amount] / interval <= this.mark) kept[at + Kept.Above] = 0;
      kept[at + Kept.End] += ended * length;
      kept[at + Kept.Amount] = 0;
    }
    kept[at + Kept.Amount] += quantity === AlertQuantity.bitRate ? 8 * counted.octets : 1;
    return kept[at + Kept.Amount] / interval;
  }

  forget(flow: number): void {
    this.kept.fill(0, this.stride * flow, this.stride * (flow + 1));
  }
}

export class Alerts implements FlowObserver {
  /** The number of the latest crossing. */
  crossings = 0;
  private readonly log: Crossing[] = [];
  private watching: Watch[] = [];

  constructor(
    private readonly control: Control,
    private readonly flows: FlowTable,
    private readonly report: (crossing: Crossing) => void,
  ) {}

  /** Catches up with the alert table. A row that stays as it is keeps what it knows of the flows. */
  revise(): void {
    const active = this.control.state.alerts.entries().filter(([, alert]) => alert.active);
    this.watching = active.map(
      ([number, alert]) => this.watching.find((watch) => watch.alert === alert) ?? new Watch(number, alert, this.flows),
    );
  }

  watches(ruleSet: number): boolean {
    return this.watching.some(({ alert }) => alert.ruleSet === ruleSet);
  }

  counted(counted: CountedPacket): void {
    const { ruleSet, flow, now } = counted;
    for (const watch of this.watching) {
      const value = watch.alert.ruleSet === ruleSet ? watch.crossedBy(counted) : undefined;
      if (value === undefined) continue;
      const crossing: Crossing = {
        number: ++this.crossings,
        time: now,
        alert: watch.number,
        ruleSet,
        flow,
        firstTime: this.flows.records.firstTime(flow),
        quantity: watch.alert.quantity!,
        value: Math.ceil(value),
      };
      this.log[crossing.number % ALERT_LOG_ROWS] = crossing;
      this.report(crossing);
    }
  }

  removing(flow: number): void {
    for (const watch of this.watching) watch.forget(flow);
  }

  /** The number of the earliest crossing that the log still holds. */
  get firstLogged(): number {
    return Math.max(1, this.crossings - ALERT_LOG_ROWS + 1);
  }

  crossing(number: number): Crossing | undefined {
    return number >= this.firstLogged && number <= this.crossings ? this.log[number % ALERT_LOG_ROWS] : undefined;
  }
}
