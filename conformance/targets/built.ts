import { dirname, join } from 'node:path';

const top = dirname(dirname(__dirname));
// Under Jest this file runs from the source tree, and else from within dist/.
const isSource = __filename.endsWith('.ts');

/** Where package.json is. */
export const packageFolder = isSource ? top : dirname(top);

/** A compiled file of this package, to run as a process. */
export function builtFile(...path: string[]): string {
  return join(packageFolder, 'dist', ...path);
}
