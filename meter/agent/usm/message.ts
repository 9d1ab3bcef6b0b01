// The SNMPv3 message (RFC 3412 section 6), with USM's security parameters (RFC 3414 section 2.4).
import { BerReader, MalformedError } from '../../../mib/ber-reader';
import { BerWriter } from '../../../mib/ber-writer';
import { MAX_INTEGER32, TypeTag } from '../../../mib/smi';
import { Version } from '../pdu';

export const USM = 3;

/** The two low bits of msgFlags. Privacy without authentication is no level. */
export const enum Level {
  NoAuth = 0,
  Auth = 1,
  Invalid = 2,
  AuthPriv = 3,
}

const LEVEL_BITS = 3;
const REPORTABLE = 4;
const LEAST_MESSAGE = 484;
const MAX_USER_NAME = 32;

export interface Header {
  readonly id: number;
  /** The longest message that its sender can take. */
  readonly maxSize: number;
  readonly level: Level;
}

export interface Security {
  readonly engineId: Uint8Array;
  readonly boots: number;
  readonly time: number;
  readonly user: Uint8Array;
  /** In a decoded message, a view of the datagram's own octets. */
  readonly digest: Uint8Array;
  readonly salt: Uint8Array;
}

export interface Message extends Header {
  readonly reportable: boolean;
  readonly securityModel: number;
  readonly securityParameters: Uint8Array;
  /** An encoded ScopedPDU, or the octets of an encrypted one. */
  readonly data: Uint8Array;
}

/** @param message Its elements after the version. */
export function decodeMessage(message: BerReader): Message {
  const header = message.enter();
  const id = header.integerWithin(0, MAX_INTEGER32);
  const maxSize = header.integerWithin(LEAST_MESSAGE, MAX_INTEGER32);
  const flags = header.contents();
  if (flags.length !== 1) throw new MalformedError('msgFlags is not one octet');
  const securityModel = header.integerWithin(1, MAX_INTEGER32);
  header.expectEnd();
  const securityParameters = message.contents();
  const { tag, position } = message;
  const contents = message.contents(tag);
  message.expectEnd();
  const data = tag === TypeTag.OctetString ? contents : message.octets.subarray(position, message.position);
  const reportable = (flags[0] & REPORTABLE) !== 0;
  return { id, maxSize, level: flags[0] & LEVEL_BITS, reportable, securityModel, securityParameters, data };
}

export function decodeSecurity(parameters: Uint8Array): Security {
  const fields = new BerReader(parameters).enter();
  const engineId = fields.contents();
  const boots = fields.integerWithin(0, MAX_INTEGER32);
  const time = fields.integerWithin(0, MAX_INTEGER32);
  const [user, digest, salt] = [fields.contents(), fields.contents(), fields.contents()];
  fields.expectEnd();
  if (user.length > MAX_USER_NAME) throw new MalformedError('the user name is too long');
  return { engineId, boots, time, user, digest, salt };
}

/** Nothing that an agent sends is reportable. */
export function encodeMessage({ id, maxSize, level }: Header, security: Security, data: Uint8Array): Uint8Array {
  const writer = new BerWriter();
  const message = writer.open();
  writer.integer(Version.V3);
  const header = writer.open();
  writer.integer(id);
  writer.integer(maxSize);
  writer.octets(Uint8Array.of(level));
  writer.integer(USM);
  writer.close(header);

  const parameters = writer.open(TypeTag.OctetString);
  const fields = writer.open();
  writer.octets(security.engineId);
  writer.integer(security.boots);
  writer.integer(security.time);
  for (const octets of [security.user, security.digest, security.salt]) writer.octets(octets);
  writer.close(fields);
  writer.close(parameters);

  if (level === Level.AuthPriv) writer.octets(data);
  else writer.raw(data);
  writer.close(message);
  return writer.written;
}

/** The place of the digest in an encoded message, to be written through. */
export function digestField(datagram: Uint8Array): Uint8Array {
  const message = new BerReader(datagram).enter();
  message.integer();
  return decodeSecurity(decodeMessage(message).securityParameters).digest;
}
