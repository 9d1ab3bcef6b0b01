// Matching is all computing, and counting mostly waits for memory. For large captures they take a thread each.
import { UserError } from '../../text/user-error';
import { newQueueMemory, QueueReader } from './match-queue';
import type { Job } from './matching-thread';
import type { OfflineMeter, OfflineSetup } from './offline-meter';
import type { MatchingThread } from './start-thread';

/** Leaves the meter as if it had metered the captures by itself, and ends the thread. */
export async function meterOnTwoThreads(
  { worker, news }: MatchingThread,
  paths: readonly string[],
  { table, seen, processor, clock }: OfflineMeter,
  options: OfflineSetup & { readonly warn: (message: string) => void },
): Promise<void> {
  const { ruleSet, ruleSetNumber, octets, sampling, sampleRate, meterId, warn } = options;
  const setup = { ruleSet, ruleSetNumber, octets, sampling, sampleRate, meterId };
  const job: Job = { paths, setup, memory: newQueueMemory() };
  const queue = new QueueReader(job.memory);
  worker.ref();
  worker.postMessage(job);
  try {
    for await (const [told] of news) {
      if ('block' in told) queue.read(told.block, () => processor.countOnly(seen, queue));
      else if ('warning' in told) warn(told.warning);
      else if ('refusal' in told) throw new UserError(told.refusal);
      else {
        Object.assign(seen, told.seen);
        Object.assign(clock, told.clock);
        for (const literal of told.literals) table.literalsOf(ruleSetNumber).numberOf(literal);
        return;
      }
    }
  } finally {
    void worker.terminate();
  }
}
