// From the value of `--target` to a target.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { readJsonFile } from '../../text/json';
import { fileLabel } from '../../text/read';
import { UserError } from '../../text/user-error';
import { type CommandSettings, commandTarget } from './command';
import { type ContainerSettings, containerTarget } from './container';
import { netnsTarget, processTarget, referenceContainerTarget } from './reference';
import { type RemoteSettings, remoteTarget } from './remote';
import type { Target } from './target';
import schema from './target.schema.json';

type TargetFile =
  | ({ readonly kind: 'command' } & CommandSettings)
  | ({ readonly kind: 'container' } & ContainerSettings)
  | ({ readonly kind: 'remote' } & RemoteSettings);

const builtIn = new Map<string, () => Target>([
  ['process', processTarget],
  ['netns', netnsTarget],
  ['container', referenceContainerTarget],
]);

/** What is wrong with a command that the schema lets through, if anything is. */
function mistakeIn({ command, files = {}, feed, port }: CommandSettings): string | undefined {
  const words = [command, ...Object.values(files)].flat();
  const has = (placeholder: string) => words.some((word) => word.includes(placeholder));
  if (command[0] === '') return '"command" starts with an empty word: name the program there';
  if (feed === 'stdin' && port !== undefined) return '"port" needs "feed": "interface": use {port} in "command"';
  if (feed === 'stdin' && has('{interface}')) return '"command" has {interface}: set "feed" to "interface"';
  if (port === undefined && !has('{port}')) {
    return '"command" has no {port}: put it where the meter is told its UDP port';
  }
  return undefined;
}

export function loadTarget(nameOrPath: string): Target {
  const known = builtIn.get(nameOrPath);
  if (known) return known();
  if (/^\w+$/.test(nameOrPath) && !statSync(nameOrPath, { throwIfNoEntry: false })?.isFile()) {
    throw new UserError(`there is no target "${nameOrPath}": give ${[...builtIn.keys()].join(', ')} or a target file`);
  }
  const file = readJsonFile<TargetFile>(nameOrPath, schema);
  const folder = dirname(nameOrPath);
  if (file.kind === 'remote') return remoteTarget(file, folder);
  if (file.kind === 'container') return containerTarget(file, folder);
  const mistake = mistakeIn(file);
  if (mistake) throw new UserError(`${fileLabel(nameOrPath)}: ${mistake}`);
  return commandTarget(file, folder);
}
