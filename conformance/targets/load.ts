// From the value of `--target` to a target.
import { existsSync } from 'node:fs';
import { readJsonFile } from '../../text/json';
import { fileLabel } from '../../text/read';
import { UserError } from '../../text/user-error';
import { type CommandSettings, commandTarget } from './command';
import { processTarget } from './reference';
import type { Target } from './target';
import schema from './target.schema.json';

const builtIn = new Map<string, () => Target>([['process', processTarget]]);

export function loadTarget(nameOrPath: string): Target {
  const known = builtIn.get(nameOrPath);
  if (known) return known();
  if (/^\w+$/.test(nameOrPath) && !existsSync(nameOrPath)) {
    throw new UserError(`there is no target "${nameOrPath}": give ${[...builtIn.keys()].join(', ')} or a target file`);
  }
  const settings = readJsonFile<CommandSettings>(nameOrPath, schema);
  const mistake = (text: string) => new UserError(`${fileLabel(nameOrPath)}: "command" ${text}`);
  if (settings.command[0] === '') throw mistake('starts with an empty word: name the program there');
  if (!settings.command.some((word) => word.includes('{port}'))) {
    throw mistake('has no {port}: put it where the meter is told its UDP port');
  }
  return commandTarget(settings);
}
