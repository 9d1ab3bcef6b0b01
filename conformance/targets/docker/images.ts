// The kit's two images. Each is tagged with a digest of what goes into it, so it is built once, and again when that changes.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { causeOf, UserError } from '../../../text/user-error';
import { packageFolder } from '../built';
import { lastWordsIn } from '../last-words';
import type { Engine } from './engine';

const CONTENTS = {
  replayer: ['docker'],
  meter: ['docker', 'dist', 'package.json', 'package-lock.json'],
};
export type ImageName = keyof typeof CONTENTS;

function filesOf(image: ImageName): string[] {
  const within = (path: string): string[] => {
    const full = join(packageFolder, path);
    if (!existsSync(full)) return [];
    return statSync(full).isFile() ? [path] : readdirSync(full).flatMap((name) => within(`${path}/${name}`));
  };
  return CONTENTS[image]
    .flatMap(within)
    .filter((path) => !/\.(d\.ts|tsbuildinfo)$/.test(path))
    .sort();
}

interface Progress {
  readonly stream?: string;
  readonly error?: string;
}

/** testcontainers' own builder hides why a build failed, and needs its reaper's image. */
async function build({ docker }: Engine, image: ImageName, tag: string, base: string, abortSignal: AbortSignal) {
  const options = {
    t: tag,
    dockerfile: `docker/${image}.Dockerfile`,
    buildargs: base ? { BASE: base } : undefined,
    forcerm: true,
    abortSignal,
  };
  const input = await docker.buildImage({ context: packageFolder, src: filesOf(image) }, options);
  let output = '';
  for await (const line of createInterface({ input })) {
    const { stream = '', error } = JSON.parse(line || '{}') as Progress;
    output += stream;
    if (error) throw new Error(`${error}${lastWordsIn(output)}`);
  }
}

/** @returns The image's tag, once the engine has it. */
export async function ensureImage(engine: Engine, image: ImageName, interrupted: AbortSignal): Promise<string> {
  const base = process.env.METERKIT_BASE_IMAGE ?? '';
  const digest = createHash('sha256').update(base);
  for (const path of filesOf(image)) digest.update(`\0${path}\0`).update(readFileSync(join(packageFolder, path)));
  const tag = `meterkit/${image}:${digest.digest('hex').slice(0, 12)}`;
  try {
    if ((await engine.docker.listImages({ filters: { reference: [tag] } })).length > 0) return tag;
    console.error(`meterkit: building the image ${tag}`);
    await build(engine, image, tag, base, interrupted);
  } catch (error) {
    interrupted.throwIfAborted();
    throw new UserError(`cannot build the image ${tag}: ${causeOf(error)}`);
  }
  interrupted.throwIfAborted();
  return tag;
}
