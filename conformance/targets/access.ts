// A target file's `snmp` object, as the credentials that the kit uses.
import { type Credentials, type CredentialSettings, credentialsOf } from '../../manager/snmp/credentials';
import type { Endpoint } from '../../text/endpoint';
import { revealSecret, type Secret } from '../../text/secret';
import type { Principal, Reach, View } from './target';

/** The schema lets the three lists of a view come only together. */
export type PrincipalSettings = CredentialSettings & Pick<Principal, 'access'> & Partial<View>;

export interface SnmpSettings extends CredentialSettings {
  readonly version?: '2c' | '3';
  readonly readCommunity?: Secret;
  readonly others?: readonly PrincipalSettings[];
}

/** How to reach the meter, once its address is known. */
export type Access = (endpoint: Endpoint) => Reach;

function credentialsAt(path: string, settings: CredentialSettings, folder: string): Credentials {
  const warn = (text: string) => console.error(`meterkit: warning: ${text}`);
  return credentialsOf(settings, { folder, nameOf: (key) => `"${path}.${key}"`, warn });
}

function principalAt(path: string, settings: PrincipalSettings, folder: string): Principal {
  const { access, ruleSets, tasks = [], readers = [] } = settings;
  const credentials = credentialsAt(path, settings, folder);
  return { credentials, access, ...(ruleSets && { view: { ruleSets, tasks, readers } }) };
}

/** @param folder What the path of a secret's file is relative to. */
export function accessOf(settings: SnmpSettings, folder: string): Access {
  const credentials = credentialsAt('snmp', settings, folder);
  const readCommunity =
    settings.readCommunity === undefined
      ? undefined
      : revealSecret(settings.readCommunity, '"snmp.readCommunity"', folder);
  const others = settings.others?.map((other, i) => principalAt(`snmp.others[${i}]`, other, folder));
  return (endpoint) => ({ snmp: { endpoint, credentials }, readCommunity, others });
}
