import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { filesOf, type Placeholders, type ProgramSettings } from './settings';
import type { Undo } from './undo';
import { guard } from './watchdog';

/** A private folder that does not outlive the kit. */
export async function scratchFolder(): Promise<{ path: string; remove: () => Promise<void> }> {
  const path = await mkdtemp(join(tmpdir(), 'meterkit-'));
  const release = guard({ folder: path });
  return { path, remove: () => rm(path, { recursive: true, force: true }).finally(release) };
}

/** Makes a program's `{folder}`, with its files. Returns the placeholders with that one added. */
export async function furnish(settings: ProgramSettings, given: Placeholders, undo: Undo): Promise<Placeholders> {
  const { path, remove } = await scratchFolder();
  undo(remove);
  const values = { ...given, folder: path };
  for (const [name, text] of filesOf(settings, values)) await writeFile(join(path, name), text);
  return values;
}
