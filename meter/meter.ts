// A running meter, without its SNMP agent: the parts put together, and the turns that they take.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FrameBatch } from './capture/frame-batch';
import { Control } from './control/control';
import type { ControlEvent, Crossing } from './control/events';
import { MeterInterface } from './control/interface';
import { byPeerType, preset, type PresetRuleSet } from './control/preset';
import { type ControlState, DEFAULT_RULE_SET, emptyState, type Settings } from './control/state';
import { LinkType } from './decode/link-types';
import { FlowTable } from './flows/flow-table';
import { Recovery } from './flows/recovery';
import { Alerts } from './measures/alerts';
import { Measures } from './measures/measures';
import { type OctetLayer, PacketProcessor } from './packet-processor';
import type { PacketSetup } from './records/setup';

export interface MeterSetup extends Partial<PacketSetup> {
  /** The names of its interfaces, which are numbered from 1. */
  readonly interfaces: readonly string[];
  /** Each runs as a task from the start. They are numbered from 2. */
  readonly ruleSets: readonly PresetRuleSet[];
  readonly maxFlows: number;
  readonly octets: OctetLayer;
  /** For all measures together, in octets. */
  readonly measureMemory?: number;
  /** In place of the MIB's defaults. */
  readonly settings?: Partial<Settings>;
  /** Whole hundredths of a second since the meter started. It never runs backwards and never wraps. */
  readonly uptime: () => number;
  readonly random: () => number;
  readonly report: (event: ControlEvent) => void;
  readonly reportCrossing?: (crossing: Crossing) => void;
}

/** The time of the turn that is being taken. Frames are stamped as they are metered, whatever their capture says. */
class TurnClock {
  now = 0;

  at(): number {
    return this.now;
  }
}

export class Meter {
  readonly flows: FlowTable;
  readonly control: Control;
  readonly measures: Measures;
  readonly alerts: Alerts;
  readonly interfaces: readonly MeterInterface[];
  readonly uptime: () => number;
  /** Called before each turn of metering or tidying. */
  beforeTurn = () => {};
  private readonly processor: PacketProcessor;
  private readonly recovery: Recovery;
  private readonly clock = new TurnClock();

  constructor(setup: MeterSetup) {
    const { interfaces, ruleSets, maxFlows, octets, uptime, random, report, routes, sampling, sampleRate = 1 } = setup;
    this.uptime = uptime;
    this.flows = new FlowTable(maxFlows, random);
    this.interfaces = interfaces.map((name, i) => new MeterInterface(i + 1, name, random, sampling));
    const state = emptyState();
    state.settings = { ...state.settings, ...setup.settings };
    [byPeerType, ...ruleSets].forEach((ruleSet, i) => preset(state, DEFAULT_RULE_SET + i, ruleSet));
    for (const { number } of this.interfaces) state.sampleRates.set(number, sampleRate);
    this.control = new Control(state, this.flows, report);
    this.measures = new Measures(uptime, setup.measureMemory);
    this.alerts = new Alerts(this.control, this.flows, setup.reportCrossing ?? (() => {}));
    this.flows.observers.push(this.measures, this.alerts);
    this.processor = new PacketProcessor(this.control, this.flows, this.interfaces, octets, routes, setup.meterId);
    this.recovery = new Recovery(this.flows);
  }

  adopt(draft: ControlState): void {
    this.control.adopt(draft);
    this.alerts.revise();
    // Now, and not at the next packet: by then a destroyed rule set's number may be in use again.
    this.processor.revise();
  }

  /** Meters a batch, giving SNMP and the other interfaces a turn after each part of it. */
  async meter(point: MeterInterface, batch: FrameBatch): Promise<void> {
    point.isEthernet = batch.linkType[0] === LinkType.Ethernet;
    for (let frame = 0; frame < batch.count; await nextTurn()) {
      this.beforeTurn();
      this.clock.now = this.uptime();
      frame = this.processor.process(point, batch, frame, this.clock);
    }
  }

  /**
   * Times out readers and recovers flows. Call it a few times a second.
   * @returns Whether it wants another turn at once.
   */
  tidy(): boolean {
    this.beforeTurn();
    const now = this.uptime();
    this.control.expireRows(now);
    return this.recovery.turn(now, this.control.keepFrom(now));
  }
}
