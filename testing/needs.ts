import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const root = join(__dirname, '..');

/** A path in the reference material that lies beside the repository. */
export const shared = (...parts: string[]) => join(root, '..', 'shared', ...parts);

/** A program on PATH, the word `shared`, or any other condition with its name. */
type Need = string | { name: string; met: boolean };

function isMet(need: Need) {
  if (typeof need !== 'string') return need.met;
  if (need === 'shared') return existsSync(shared('README.md'));
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, need)));
}

/** `describe` for tests that need something from outside. Without it they skip and say why; CI counts that as a failure. */
export function describeWith(needs: Need[], title: string, body: () => void) {
  const missing = needs.filter((need) => !isMet(need)).map((need) => (typeof need === 'string' ? need : need.name));
  if (missing.length === 0) return describe(title, body);
  const reason = `${title}: needs ${missing.join(', ')}`;
  process.stderr.write(`SKIP ${reason}\n`);
  test.skip(reason, () => {});
}
