// A run: the probe, then the cases in their order.
import type { Case } from '../case';
import { suite } from '../cases/suite';
import type { Profile } from '../probe/profile';
import { effectOf } from '../report/gate';
import type { CaseResult, Report } from '../report/report';
import { Session, type SessionOptions } from './session';

export interface RunOptions extends SessionOptions {
  /** The kit's whole suite, unless given. */
  readonly cases?: readonly Case[];
  /** Start no more cases after one that fails the run. */
  readonly bail?: boolean;
  readonly onProfile?: (profile: Profile) => void;
  /** Called in the order of the cases. */
  readonly onResult?: (result: CaseResult) => void;
  /** Called as each case starts and ends, with the results so far and the ids under way, oldest first. */
  readonly onProgress?: (finished: readonly CaseResult[], running: readonly string[]) => void;
}

class Queue {
  private readonly results: (CaseResult | undefined)[] = [];
  private readonly running = new Set<string>();
  private started = 0;
  private told = 0;
  private closed = false;

  constructor(
    private readonly cases: readonly Case[],
    private readonly options: RunOptions,
  ) {}

  get finished(): CaseResult[] {
    return this.results.filter((result) => result !== undefined);
  }

  async work(session: Session): Promise<void> {
    const { bail, policy, onResult, onProgress } = this.options;
    while (!this.closed && this.started < this.cases.length) {
      const position = this.started++;
      this.running.add(this.cases[position].id);
      onProgress?.(this.finished, [...this.running]);
      const result = await session.run(this.cases[position]);
      this.results[position] = result;
      this.running.delete(result.id);
      if (bail && effectOf(result, policy?.strict)) this.closed = true;
      for (let next; (next = this.results[this.told]); this.told++) onResult?.(next);
      onProgress?.(this.finished, [...this.running]);
    }
  }
}

export async function runSuite(options: RunOptions): Promise<Report> {
  const session = new Session(options);
  try {
    const profile = await session.profile();
    options.onProfile?.(profile);
    const queue = new Queue(options.cases ?? suite, options);
    // Every worker must have cleaned up before the meters go.
    const endings = await Promise.allSettled(Array.from({ length: session.width }, () => queue.work(session)));
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
    return await session.report(queue.finished);
  } finally {
    await session.close();
  }
}
