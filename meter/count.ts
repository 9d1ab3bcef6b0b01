// Meters captures offline, on their own clock. Nothing expires, and the table grows as needed.
import { type Anonymiser, withMasks } from '../mib/anonymise';
import type { Flow, FlowValue } from '../mib/flow';
import type { FlowAttributeName } from '../mib/enumerations';
import { openInput } from './capture/input';
import { readCapture } from './capture/reader';
import type { MeterInterface } from './control/interface';
import { Outcome } from './decode/packet';
import { FlowCursor } from './flows/flow-attributes';
import { type FlowTable, MOST_FLOWS } from './flows/flow-table';
import { type PlainReader, plainReader } from './flows/plain-values';
import { MEASURE_MEMORY } from './measures/budget';
import { Measures } from './measures/measures';
import type { Trace } from './measures/trace';
import { type OfflineMeter, offlineMeter, type OfflineSetup } from './offline/offline-meter';
import type { MatchingThread } from './offline/start-thread';
import { meterOnTwoThreads } from './offline/two-threads';

/** It is waited for after each batch, and at the end. */
interface Following {
  pause(): Promise<void>;
  finish(): Promise<void>;
}

/** Joins in before the first packet, but only once the input has proved a capture: it may overwrite a file. */
export type Follower = (flows: FlowTable, seen: MeterInterface, ruleSet: number) => Promise<Following>;

export interface CountOptions extends OfflineSetup {
  readonly follow?: Follower;
  /** It is left idle where the other options need all on one thread. */
  readonly thread?: MatchingThread;
  /** For the flows that are read. */
  readonly anonymise?: Anonymiser;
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

async function meterOnThisThread(paths: readonly string[], meter: OfflineMeter, options: CountOptions): Promise<void> {
  const { table, seen, processor, clock } = meter;
  const join = () => options.follow?.(table, seen, options.ruleSetNumber);
  let follower: Following | undefined;
  try {
    for (const path of paths) {
      for await (const batch of readCapture(openInput(path), options.warn)) {
        follower ??= await join();
        for (let frame = 0; frame < batch.count;) frame = processor.process(seen, batch, frame, clock);
        if (follower) await follower.pause();
      }
    }
    follower ??= await join();
  } finally {
    await follower?.finish();
  }
}

/** The captures are read in turn as the traffic of one interface, such as a set of rotated files. */
export async function countCaptures(paths: readonly string[], options: CountOptions): Promise<Counted> {
  const { ruleSet, ruleSetNumber, warn, anonymise } = options;
  const meter = offlineMeter(options);
  const { table, seen, clock } = meter;
  const measures = new Measures(() => clock.now);
  table.observers.push(measures);
  // Observers read the decoded packet, and routes are too large to copy, so those need all on one thread.
  const isPlain = !options.follow && !options.routes && !measures.watches(ruleSetNumber, ruleSet.rules);
  if (isPlain && options.thread) await meterOnTwoThreads(options.thread, paths, meter, options);
  else await meterOnThisThread(paths, meter, options);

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
