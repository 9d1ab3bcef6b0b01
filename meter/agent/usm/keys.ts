// The User-based Security Model's cryptography: RFC 3414, with SHA-2 from RFC 7860 and AES from RFC 3826.
import { createCipheriv, createDecipheriv, createHash, createHmac } from 'node:crypto';

/** Each hash, under its name in node:crypto, with the octets of its HMAC that a message carries. */
export const DIGEST_LENGTHS = { md5: 12, sha1: 12, sha224: 16, sha256: 24, sha384: 32, sha512: 48 } as const;
export type AuthProtocol = keyof typeof DIGEST_LENGTHS;

const STRETCHED_LENGTH = 1024 * 1024;
const AES_KEY_LENGTH = 16;
export const SALT_LENGTH = 8;

/** A pass phrase as the key for one engine (RFC 3414 sections 2.6 and A.2). */
export function localizedKey(protocol: AuthProtocol, passPhrase: string, engineId: Uint8Array): Buffer {
  const master = createHash(protocol).update(Buffer.alloc(STRETCHED_LENGTH, passPhrase)).digest();
  return createHash(protocol).update(master).update(engineId).update(master).digest();
}

/** @param message With zeros where the digest goes. */
export function digestOf(protocol: AuthProtocol, key: Uint8Array, message: Uint8Array): Buffer {
  return createHmac(protocol, key).update(message).digest().subarray(0, DIGEST_LENGTHS[protocol]);
}

export interface Nonce {
  readonly boots: number;
  readonly time: number;
  readonly salt: Uint8Array;
}

/** RFC 3826 section 3.1.2.1 */
function initializationVector({ boots, time, salt }: Nonce): Buffer {
  const vector = Buffer.alloc(16);
  vector.writeUInt32BE(boots, 0);
  vector.writeUInt32BE(time, 4);
  vector.set(salt, 8);
  return vector;
}

// CFB is a stream mode: there is no padding, and nothing is left for `final`.

export function encrypt(key: Uint8Array, nonce: Nonce, plain: Uint8Array): Buffer {
  return createCipheriv('aes-128-cfb', key.subarray(0, AES_KEY_LENGTH), initializationVector(nonce)).update(plain);
}

export function decrypt(key: Uint8Array, nonce: Nonce, hidden: Uint8Array): Buffer {
  return createDecipheriv('aes-128-cfb', key.subarray(0, AES_KEY_LENGTH), initializationVector(nonce)).update(hidden);
}
