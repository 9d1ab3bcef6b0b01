// Records of captures, on their own clock. One ends when its flow's next packet finds it timed out, or with the input.
import type { Follower } from '../count';
import type { MeterInterface } from '../control/interface';
import { StampClock } from './clocks';
import { completer } from './complete';
import type { FlowRecord } from './record';
import { Recorder } from './recorder';
import type { RecordSetup } from './setup';

export interface RecordSink {
  take(record: FlowRecord): void;
  /** Resolves when it is ready for a few thousand more. */
  pause(): Promise<void>;
  close(): Promise<void>;
}

const FLOWS_BETWEEN_PAUSES = 2048;

export function recording(
  setup: RecordSetup,
  sinkFor: (seen: MeterInterface) => RecordSink | Promise<RecordSink>,
): Follower {
  return async (flows, seen, ruleSet) => {
    const sink = await sinkFor(seen);
    const complete = completer(flows, setup.routes, setup.anonymise);
    const recorder = new Recorder(ruleSet, setup, new StampClock(), (ended) => sink.take(complete(ended)));
    flows.observers.push(recorder);
    return {
      pause: () => sink.pause(),
      async finish() {
        for (let flow = 1; flow <= flows.size; flow++) {
          recorder.removing(flow);
          if (flow % FLOWS_BETWEEN_PAUSES === 0) await sink.pause();
        }
        await sink.close();
      },
    };
  };
}
