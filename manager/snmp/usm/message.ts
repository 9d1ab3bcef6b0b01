// An SNMPv3 message (RFC 3412 section 6) with the user-based security model's parameters (RFC 3414 section 2.4).
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { BerReader, MalformedError, SEQUENCE } from '../../../mib/ber-reader';
import { BerWriter } from '../../../mib/ber-writer';
import { MAX_INTEGER32, TypeTag } from '../../../mib/smi';
import { type Keys, SALT_OCTETS } from './keys';

export const Flag = { auth: 1, priv: 2, reportable: 4 } as const;

const VERSION = 3;
const USM = 3;
const LARGEST_DATAGRAM = 65_507;
const LONGEST_ENGINE_ID = 32;
const NOTHING = new Uint8Array();

/** The agent's engine, and its clock. */
export interface Engine {
  readonly engineId: Uint8Array;
  readonly boots: number;
  readonly time: number;
}

export const UNKNOWN_ENGINE: Engine = { engineId: NOTHING, boots: 0, time: 0 };

export interface Header extends Engine {
  readonly messageId: number;
  readonly flags: number;
  readonly user: string;
}

export interface Outgoing extends Header {
  /** Encoded. */
  readonly pdu: Uint8Array;
  readonly maxSize?: number;
  readonly securityModel?: number;
  readonly context?: string;
  readonly salt?: Uint8Array;
}

export interface Incoming extends Header {
  readonly salt: Uint8Array;
  /** Checks and decrypts it as its flags say, and gives the encoded PDU. */
  open(keys: Keys | undefined): Uint8Array;
}

function sequence(writeMembers: (writer: BerWriter) => void): Uint8Array {
  const writer = new BerWriter();
  const start = writer.open();
  writeMembers(writer);
  writer.close(start);
  return writer.written;
}

/** Without keys it is neither signed nor encrypted, whatever its flags claim. */
export function seal(message: Outgoing, keys?: Keys): Uint8Array {
  const { flags, engineId, boots, time, maxSize = LARGEST_DATAGRAM, securityModel = USM, context = '' } = message;
  const signer = flags & Flag.auth ? keys : undefined;
  const cipher = flags & Flag.priv ? keys : undefined;
  const salt = message.salt ?? (cipher ? randomBytes(SALT_OCTETS) : NOTHING);
  const scoped = sequence((writer) => {
    writer.octets(engineId);
    writer.octets(Buffer.from(context));
    writer.raw(message.pdu);
  });
  const heading = sequence((writer) => {
    writer.integer(message.messageId);
    writer.integer(maxSize);
    writer.octets(Uint8Array.of(flags));
    writer.integer(securityModel);
  });
  const security = sequence((writer) => {
    writer.octets(engineId);
    writer.integer(boots);
    writer.integer(time);
    writer.octets(Buffer.from(message.user));
    writer.octets(new Uint8Array(signer?.digestOctets ?? 0));
    writer.octets(salt);
  });
  const datagram = sequence((writer) => {
    writer.integer(VERSION);
    writer.raw(heading);
    writer.octets(security);
    if (cipher) writer.octets(cipher.encrypt(scoped, { boots, time, salt }));
    else writer.raw(scoped);
  });
  if (signer) {
    const { digestAt } = readParts(datagram);
    datagram.set(signer.digest(datagram, digestAt), digestAt);
  }
  return datagram;
}

function readParts(datagram: Uint8Array) {
  const body = new BerReader(datagram).enter();
  if (body.integer() !== VERSION) throw new MalformedError('it is not SNMPv3');
  const heading = body.enter();
  const messageId = heading.integerWithin(0, MAX_INTEGER32);
  heading.integer(); // msgMaxSize
  const [flags = 0] = heading.contents();
  const securityModel = heading.integer();
  const security = body.enter(TypeTag.OctetString).enter();
  const engineId = security.contents();
  const boots = security.integerWithin(0, MAX_INTEGER32);
  const time = security.integerWithin(0, MAX_INTEGER32);
  const user = Buffer.from(security.contents()).toString();
  const digest = security.contents();
  const digestAt = security.position - digest.length;
  const header = { messageId, flags, engineId, boots, time, user, salt: security.contents() };
  return { header, securityModel, digest, digestAt, body };
}

/** @throws MalformedError, as does the result's `open`. */
export function readMessage(datagram: Uint8Array): Incoming {
  const { header, securityModel, digest, digestAt, body } = readParts(datagram);
  const { flags, salt } = header;
  if (securityModel !== USM) throw new MalformedError(`it has security model ${securityModel}`);
  if (header.engineId.length > LONGEST_ENGINE_ID) throw new MalformedError('its engine id is too long');
  if (flags & Flag.priv && !(flags & Flag.auth)) throw new MalformedError('it is encrypted, but not signed');
  const data = body.contents(flags & Flag.priv ? TypeTag.OctetString : SEQUENCE);

  const isAuthentic = (keys: Keys) =>
    digest.length === keys.digestOctets && timingSafeEqual(digest, keys.digest(datagram, digestAt));

  function decrypted(keys: Keys | undefined): BerReader {
    if (!keys?.canEncrypt) throw new MalformedError('it is encrypted, though the request was not');
    if (salt.length !== SALT_OCTETS) throw new MalformedError(`its salt has ${salt.length} octets`);
    return new BerReader(keys.decrypt(data, header)).enter();
  }

  return {
    ...header,
    open(keys) {
      if (flags & Flag.auth && !(keys && isAuthentic(keys))) throw new MalformedError('its digest is wrong');
      const scoped = flags & Flag.priv ? decrypted(keys) : new BerReader(data);
      scoped.contents(); // contextEngineID
      scoped.contents(); // contextName
      return scoped.element();
    },
  };
}
