// The meter's configuration file.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseEndpoint } from '../text/endpoint';
import { readJsonFile } from '../text/json';
import { revealSecret, type Secret } from '../text/secret';
import { UserError } from '../text/user-error';
import type { Receiver } from './agent/notifier';
import type { Scope } from './agent/scope';
import type { User } from './agent/usm/engine';
import type { AuthProtocol } from './agent/usm/keys';
import schema from './config.schema.json';
import type { RouterSettings } from './records/setup';
import type { MeterOptions } from './start';

type Grant = Partial<Scope>;

interface UserEntry extends Grant {
  readonly name: string;
  readonly auth: AuthProtocol | 'sha';
  readonly authKey: Secret;
  readonly privKey?: Secret;
}

interface ConfigFile
  extends
    RouterSettings,
    Pick<MeterOptions, 'maxFlows' | 'maxMessage' | 'octets' | 'timeFilter' | 'runAs' | 'stateFile'> {
  readonly listen?: string;
  readonly interfaces?: string[];
  readonly read?: string[];
  readonly rules?: string[];
  readonly communities?: (Grant & { readonly name: Secret })[];
  readonly users?: UserEntry[];
  readonly notify?: { readonly address: string; readonly community?: Secret; readonly user?: string }[];
}

/** Rule sets are only named here: the meter knows no rule language. */
export type Config = Omit<MeterOptions, 'listen' | 'ruleSets'> & Pick<ConfigFile, 'listen' | 'rules'> & RouterSettings;

/** RFC 3414 section 11.2 */
const SHORTEST_PASS_PHRASE = 8;
const MAX_USER_NAME = 32;
const TRAP_PORT = 162;

const scopeOf = ({ access = 'read-only', ruleSets, tasks, readers }: Grant): Scope => ({
  access,
  ruleSets,
  tasks,
  readers,
});

/** Paths in the file are relative to its folder. */
export function readConfig(path: string, warn: (message: string) => void): Config {
  const file = readJsonFile<ConfigFile>(path, schema);
  const folder = dirname(path);
  const beside = (name: string) => (name === '-' ? name : resolve(folder, name));
  const refuse = (key: string, problem: string): never => {
    throw new UserError(`${path}: "${key}" ${problem}`);
  };
  const reveal = (secret: Secret, key: string) => revealSecret(secret, `${path}: "${key}"`, folder);
  const passPhrase = (secret: Secret, key: string) => {
    const phrase = reveal(secret, key);
    return phrase.length >= SHORTEST_PASS_PHRASE
      ? phrase
      : refuse(key, `needs at least ${SHORTEST_PASS_PHRASE} characters`);
  };

  const users = (file.users ?? []).map((entry, i, all): User => {
    const { name, auth, authKey, privKey } = entry;
    if (all.findIndex((other) => other.name === name) < i) refuse(`users[${i}].name`, 'is that of an earlier user');
    if (Buffer.byteLength(name) > MAX_USER_NAME) refuse(`users[${i}].name`, `is over ${MAX_USER_NAME} octets long`);
    if (auth === 'md5') warn(`user ${name} authenticates with MD5, which is weak: use sha256 if the manager has it`);
    return {
      name,
      auth: auth === 'sha' ? 'sha1' : auth,
      authKey: passPhrase(authKey, `users[${i}].authKey`),
      privKey: privKey === undefined ? undefined : passPhrase(privKey, `users[${i}].privKey`),
      scope: scopeOf(entry),
    };
  });

  const communities = (file.communities ?? []).map((entry, i) => ({
    name: reveal(entry.name, `communities[${i}].name`),
    scope: scopeOf(entry),
  }));
  const repeated = communities.findIndex(({ name }, i) => communities.findIndex((other) => other.name === name) < i);
  if (repeated >= 0) refuse(`communities[${repeated}].name`, 'is that of an earlier community');

  const receivers = (file.notify ?? []).map(({ address, community, user }, i): Receiver => {
    const to = { address: parseEndpoint(address, TRAP_PORT) };
    if (to.address.port === 0) refuse(`notify[${i}].address`, 'needs a port other than 0');
    if (user === undefined) return { ...to, community: reveal(community!, `notify[${i}].community`) };
    return users.some(({ name }) => name === user)
      ? { ...to, user }
      : refuse(`notify[${i}].user`, 'is not among "users"');
  });

  const { interfaces = [], read = [] } = file;
  return {
    ...file,
    ...{ users, communities, receivers },
    routes: file.routes && beside(file.routes),
    anonymise: file.anonymise && beside(file.anonymise),
    export: file.export && (/:(\/\/|\d+$)/.test(file.export) ? file.export : beside(file.export)),
    sources: [...interfaces.map((name) => ({ interface: name })), ...read.map((name) => ({ read: beside(name) }))],
    // A bare word that is no file may be a built-in rule set.
    rules: file.rules?.map((name) => (/^[\w-]+$/.test(name) && !existsSync(beside(name)) ? name : beside(name))),
    stateFile: file.stateFile && beside(file.stateFile),
  };
}
