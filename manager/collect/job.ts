// What to collect from one meter: as flags and configuration files say it, and with every default filled in.
import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { basename, extname, resolve } from 'node:path';
import type { Anonymiser } from '../../mib/anonymise';
import type { FlowAttributeName } from '../../mib/enumerations';
import { formatEndpoint } from '../../text/endpoint';
import { didYouMean } from '../../text/suggest';
import { UserError } from '../../text/user-error';
import { readAnonymiser } from '../flow-data/anonymiser';
import { refuseUntraced } from '../flow-data/traces';
import type { RecordFormatName } from '../flow-data/write-records';
import { loadRules } from '../rules/load';
import type { RuleFile } from '../rules/rule-file';
import { formatAttributes } from '../rules/vocabulary';
import type { SnmpOptions } from '../snmp/channel';
import { type Mark, parseMark } from './marks';

export const STANDARD_OUTPUT = '-';

/** Times are in seconds, marks in percent of the flow table. */
export interface Settings {
  readonly name?: string;
  readonly rules?: string;
  readonly standby?: string;
  readonly ruleSets?: readonly (string | number)[];
  readonly attributes?: readonly string[];
  readonly interval?: number;
  readonly keepalive?: number;
  readonly times?: number;
  readonly output?: string;
  readonly format?: RecordFormatName;
  readonly owner?: string;
  readonly firstRow?: number;
  readonly readerTimeout?: number;
  readonly highWaterMark?: number;
  readonly floodMark?: number;
  readonly inactivityTimeout?: number;
  readonly sampleRate?: number;
  readonly snapshots?: boolean;
  readonly cleanUp?: boolean;
  readonly alerts?: readonly string[];
  /** The file for packet traces. */
  readonly trace?: string;
  /** The file that holds the key. */
  readonly anonymise?: string;
}

/** Who a collector is to a meter. The next run finds its rows by these names. */
export interface Owners {
  /** Of its rule sets and its task. */
  readonly manager: string;
  readonly reader: string;
  /** Owners that begin so are other collectors on this host, whose rule sets and tasks it may share. */
  readonly kin?: string;
}

type Filled = 'name' | 'interval' | 'keepalive' | 'output' | 'format' | 'readerTimeout' | 'highWaterMark';

export interface Job
  extends
    Required<Pick<Settings, Filled>>,
    Omit<Settings, Filled | 'rules' | 'standby' | 'attributes' | 'owner' | 'anonymise' | 'alerts'> {
  readonly snmp: SnmpOptions;
  readonly rules?: RuleFile;
  readonly standby?: RuleFile;
  readonly attributes?: readonly FlowAttributeName[];
  readonly owners: Owners;
  readonly anonymise?: Anonymiser;
  readonly alerts?: readonly Mark[];
}

