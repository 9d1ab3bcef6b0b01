// Who a client is to an agent: a community, or an SNMPv3 user. And how files and flags say so.
import { revealSecret, type Secret } from '../../text/secret';
import { UserError } from '../../text/user-error';

/** `sha` is what Net-SNMP calls SHA-1. */
export const authProtocols = ['md5', 'sha', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'] as const;
export type AuthProtocol = (typeof authProtocols)[number];

export interface CommunityCredentials {
  readonly version: '1' | '2c';
  readonly community: string;
}

export interface UserCredentials {
  readonly version: '3';
  readonly user: string;
  readonly auth: AuthProtocol;
  /** A pass phrase, as is `privKey`. */
  readonly authKey: string;
  /** With it, messages are encrypted with AES-128. */
  readonly privKey?: string;
}

export type Credentials = CommunityCredentials | UserCredentials;

/** As a file gives them, or flags. The version may be left to follow from the rest. */
export interface CredentialSettings {
  readonly version?: Credentials['version'];
  readonly community?: Secret;
  readonly user?: string;
  readonly auth?: AuthProtocol;
  readonly authKey?: Secret;
  readonly priv?: 'aes';
  readonly privKey?: Secret;
}

export interface CredentialSource {
  /** What the path of a secret's file is relative to. */
  readonly folder: string;
  /** What to call a setting in a message, such as `--auth-key` or `"snmp.authKey"`. */
  readonly nameOf: (setting: keyof CredentialSettings) => string;
  readonly warn: (text: string) => void;
}

const USUAL_AUTH = 'sha256';
/** RFC 3414 sections 2.4 and 11.2. */
const LONGEST_USER_NAME = 32;
const SHORTEST_PASS_PHRASE = 8;

export function credentialsOf(settings: CredentialSettings, source: CredentialSource): Credentials {
  const { nameOf } = source;
  const { version = settings.user === undefined ? '2c' : '3', community } = settings;
  if (version === '3') return userOf(settings, source);
  const stray = (['user', 'auth', 'authKey', 'priv', 'privKey'] as const).find((key) => settings[key] !== undefined);
  if (stray) {
    const fix = stray === 'user' ? `make ${nameOf('version')} 3` : `give ${nameOf('user')} too`;
    throw new UserError(`${nameOf(stray)} is for SNMPv3: ${fix}`);
  }
  if (community === undefined) throw new UserError(`give ${nameOf('community')}, or ${nameOf('user')} for SNMPv3`);
  return { version, community: revealSecret(community, nameOf('community'), source.folder) };
}

function userOf(settings: CredentialSettings, { folder, nameOf, warn }: CredentialSource): UserCredentials {
  const { user, auth = USUAL_AUTH } = settings;
  const passPhrase = (key: 'authKey' | 'privKey') => {
    const secret = settings[key];
    if (secret === undefined) throw new UserError(`the SNMPv3 user needs a pass phrase: give ${nameOf(key)}`);
    const phrase = revealSecret(secret, nameOf(key), folder);
    if (Buffer.byteLength(phrase) >= SHORTEST_PASS_PHRASE) return phrase;
    throw new UserError(`${nameOf(key)} is too short: a pass phrase has at least ${SHORTEST_PASS_PHRASE} characters`);
  };
  if (!user) throw new UserError(`SNMPv3 needs a user: give ${nameOf('user')}`);
  if (settings.community !== undefined)
    throw new UserError(`give ${nameOf('user')} or ${nameOf('community')}, not both`);
  if (Buffer.byteLength(user) > LONGEST_USER_NAME) {
    throw new UserError(`${nameOf('user')} is too long: a user name has at most ${LONGEST_USER_NAME} octets`);
  }
  if (auth === 'md5') warn(`${nameOf('auth')} is md5, which is weak: use ${USUAL_AUTH} if the meter has it`);
  const isPrivate = settings.priv !== undefined || settings.privKey !== undefined;
  return {
    version: '3',
    user,
    auth,
    authKey: passPhrase('authKey'),
    ...(isPrivate && { privKey: passPhrase('privKey') }),
  };
}

/** What must never be written to a log or a report. */
export function secretsOf(credentials: Credentials): string[] {
  if (credentials.version !== '3') return [credentials.community];
  return [credentials.authKey, credentials.privKey].filter((secret) => secret !== undefined);
}
