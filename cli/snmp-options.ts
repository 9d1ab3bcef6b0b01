// How status, collect, top and view are told to reach a meter.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { SnmpOptions } from '../manager/snmp/channel';
import type { SnmpClient } from '../manager/snmp/client';

export interface SnmpFlags {
  community?: string;
  snmpVersion?: '1' | '2c';
  timeout?: number;
}

/** Whether a command only reads the meter, or writes too. It decides the usual community. */
export type Access = 'read' | 'write';

const USUAL_COMMUNITY = { read: 'public', write: 'private' };
const LONGEST_TIMEOUT_SECONDS = 600;

export const METER_ARGUMENT = 'HOST[:PORT]; the port is 1161 on loopback, and else 161';

function seconds(text: string): number {
  const value = Number(text);
  if (value >= 0.1 && value <= LONGEST_TIMEOUT_SECONDS) return value;
  throw new InvalidArgumentError(`Give a number of seconds from 0.1 to ${LONGEST_TIMEOUT_SECONDS}.`);
}

/** Adds the flags. The command declares its own argument, described by METER_ARGUMENT. */
export function addSnmpOptions(command: Command, access: Access = 'read'): Command {
  return command
    .addOption(
      new Option('--community <name>', `the SNMP community (default: ${USUAL_COMMUNITY[access]})`).env(
        'METERKIT_COMMUNITY',
      ),
    )
    .addOption(new Option('--snmp-version <version>', 'the version of SNMP (default: 2c)').choices(['1', '2c']))
    .option('--timeout <seconds>', 'how long to repeat a request that gets no answer (default: 8)', seconds);
}

export async function snmpOptionsOf(address: string, flags: SnmpFlags, access: Access = 'read'): Promise<SnmpOptions> {
  const { meterEndpoint } = await import('../manager/meter-address');
  return {
    endpoint: meterEndpoint(address),
    credentials: { version: flags.snmpVersion ?? '2c', community: flags.community ?? USUAL_COMMUNITY[access] },
    patienceMs: flags.timeout && 1000 * flags.timeout,
  };
}

/** The caller closes it. */
export async function connectTo(address: string, flags: SnmpFlags, access: Access = 'read'): Promise<SnmpClient> {
  const { SnmpClient } = await import('../manager/snmp/client');
  return SnmpClient.connect(await snmpOptionsOf(address, flags, access));
}
