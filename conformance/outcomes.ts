// The ways in which a case ends early. The runner turns each into a verdict.

/** The meter did not do what the case expects. */
export class Mismatch extends Error {
  override name = 'Mismatch';

  /**
   * @param details Lines to show below the message, such as a table of differences.
   * @param files To keep with the evidence, by name.
   */
  constructor(
    message: string,
    readonly details: readonly string[] = [],
    readonly files: Readonly<Record<string, string | Uint8Array>> = {},
  ) {
    super(message);
  }
}

/** How the meter fails a check, if it does. */
export async function mismatchOf(check: Promise<void>): Promise<Mismatch | undefined> {
  try {
    await check;
    return undefined;
  } catch (error) {
    if (error instanceof Mismatch) return error;
    throw error;
  }
}

/** The case could not be run here, so its requirements stay unproven. */
export class Skip extends Error {
  override name = 'Skip';
}

/** The case is about something that a meter need not have, and this one does not. */
export class NotApplicable extends Skip {
  override name = 'NotApplicable';
}

/** The kit lost track, so that neither a pass nor a failure would be honest. */
export class CannotTell extends Error {
  override name = 'CannotTell';
}

/** The machine held the kit up, and it missed its moment. The case is tried again. */
export class HeldUp extends CannotTell {
  override name = 'HeldUp';
}
