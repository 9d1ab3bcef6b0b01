// The thread that reads, decodes and matches captures. Its own flow table stays empty.
import { parentPort } from 'node:worker_threads';
import { UserError } from '../../text/user-error';
import { openInput } from '../capture/input';
import { readCapture } from '../capture/reader';
import type { MeterInterface } from '../control/interface';
import { type Block, QueueWriter } from './match-queue';
import { offlineMeter, type OfflineSetup } from './offline-meter';

export interface Job {
  readonly paths: readonly string[];
  readonly setup: OfflineSetup;
  readonly memory: SharedArrayBuffer;
}

/** What only this thread knows at the end. */
interface Ending {
  readonly seen: Pick<MeterInterface, 'packets' | 'octets' | 'outcomes'>;
  readonly clock: { readonly origin: number; readonly now: number };
  /** In the order of the numbers that the keys have for them. */
  readonly literals: readonly Uint8Array[];
}

export type News = { block: Block } | { warning: string } | { refusal: string } | Ending;

const tell = (news: News) => parentPort!.postMessage(news);

async function match({ paths, setup, memory }: Job): Promise<Ending> {
  const { table, seen, processor, clock } = offlineMeter(setup);
  const queue = new QueueWriter(memory, (block) => tell({ block }));
  for (const path of paths) {
    for await (const batch of readCapture(openInput(path), (warning) => tell({ warning }))) {
      processor.matchOnly(seen, batch, clock, queue);
    }
  }
  queue.flush();
  const { packets, octets, outcomes } = seen;
  return { seen: { packets, octets, outcomes }, clock, literals: table.literalsOf(setup.ruleSetNumber).all };
}

function refuse(error: unknown): void {
  if (!(error instanceof UserError)) throw error;
  tell({ refusal: error.message });
}

parentPort!.once('message', (job: Job) => void match(job).then(tell, refuse));
