// How status, collect, top and view are told to reach a meter.
import { type Command, Option } from 'commander';
import type { SnmpOptions } from '../manager/snmp/channel';
import type { SnmpClient } from '../manager/snmp/client';
import { type AuthProtocol, authProtocols, type Credentials, credentialsOf } from '../manager/snmp/credentials';
import type { Secret } from '../text/secret';
import { log, seconds } from './options';

export interface SnmpFlags {
  community?: string;
  snmpVersion?: Credentials['version'];
  user?: string;
  auth?: AuthProtocol;
  authKey?: string;
  authKeyFile?: string;
  priv?: 'aes';
  privKey?: string;
  privKeyFile?: string;
  timeout?: number;
}

/** Whether a command only reads the meter, or writes too. It decides the usual community. */
export type Access = 'read' | 'write';

const USUAL_COMMUNITY = { read: 'public', write: 'private' };
const ENVIRONMENT = { community: 'METERKIT_COMMUNITY', authKey: 'METERKIT_AUTH_KEY', privKey: 'METERKIT_PRIV_KEY' };
const FLAGS = {
  version: '--snmp-version',
  community: '--community',
  user: '--user',
  auth: '--auth',
  authKey: '--auth-key',
  priv: '--priv',
  privKey: '--priv-key',
};
const LONGEST_TIMEOUT_SECONDS = 600;

export const METER_ARGUMENT = 'HOST[:PORT]; the port is 1161 on loopback, and else 161';

/** Adds the flags. The command declares its own argument, described by METER_ARGUMENT. */
export function addSnmpOptions(command: Command, access: Access = 'read'): Command {
  return command
    .option(
      '--community <name>',
      `the SNMP community (default: $${ENVIRONMENT.community}, or ${USUAL_COMMUNITY[access]})`,
    )
    .addOption(
      new Option('--snmp-version <version>', 'the version of SNMP (default: 2c, or 3 with --user)').choices([
        '1',
        '2c',
        '3',
      ]),
    )
    .option('--user <name>', 'the SNMPv3 user')
    .addOption(new Option('--auth <protocol>', "the user's authentication (default: sha256)").choices(authProtocols))
    .option('--auth-key <phrase>', `its pass phrase, which ps then shows (default: $${ENVIRONMENT.authKey})`)
    .addOption(new Option('--auth-key-file <file>', 'a file that holds that pass phrase').conflicts('authKey'))
    .addOption(
      new Option('--priv <protocol>', "the user's privacy (default: aes, if it has a pass phrase)").choices(['aes']),
    )
    .option('--priv-key <phrase>', `its pass phrase, which ps then shows (default: $${ENVIRONMENT.privKey})`)
    .addOption(new Option('--priv-key-file <file>', 'a file that holds that pass phrase').conflicts('privKey'))
    .option(
      '--timeout <seconds>',
      'how long to repeat a request that gets no answer (default: 8)',
      seconds(0.1, LONGEST_TIMEOUT_SECONDS),
    );
}

/** The environment fills in only what the chosen version of SNMP uses, so one shell can serve meters of both kinds. */
function credentialsIn(flags: SnmpFlags, access: Access): Credentials {
  const { snmpVersion: version, user, auth, priv } = flags;
  const isV3 = version === '3' || user !== undefined;
  const inherited = (name: keyof typeof ENVIRONMENT) => process.env[ENVIRONMENT[name]] || undefined;
  const passPhrase = (name: 'authKey' | 'privKey'): Secret | undefined => {
    const file = flags[`${name}File`];
    return file === undefined ? (flags[name] ?? (isV3 ? inherited(name) : undefined)) : { file };
  };
  const community = flags.community ?? (isV3 ? undefined : (inherited('community') ?? USUAL_COMMUNITY[access]));
  return credentialsOf(
    { version, community, user, auth, priv, authKey: passPhrase('authKey'), privKey: passPhrase('privKey') },
    { folder: '.', nameOf: (setting) => FLAGS[setting], warn: (text) => log(`warning: ${text}`) },
  );
}

export async function snmpOptionsOf(address: string, flags: SnmpFlags, access: Access = 'read'): Promise<SnmpOptions> {
  const { meterEndpoint } = await import('../manager/meter-address');
  return {
    endpoint: meterEndpoint(address),
    credentials: credentialsIn(flags, access),
    patienceMs: flags.timeout && 1000 * flags.timeout,
  };
}

/** The caller closes it. */
export async function connectTo(address: string, flags: SnmpFlags, access: Access = 'read'): Promise<SnmpClient> {
  const { SnmpClient } = await import('../manager/snmp/client');
  return SnmpClient.connect(await snmpOptionsOf(address, flags, access));
}
