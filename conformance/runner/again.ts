import { shellWord } from '../../text/escape';

export interface Invocation {
  readonly target: string;
  /** The modules that hold the user's cases. */
  readonly cases?: readonly string[];
  readonly capture?: string;
  readonly seed: number;
  readonly trials?: number;
}

/** The command that repeats one case of a run. */
export function commandFor(id: string, { target, cases = [], capture, seed, trials }: Invocation): string {
  const flags = [
    ['--target', target],
    ...cases.map((path) => ['--cases', path]),
    capture === undefined ? [] : ['--capture', capture],
    ['--run', id],
    ['--seed', String(seed)],
    trials === undefined ? [] : ['--trials', String(trials)],
  ];
  return `meterkit conform ${flags.flat().map(shellWord).join(' ')}`;
}
