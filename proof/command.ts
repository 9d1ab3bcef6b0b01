// What `npm run proof` and `npm run mutate` share.
import { constants } from 'node:os';
import type { Command } from 'commander';
import { UserError } from '../text/user-error';

export const print = (lines: readonly string[]): void => console.log(lines.join('\n'));

export function runCommand(command: Command): void {
  // Through `exit`, which stops the meters and removes their files.
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  process.setMaxListeners(0);
  command.parseAsync().catch((error: unknown) => {
    console.error(error instanceof UserError ? error.message : error);
    process.exit(2);
  });
}
