type Step = () => unknown;

/** Registers how to take down what has just been set up. */
export type Undo = (step: Step) => void;

/** Sets a meter up step by step. Its `stop`, or a failure on the way, takes all down again in reverse order. */
export async function assemble<T>(setUp: (undo: Undo) => Promise<T>): Promise<T & { stop(): Promise<void> }> {
  const steps: Step[] = [];
  async function stop(): Promise<void> {
    const step = steps.pop();
    if (!step) return;
    try {
      await step();
    } finally {
      await stop();
    }
  }
  try {
    return { ...(await setUp((step) => steps.push(step))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
