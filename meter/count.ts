// Meters captures offline, on their own clock. Nothing expires, and the table grows as needed.
import { type Anonymiser, withMasks } from '../mib/anonymise';
import type { Flow, FlowValue } from '../mib/flow';
import type { FlowAttributeName } from '../mib/enumerations';
import { openInput } from './capture/input';
import { readCapture } from './capture/reader';
import { Control } from './control/control';
import { MeterInterface } from './control/interface';
import { preset, type PresetRuleSet } from './control/preset';
import { emptyState } from './control/state';
import { Outcome } from './decode/packet';
import { FlowCursor } from './flows/flow-attributes';
import { FlowTable, MOST_FLOWS } from './flows/flow-table';
import { type PlainReader, plainReader } from './flows/plain-values';
import { MEASURE_MEMORY } from './measures/budget';
import { Measures } from './measures/measures';
import type { Trace } from './measures/trace';
import { type FrameClock, type OctetLayer, PacketProcessor } from './packet-processor';
import type { PacketSetup } from './records/setup';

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

/** It is waited for after each batch, and at the end. */
interface Following {
  pause(): Promise<void>;
  finish(): Promise<void>;
}

/** Joins in before the first packet, but only once the input has proved a capture: it may overwrite a file. */
export type Follower = (flows: FlowTable, seen: MeterInterface, ruleSet: number) => Promise<Following>;

export interface CountOptions extends Partial<PacketSetup> {
  readonly follow?: Follower;
  /** For the flows that are read. */
  readonly anonymise?: Anonymiser;
  readonly ruleSet: PresetRuleSet;
  /** The number that its flows report. */
  readonly ruleSetNumber: number;
  readonly octets: OctetLayer;
  readonly warn: (message: string) => void;
}

export interface Counted {
  readonly packets: number;
  /** Of whole frames. */
  readonly octets: number;
  /** The packets that were counted though they could not be decoded in full. */
  readonly truncated: number;
  readonly malformed: number;
  readonly unknown: number;
  /** The first time stamp; the start of 1970 if there was none. */
  readonly started: Date;
  /** From there to the last, in hundredths of a second. */
  readonly duration: number;
  readonly flowCount: number;
  /** The index of the next flow, in the order of their first packets. 0 stands before the first and after the last. */
  after(index: number): number;
  /** It reads the peer type too, which says how to write an address. */
  reader(attributes: readonly FlowAttributeName[]): (index: number) => Flow;
  plainReader(name: FlowAttributeName): PlainReader | undefined;
  traceOf(index: number): Trace | undefined;
}

/** The captures are read in turn as the traffic of one interface, such as a set of rotated files. */
export async function countCaptures(paths: readonly string[], options: CountOptions): Promise<Counted> {
  const { ruleSet, ruleSetNumber, octets, warn, routes, sampling, sampleRate = 1, anonymise } = options;
  const table = new FlowTable(MOST_FLOWS, Math.random);
  const seen = new MeterInterface(1, 'captures', Math.random, sampling);
  const state = emptyState();
  state.settings = { ...state.settings, floodMark: 0 };
  state.sampleRates.set(seen.number, sampleRate);
  preset(state, ruleSetNumber, ruleSet);
  const processor = new PacketProcessor(
    new Control(state, table, () => {}),
    table,
    [seen],
    octets,
    routes,
    options.meterId,
  );
  const clock = new CaptureClock();
  const measures = new Measures(() => clock.now);
  table.observers.push(measures);
  const join = () => options.follow?.(table, seen, ruleSetNumber);
  let follower: Following | undefined;

  try {
    for (const path of paths) {
      for await (const batch of readCapture(openInput(path), warn)) {
        if (options.follow) follower ??= await join();
        for (let frame = 0; frame < batch.count;) frame = processor.process(seen, batch, frame, clock);
        if (follower) await follower.pause();
      }
    }
    follower ??= await join();
  } finally {
    await follower?.finish();
  }

  if (seen.lost > 0) {
    const cause =
      table.size === MOST_FLOWS ? `there is room for ${MOST_FLOWS} flows` : 'the rule set does not end for them';
    warn(`${seen.lost} packets were not counted: ${cause}`);
  }
  if (measures.unmeasured > 0) {
    warn(
      `${measures.unmeasured} packets were counted but not fully measured: measures may take ${MEASURE_MEMORY / 2 ** 20} MiB`,
    );
  }
  return {
    packets: seen.packets,
    octets: seen.octets,
    truncated: seen.outcomes[Outcome.Truncated],
    malformed: seen.outcomes[Outcome.Malformed],
    unknown: seen.outcomes[Outcome.Unknown],
    started: new Date(clock.origin / 1000 || 0),
    duration: clock.now,
    flowCount: table.size,
    after: (index) => table.next(ruleSetNumber, 0, index),
    reader(attributes) {
      const cursor = new FlowCursor(table);
      const names = [
        ...new Set<FlowAttributeName>([...(anonymise ? withMasks(attributes) : attributes), 'sourcePeerType']),
      ];
      return (index) => {
        const flow: Partial<Record<FlowAttributeName, FlowValue>> = {};
        cursor.moveTo(index);
        for (const name of names) flow[name] = name === 'flowTimeMark' ? 0 : cursor.value(name);
        return anonymise ? anonymise(flow as Flow) : (flow as Flow);
      };
    },
    traceOf: (index) => measures.traceOf(index),
    plainReader: (name) => (anonymise ? undefined : plainReader(table, name)),
  };
}
