// The authoritative SNMP engine: its identity and clock, its users' keys, and the securing of messages.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { type EngineCounter, engineCounters } from '../../../mib/engine-mib';
import { MAX_INTEGER32 } from '../../../mib/smi';
import { TICKS_PER_SECOND } from '../../control/state';
import type { Scope } from '../scope';
import { type AuthProtocol, DIGEST_LENGTHS, digestOf, encrypt, localizedKey, SALT_LENGTH } from './keys';
import { digestField, encodeMessage, type Header, Level, type Security } from './message';

export interface EngineIdentity {
  readonly id: Uint8Array;
  /** How often an engine of this id has started, this time included. */
  readonly boots: number;
}

/** A user must send at the highest level that it has keys for. */
export interface User {
  readonly name: string;
  readonly auth: AuthProtocol;
  readonly authKey: string;
  /** For AES-128. */
  readonly privKey?: string;
  readonly scope: Scope;
}

export interface KeyedUser {
  readonly name: Buffer;
  readonly level: Level;
  readonly auth: AuthProtocol;
  readonly authKey: Uint8Array;
  readonly privKey?: Uint8Array;
  readonly scope: Scope;
}

/** In seconds (RFC 3414 section 2.2.3). */
const TIME_WINDOW = 150;
const NOTHING = new Uint8Array(0);

export class SnmpEngine {
  readonly counters = Object.fromEntries(Object.keys(engineCounters).map((name) => [name, 0])) as Record<
    EngineCounter,
    number
  >;
  private readonly users: readonly KeyedUser[];
  /** It starts anywhere and then counts, so that no vector is used twice (RFC 3826 section 3.1.2.1). */
  private readonly salt = randomBytes(SALT_LENGTH);

  constructor(
    readonly identity: EngineIdentity,
    users: readonly User[],
    private readonly uptime: () => number,
  ) {
    this.users = users.map(({ name, auth, authKey, privKey, scope }) => ({
      name: Buffer.from(name),
      level: privKey === undefined ? Level.Auth : Level.AuthPriv,
      auth,
      authKey: localizedKey(auth, authKey, identity.id),
      privKey: privKey === undefined ? undefined : localizedKey(auth, privKey, identity.id),
      scope,
    }));
  }

  get time(): number {
    return Math.floor(this.uptime() / TICKS_PER_SECOND);
  }

  isOurs(engineId: Uint8Array): boolean {
    return Buffer.compare(engineId, this.identity.id) === 0;
  }

  userNamed(name: Uint8Array): KeyedUser | undefined {
    return this.users.find((user) => user.name.equals(name));
  }

  isAuthentic(datagram: Uint8Array, { digest }: Security, { auth, authKey }: KeyedUser): boolean {
    if (digest.length !== DIGEST_LENGTHS[auth]) return false;
    const blanked = Uint8Array.from(datagram);
    digestField(blanked).fill(0);
    return timingSafeEqual(digest, digestOf(auth, authKey, blanked));
  }

  isTimely({ boots, time }: Security): boolean {
    return boots === this.identity.boots && boots !== MAX_INTEGER32 && Math.abs(time - this.time) <= TIME_WINDOW;
  }

  private nextSalt(): Uint8Array {
    this.salt.writeBigUInt64BE(BigInt.asUintN(64, this.salt.readBigUInt64BE() + 1n));
    return this.salt;
  }

  /** A message that is neither signed nor encrypted, to a sender that may be no user of ours. */
  unsecured(header: Omit<Header, 'level'>, user: Uint8Array, scopedPdu: Uint8Array): Uint8Array {
    const { id: engineId, boots } = this.identity;
    const security = { engineId, boots, time: this.time, user, digest: NOTHING, salt: NOTHING };
    return encodeMessage({ ...header, level: Level.NoAuth }, security, scopedPdu);
  }

  /** A signed message, encrypted too if the header says so. */
  secured(header: Header, { name, auth, authKey, privKey }: KeyedUser, scopedPdu: Uint8Array): Uint8Array {
    const { id: engineId, boots } = this.identity;
    const hides = header.level === Level.AuthPriv;
    const digest = new Uint8Array(DIGEST_LENGTHS[auth]);
    const security = { engineId, boots, time: this.time, user: name, digest, salt: hides ? this.nextSalt() : NOTHING };
    const datagram = encodeMessage(header, security, hides ? encrypt(privKey!, security, scopedPdu) : scopedPdu);
    digestField(datagram).set(digestOf(auth, authKey, datagram));
    return datagram;
  }
}
