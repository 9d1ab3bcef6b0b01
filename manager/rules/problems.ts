// Collects what is wrong with a file, so that one run reports it all.
import { type Diagnostic, formatDiagnostic, type Span } from '../../text/source';
import { UserError } from '../../text/user-error';

/** Of each severity. Past this many errors, the file is most likely not what the user meant to give. */
const MAX_DIAGNOSTICS = 100;

/** Gives up the statement in hand. */
export class Mistake extends Error {
  constructor(
    readonly at: Span,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

/** Gives up the whole file, as when it passes a limit. */
export class Refusal extends Mistake {}

export class Problems {
  private readonly found = new Map<string, Diagnostic>();
  private readonly counts = { error: 0, warning: 0 };

  get hasErrors(): boolean {
    return this.counts.error > 0;
  }

  error(at: Span, message: string, fix: string): void {
    this.report({ severity: 'error', at, message, fix });
  }

  warn(at: Span, message: string, fix: string): void {
    this.report({ severity: 'warning', at, message, fix });
  }

  /** Text that is read many times, such as a DEFINE, is complained of once. */
  report(diagnostic: Diagnostic): void {
    const { severity, at, message } = diagnostic;
    const key = `${at.source.name}:${at.offset}:${message}`;
    if (this.found.has(key)) return;
    const count = ++this.counts[severity];
    if (count <= MAX_DIAGNOSTICS) this.found.set(key, diagnostic);
    else if (severity === 'error') {
      throw new Refusal(at, `stopping here, after ${MAX_DIAGNOSTICS} errors`, 'mend those above, and try again');
    } else if (count === MAX_DIAGNOSTICS + 1) {
      const last = `there are more than ${MAX_DIAGNOSTICS} warnings, and the rest are left out`;
      this.found.set(key, { severity, at, message: last, fix: 'mend those shown, and try again' });
    }
  }

  /** Runs a step, and gives undefined if it met a mistake. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Mistake) || error instanceof Refusal) throw error;
      this.error(error.at, error.message, error.fix);
      return undefined;
    }
  }

  /** Runs the whole job, and gives the diagnostics in the order of the text. */
  collect(job: () => void): Diagnostic[] {
    try {
      job();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const { at, message, fix } = error;
      return [...inTextOrder([...this.found.values()]), { severity: 'error', at, message, fix }];
    }
    return inTextOrder([...this.found.values()]);
  }
}

export function inTextOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const files = [...new Set(diagnostics.map(({ at }) => at.source.name))];
  const fileOf = ({ at }: Diagnostic) => files.indexOf(at.source.name);
  return diagnostics.toSorted((a, b) => fileOf(a) - fileOf(b) || a.at.offset - b.at.offset);
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

/** Throws all the diagnostics as one UserError, if any of them is an error. */
export function refuseErrors(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.some(isError)) throw new UserError(diagnostics.map(formatDiagnostic).join('\n'), 1);
}
