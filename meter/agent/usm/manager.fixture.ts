// The manager's end of SNMPv3, with every field of a message open to the test.
import { BerReader } from '../../../mib/ber-reader';
import { BerWriter } from '../../../mib/ber-writer';
import { bench, readPdu, writePdu } from '../../bench.fixture';
import { SnmpEngine } from './engine';
import { decrypt, digestOf, encrypt, localizedKey } from './keys';
import { decodeMessage, decodeSecurity, digestField, Level } from './message';

export const identity = { id: Buffer.from('800000000501', 'hex'), boots: 5 };
const NOTHING = Buffer.alloc(0);
const user = { name: 'ops', auth: 'sha256', authKey: 'signing key', privKey: 'hiding key' } as const;
const [authKey, privKey] = [user.authKey, user.privKey].map((key) => localizedKey(user.auth, key, identity.id));

export const REPORTABLE = 4;

export function v3Bench({ boots = identity.boots, ...setup } = {}) {
  const users = [{ ...user, scope: { access: 'read-write' } }];
  return bench({ engine: (uptime) => new SnmpEngine({ ...identity, boots }, users, uptime), ...setup });
}

export function scopedPduOf(type: number, bindings, { engineId = identity.id, bulk = undefined } = {}) {
  const writer = new BerWriter();
  const scoped = writer.open();
  writer.octets(engineId);
  writer.octets(NOTHING);
  writePdu(writer, type, bindings, bulk);
  writer.close(scoped);
  return writer.written;
}

/** Right in all but what `fields` says. */
export function v3MessageOf(scopedPdu: Uint8Array, fields = {}) {
  const { flags = Level.AuthPriv | REPORTABLE, maxSize = 65507, model = 3, name = user.name } = fields;
  const { engineId = identity.id, boots = identity.boots, time = 0, salt = Buffer.alloc(8, 1) } = fields;
  const writer = new BerWriter();
  const within = (tag, write) => {
    const start = writer.open(tag);
    write();
    writer.close(start);
  };
  within(0x30, () => {
    writer.integer(3);
    within(0x30, () => [99, maxSize, Uint8Array.of(flags), model].forEach(writeField));
    const security = [engineId, boots, time, Buffer.from(name), Buffer.alloc(flags & Level.Auth ? 24 : 0), salt];
    within(0x04, () => within(0x30, () => security.forEach(writeField)));
    if (flags & Level.Invalid) writer.octets(encrypt(privKey, { boots, time, salt }, scopedPdu));
    else writer.raw(scopedPdu);
  });
  function writeField(value) {
    writer.value(typeof value === 'number' ? 0x02 : 0x04, value);
  }
  const datagram = Buffer.from(writer.written);
  if (flags & Level.Auth) digestField(datagram).set(digestOf(user.auth, authKey, datagram));
  return datagram;
}

export function v3ResponseIn(datagram: Uint8Array) {
  const reader = new BerReader(datagram).enter();
  reader.integer();
  const { level, data, securityParameters } = decodeMessage(reader);
  const security = decodeSecurity(securityParameters);
  const scoped = new BerReader(level === Level.AuthPriv ? decrypt(privKey, security, data) : data).enter();
  scoped.contents();
  scoped.contents();
  return { level, ...security, ...readPdu(scoped) };
}