const USUAL = { interval: 300, keepalive: 10, readerTimeout: 3600, highWaterMark: 65 };
/** After a catch-up, two intervals pass between writes of LastTime. */
const LEAST_INTERVALS_IN_TIMEOUT = 3;
/** UTF8OwnerString's 127 octets, less what is added to an owner. */
const LONGEST_OWNER = 112;
const METER_NAME = /^[\p{L}\p{N}[][\p{L}\p{M}\p{N}_.:/%@[\]-]{0,99}$/u;
const FORMAT_OF_EXTENSION = new Map<string, RecordFormatName>([
  ['.csv', 'csv'],
  ['.ndjson', 'ndjson'],
  ['.jsonl', 'ndjson'],
  ['.json', 'ndjson'],
]);

type NameOf = (setting: keyof Settings) => string;

function ownersOf({ owner, snapshots }: Settings, output: string, rules?: RuleFile): Owners {
  if (owner !== undefined) return { manager: owner, reader: owner };
  const word = (text: string) => text.replace(/[^\w.-]+/g, '_').slice(0, 40);
  const host = `meterkit@${word(hostname())}:`;
  const kin = snapshots ? undefined : host;
  if (output === STANDARD_OUTPUT) {
    // Nothing tells two collectors on standard output apart, and readers must never share a row.
    const manager = `${host}${word(rules?.name ?? 'reader')}`;
    return { manager, reader: `${manager}:${process.pid}`, kin };
  }
  const place = createHash('sha256').update(resolve(output)).digest('hex').slice(0, 6);
  const manager = `${host}${word(basename(output))}:${place}`;
  return { manager, reader: manager, kin };
}

function attributeNamed(text: string, setting: string): FlowAttributeName {
  const name = formatAttributes.find(text);
  if (name) return name;
  const fix = didYouMean(text, formatAttributes.spellings, 'list names such as sourcePeerAddress and toOctets');
  throw new UserError(`"${text}" in ${setting} is not a flow attribute: ${fix}`);
}

function refuseContradictions(settings: Settings, nameOf: NameOf): void {
  const { rules, name, owner, readerTimeout, interval = USUAL.interval } = settings;
  for (const key of ['standby', 'snapshots', 'highWaterMark'] as const) {
    if (rules === undefined && settings[key]) {
      throw new UserError(`${nameOf(key)} is for a collector that runs a task: give ${nameOf('rules')} too`);
    }
  }
  if (name !== undefined && !METER_NAME.test(name)) {
    throw new UserError(`${nameOf('name')} must be one word of up to 100 letters, digits and . _ - : / @`);
  }
  if (owner !== undefined && (owner === '' || Buffer.byteLength(owner) > LONGEST_OWNER)) {
    throw new UserError(`${nameOf('owner')} must have from 1 to ${LONGEST_OWNER} octets`);
  }
  const { trace, output = STANDARD_OUTPUT } = settings;
  if (trace !== undefined && (trace === STANDARD_OUTPUT || resolve(trace) === resolve(output))) {
    throw new UserError(`${nameOf('trace')} needs a file of its own`);
  }
  const least = Math.ceil(LEAST_INTERVALS_IN_TIMEOUT * interval);
  if (readerTimeout && readerTimeout < least) {
    throw new UserError(
      `the meter would drop this reader between collections: make ${nameOf('readerTimeout')} at least ${least}, ` +
        `or ${nameOf('interval')} shorter`,
    );
  }
}

/** @param nameOf What to call a setting in a message. */
export async function jobOf(snmp: SnmpOptions, settings: Settings, nameOf: NameOf): Promise<Job> {
  refuseContradictions(settings, nameOf);
  const { interval = USUAL.interval, output = STANDARD_OUTPUT } = settings;
  const rules = settings.rules === undefined ? undefined : await loadRules(settings.rules);
  if (rules && settings.trace !== undefined && !settings.ruleSets) refuseUntraced(rules.rules, nameOf('trace'));
  return {
    ...settings,
    alerts: settings.alerts?.map((text) => parseMark(text, nameOf('alerts'))),
    snmp,
    name: settings.name ?? formatEndpoint(snmp.endpoint),
    rules,
    standby: settings.standby === undefined ? undefined : await loadRules(settings.standby),
    attributes: settings.attributes?.map((text) => attributeNamed(text, nameOf('attributes'))),
    anonymise: settings.anonymise === undefined ? undefined : readAnonymiser(settings.anonymise),
    interval,
    keepalive: settings.keepalive ?? USUAL.keepalive,
    output,
    format: settings.format ?? FORMAT_OF_EXTENSION.get(extname(output).toLowerCase()) ?? 'flows',
    owners: ownersOf(settings, output, rules),
    readerTimeout:
      settings.readerTimeout ?? Math.max(USUAL.readerTimeout, Math.ceil(LEAST_INTERVALS_IN_TIMEOUT * interval)),
    highWaterMark: settings.highWaterMark ?? USUAL.highWaterMark,
  };
}
