// A target file's `snmp` object, as the credentials that the kit uses.
import type { Credentials } from '../../manager/snmp/channel';
import type { Endpoint } from '../../text/endpoint';
import { revealSecret, type Secret } from '../../text/secret';
import type { RunningMeter } from './target';

export interface SnmpSettings {
  readonly version: '2c';
  readonly community: Secret;
  readonly readCommunity?: Secret;
}

/** How to reach the meter, once its address is known. */
export type Access = (endpoint: Endpoint) => Pick<RunningMeter, 'snmp' | 'readCommunity'>;

/** @param folder What the path of a secret's file is relative to. */
export function accessOf(settings: SnmpSettings, folder: string): Access {
  const reveal = (secret: Secret, key: string) => revealSecret(secret, `"snmp.${key}"`, folder);
  const credentials: Credentials = { version: settings.version, community: reveal(settings.community, 'community') };
  const readCommunity =
    settings.readCommunity === undefined ? undefined : reveal(settings.readCommunity, 'readCommunity');
  return (endpoint) => ({ snmp: { endpoint, credentials }, readCommunity });
}
