// From the value of `--target` to a target.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import pmacct from '../../examples/targets/pmacct.json';
import softflowd from '../../examples/targets/softflowd.json';
import { readJsonFile } from '../../text/json';
import { fileLabel } from '../../text/read';
import { UserError } from '../../text/user-error';
import type { AnyTarget } from '../export/target';
import { type CommandSettings, commandTarget } from './command';
import { type ContainerSettings, containerTarget } from './container';
import { type ExporterSettings, exporterTarget } from './exporter';
import { ipfixTarget, netnsTarget, processTarget, referenceContainerTarget } from './reference';
import { type RemoteSettings, remoteTarget } from './remote';
import schema from './target.schema.json';

type MeterFile =
  | ({ readonly kind: 'command' } & CommandSettings)
  | ({ readonly kind: 'container' } & ContainerSettings)
  | ({ readonly kind: 'remote' } & RemoteSettings);

const builtIn = new Map<string, () => AnyTarget>([
  ['process', processTarget],
  ['netns', netnsTarget],
  ['container', referenceContainerTarget],
  ['ipfix', ipfixTarget],
  ['softflowd', () => exporterTarget(softflowd as ExporterSettings)],
  ['pmacct', () => exporterTarget(pmacct as ExporterSettings)],
]);

function mistakeInCommand({ command, files = {}, feed, port }: Omit<CommandSettings, 'snmp'>): string | undefined {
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

function mistakeInExporter(file: ExporterSettings): string | undefined {
  const { flush, idleSeconds, listen } = file.export;
  const stray = ['snmp', 'profile', 'address', 'mayDisturb'].find((key) => key in file);
  if (stray) return `"${stray}" is for a meter that speaks SNMP: remove it, or "export"`;
  if (flush?.[0] === '') return '"export.flush" starts with an empty word: name the program there';
  if (!flush && idleSeconds === undefined) {
    return 'give "export.flush" or "export.idleSeconds", so that the kit can tell when all records have come';
  }
  if (file.kind !== 'remote') return listen && '"export.listen" is for a remote exporter: use {port}';
  if (listen === undefined) return 'give "export.listen", the address of this machine that the exporter sends to';
  return file.replayInterface === undefined ? 'give "replayInterface": every case on an exporter sends traffic' : '';
}

function mistakeInMeter(file: MeterFile): string | undefined {
  if (!file.snmp) return 'the file lacks the key "snmp": add it, or "export" for a meter that sends NetFlow or IPFIX';
  return file.kind === 'remote' && !file.address ? 'the file lacks the key "address": add it' : undefined;
}

export function loadTarget(nameOrPath: string): AnyTarget {
  const known = builtIn.get(nameOrPath);
  if (known) return known();
  if (/^\w+$/.test(nameOrPath) && !statSync(nameOrPath, { throwIfNoEntry: false })?.isFile()) {
    throw new UserError(`there is no target "${nameOrPath}": give ${[...builtIn.keys()].join(', ')} or a target file`);
  }
  const file = readJsonFile<MeterFile | ExporterSettings>(nameOrPath, schema);
  // The schema lets these through, as it could not say the fix.
  const mistake =
    ('export' in file ? mistakeInExporter(file) : mistakeInMeter(file)) ||
    (file.kind === 'command' && mistakeInCommand(file));
  if (mistake) throw new UserError(`${fileLabel(nameOrPath)}: ${mistake}`);

  if ('export' in file) return exporterTarget(file);
  const folder = dirname(nameOrPath);
  if (file.kind === 'remote') return remoteTarget(file, folder);
  return file.kind === 'container' ? containerTarget(file, folder) : commandTarget(file, folder);
}
