// A user's keys for one engine: HMAC (RFC 3414 sections 6 and 7, RFC 7860) and AES-128 (RFC 3826).
import { createCipheriv, createDecipheriv, createHash, createHmac } from 'node:crypto';
import type { AuthProtocol, UserCredentials } from '../credentials';

/** How much of the HMAC a message carries. */
export const DIGEST_OCTETS: Record<AuthProtocol, number> = {
  md5: 12,
  sha: 12,
  sha1: 12,
  sha224: 16,
  sha256: 24,
  sha384: 32,
  sha512: 48,
};

export const SALT_OCTETS = 8;
const STRETCHED_OCTETS = 1024 * 1024;
const AES_KEY_OCTETS = 16;

const hashOf = (auth: AuthProtocol) => (auth === 'sha' ? 'sha1' : auth);

/** RFC 3414 appendix A.2. */
export function localizedKey(auth: AuthProtocol, passPhrase: string, engineId: Uint8Array): Buffer {
  const key = createHash(hashOf(auth)).update(Buffer.alloc(STRETCHED_OCTETS, passPhrase)).digest();
  return createHash(hashOf(auth)).update(key).update(engineId).update(key).digest();
}

/** The parts of a message that make its initialization vector. */
export interface Moment {
  readonly boots: number;
  readonly time: number;
  readonly salt: Uint8Array;
}

function vectorOf({ boots, time, salt }: Moment): Buffer {
  const clock = Buffer.alloc(8);
  clock.writeUInt32BE(boots, 0);
  clock.writeUInt32BE(time, 4);
  return Buffer.concat([clock, salt], clock.length + SALT_OCTETS);
}

export class Keys {
  // Private to the language, so that no dump of an object shows them.
  readonly #hash: string;
  readonly #auth: Buffer;
  readonly #priv?: Buffer;

  constructor(
    { auth, authKey, privKey }: UserCredentials,
    engineId: Uint8Array,
    readonly digestOctets = DIGEST_OCTETS[auth],
  ) {
    this.#hash = hashOf(auth);
    this.#auth = localizedKey(auth, authKey, engineId);
    if (privKey !== undefined) this.#priv = localizedKey(auth, privKey, engineId).subarray(0, AES_KEY_OCTETS);
  }

  get canEncrypt(): boolean {
    return this.#priv !== undefined;
  }

  /** Of a whole message, as if the digest that it holds at `digestAt` were zeros. */
  digest(message: Uint8Array, digestAt: number): Buffer {
    return createHmac(this.#hash, this.#auth)
      .update(message.subarray(0, digestAt))
      .update(new Uint8Array(this.digestOctets))
      .update(message.subarray(digestAt + this.digestOctets))
      .digest()
      .subarray(0, this.digestOctets);
  }

  // CFB is a stream: `update` gives all of the result.
  encrypt(plain: Uint8Array, moment: Moment): Buffer {
    return createCipheriv('aes-128-cfb', this.#priv as Buffer, vectorOf(moment)).update(plain);
  }

  decrypt(encrypted: Uint8Array, moment: Moment): Buffer {
    return createDecipheriv('aes-128-cfb', this.#priv as Buffer, vectorOf(moment)).update(encrypted);
  }
}
