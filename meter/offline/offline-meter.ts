// The parts of a meter that captures need: one interface, one rule set, and a table that grows.
import { Control } from '../control/control';
import { MeterInterface } from '../control/interface';
import { preset, type PresetRuleSet } from '../control/preset';
import { emptyState } from '../control/state';
import { FlowTable, MOST_FLOWS } from '../flows/flow-table';
import { type FrameClock, type OctetLayer, PacketProcessor } from '../packet-processor';
import type { PacketSetup } from '../records/setup';

const MICROSECONDS_PER_TICK = 10_000;

/** Uptime starts at the first time stamp. It stands still where a frame has none, or time runs backwards. */
class CaptureClock implements FrameClock {
  /** In microseconds since 1970. */
  origin = NaN;
  now = 0;
  private nextTick = -Infinity;

  at(captureTime: number): number {
    if (captureTime >= this.nextTick) {
      if (Number.isNaN(this.origin)) this.origin = captureTime;
      this.now = Math.floor((captureTime - this.origin) / MICROSECONDS_PER_TICK);
      this.nextTick = this.origin + (this.now + 1) * MICROSECONDS_PER_TICK;
    }
    return this.now;
  }
}

export interface OfflineSetup extends Partial<PacketSetup> {
  readonly ruleSet: PresetRuleSet;
  /** The number that its flows report. */
  readonly ruleSetNumber: number;
  readonly octets: OctetLayer;
}

export function offlineMeter({ ruleSet, ruleSetNumber, octets, routes, sampling, sampleRate, meterId }: OfflineSetup) {
  const table = new FlowTable(MOST_FLOWS, Math.random);
  const seen = new MeterInterface(1, 'captures', Math.random, sampling);
  const state = emptyState();
  state.settings = { ...state.settings, floodMark: 0 };
  state.sampleRates.set(seen.number, sampleRate ?? 1);
  preset(state, ruleSetNumber, ruleSet);
  const processor = new PacketProcessor(new Control(state, table, () => {}), table, [seen], octets, routes, meterId);
  return { table, seen, processor, clock: new CaptureClock() };
}

export type OfflineMeter = ReturnType<typeof offlineMeter>;
