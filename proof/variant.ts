// A variant of the reference meter, as a target. The kit reaches it like any other command.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import { builtFile } from '../conformance/targets/built';
import { type CommandSettings, commandTarget } from '../conformance/targets/command';
import { configurationFile, referenceUsers } from '../conformance/targets/reference';
import type { Target } from '../conformance/targets/target';
import type { MeterOptions } from '../meter/start';
import { causeOf, UserError } from '../text/user-error';
import type { Launch } from './launch';
import { type Patch, sourceOf } from './patch';

export interface Variant {
  readonly id: string;
  readonly patches: readonly Patch[];
  readonly options?: MeterOptions;
  /** Whether it has the reference target's SNMPv3 users, whose keys take a while to make. */
  readonly hasUsers?: boolean;
}

function compile(source: string): string {
  return transformSync(source, {
    jsc: { target: 'es2022', parser: { syntax: 'typescript' }, transform: { useDefineForClassFields: false } },
    module: { type: 'commonjs' },
  }).code;
}

/** The code of each patched module, by the path of the built file that it stands in for. */
export function patchedModules({ id, patches }: Variant): Record<string, string> {
  const files = [...new Set(patches.map(({ file }) => file))];
  const modules = files.map((file): [string, string] => {
    try {
      const source = patches.reduce((text, patch) => (patch.file === file ? patch.apply(text) : text), sourceOf(file));
      return [builtFile(file.replace(/\.ts$/, '.js')), compile(source)];
    } catch (error) {
      throw new UserError(
        `${id} no longer fits ${file}: ${causeOf(error)}. Mend its patch in proof/, then run: npm run proof -- ${id}`,
      );
    }
  });
  return Object.fromEntries(modules);
}

/** Writes the patched modules into the folder, and gives the target file that runs them. */
export function writeVariant(variant: Variant, folder: string): CommandSettings {
  const { options = {}, hasUsers } = variant;
  const file = join(folder, 'launch.json');
  const launch: Launch = {
    options,
    config: hasUsers ? configurationFile : undefined,
    modules: patchedModules(variant),
  };
  writeFileSync(file, JSON.stringify(launch));
  return {
    name: variant.id,
    command: [process.execPath, builtFile('proof', 'launch.js'), file, '{port}'],
    feed: 'stdin',
    startSeconds: 60,
    snmp: { version: '2c', community: 'private', readCommunity: 'public', ...(hasUsers && { others: referenceUsers }) },
  };
}

export async function withVariant<T>(variant: Variant, use: (target: Target) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'meterkit-proof-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  process.on('exit', remove);
  try {
    return await use(commandTarget(writeVariant(variant, folder)));
  } finally {
    process.off('exit', remove);
    remove();
  }
}
