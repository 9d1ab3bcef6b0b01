// The file that lists many meters for one collector.
import { dirname, isAbsolute, join } from 'node:path';
import { readJsonFile } from '../../text/json';
import { fileLabel } from '../../text/read';
import { UserError } from '../../text/user-error';
import { meterEndpoint } from '../meter-address';
import { builtInRuleFiles } from '../rules/built-in';
import { type CredentialSettings, credentialsOf } from '../snmp/credentials';
import schema from './config.schema.json';
import { type Job, jobOf, type Settings, STANDARD_OUTPUT } from './job';

interface MeterSettings extends Settings {
  readonly snmp?: CredentialSettings;
  readonly timeout?: number;
}

interface Config {
  readonly defaults?: MeterSettings;
  readonly meters: readonly (MeterSettings & { readonly address: string })[];
}

function withPathsFrom(folder: string, settings: MeterSettings): MeterSettings {
  const placed = (path: string) => (isAbsolute(path) ? path : join(folder, path));
  const rulesAt = (path?: string) => (path === undefined || builtInRuleFiles.has(path) ? path : placed(path));
  const { rules, standby, output, anonymise, trace } = settings;
  return {
    ...settings,
    rules: rulesAt(rules),
    standby: rulesAt(standby),
    trace: trace && placed(trace),
    anonymise: anonymise && placed(anonymise),
    output: output === undefined || output === STANDARD_OUTPUT ? output : placed(output),
  };
}

/** @param flags They replace what the file says, for every meter. */
export async function readConfig(path: string, flags: MeterSettings, warn: (text: string) => void): Promise<Job[]> {
  const { defaults, meters } = readJsonFile<Config>(path, schema);
  const folder = dirname(path);
  const jobs: Job[] = [];
  for (const [i, meter] of meters.entries()) {
    try {
      const {
        snmp = { community: 'private' },
        timeout,
        ...settings
      } = {
        ...withPathsFrom(folder, { ...defaults, ...meter }),
        ...flags,
      };
      const credentials = credentialsOf(snmp, { folder, nameOf: (key) => `"snmp.${key}"`, warn });
      const options = { endpoint: meterEndpoint(meter.address), credentials, patienceMs: timeout && 1000 * timeout };
      const job = await jobOf(options, settings, (key) => `"${key}"`);
      if (jobs.some(({ name }) => name === job.name)) {
        throw new UserError(`there is already a meter called ${job.name}: give each a "name" of its own`);
      }
      jobs.push(job);
    } catch (error) {
      // A mistake in a rule file has its own place.
      if (!(error instanceof UserError) || error.exitStatus === 1) throw error;
      throw new UserError(`${fileLabel(path)}: "meters[${i}]": ${error.message}`);
    }
  }
  return jobs;
}
