// `node launch.js FILE PORT` runs the reference meter on standard input, with the file's options and replaced modules.
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import type { MeterOptions } from '../meter/start';

export interface Launch {
  readonly options: MeterOptions;
  /** The path of a configuration file, for its users. */
  readonly config?: string;
  /** Code by the path of the built file that it stands in for. */
  readonly modules: Record<string, string | undefined>;
}

const [file, port] = process.argv.slice(2);
const { options, config, modules } = JSON.parse(readFileSync(file, 'utf8')) as Launch;

// Node 20 has no public hook for CommonJS. This is the one that Babel and nyc use.
const prototype = Module.prototype as Module & { _compile: (this: Module, code: string, path: string) => unknown };
const compile = prototype._compile;
prototype._compile = function (code, path) {
  return compile.call(this, modules[path] ?? code, path);
};

// Not through the command line, which would take as long again to load: a proof starts a thousand meters.
void import('../meter/start').then(async ({ startMeter }) => {
  const listen = { host: '127.0.0.1', port: Number(port) };
  const { users } = config === undefined ? {} : (await import('../meter/config')).readConfig(config, console.error);
  const credentials = { community: 'public', writeCommunity: 'private', users };
  const usual = { listen, sources: [{ read: '-' }], maxFlows: 4000, stateFile: null, log: console.error };
  const meter = await startMeter({ ...usual, ...credentials, ...options });
  await meter.drained;
});
