import { getSystemErrorMap } from 'node:util';

/**
 * A problem that the user can mend. The message names the place, the cause and the way out, and is printed without a
 * stack trace.
 */
export class UserError extends Error {
  override name = 'UserError';

  /** @param exitStatus 1 when the thing judged is at fault, 2 when the job could not be done. */
  constructor(
    message: string,
    readonly exitStatus: 1 | 2 = 2,
  ) {
    super(message);
  }
}

/** The cause of a failure in plain words, such as "no such file or directory". */
export function causeOf(error: unknown): string {
  const { errno, message } = (error ?? {}) as NodeJS.ErrnoException;
  const system = errno === undefined ? undefined : getSystemErrorMap().get(errno);
  return system?.[1] ?? message ?? String(error);
}
