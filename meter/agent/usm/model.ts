// An incoming SNMPv3 message, through the steps of RFC 3412 section 7.2 and RFC 3414 section 3.2.
import { BerReader, MalformedError } from '../../../mib/ber-reader';
import { BerWriter } from '../../../mib/ber-writer';
import { type EngineCounter, engineCounters } from '../../../mib/engine-mib';
import { MAX_INTEGER32 } from '../../../mib/smi';
import type { AgentCounters } from '../counters';
import {
  announcement,
  decodePdu,
  encodePdu,
  isCommand,
  PDU_OVERHEAD,
  PduType,
  type Request,
  type Response,
} from '../pdu';
import type { Responder } from '../responder';
import type { KeyedUser, SnmpEngine } from './engine';
import { decrypt, DIGEST_LENGTHS, SALT_LENGTH } from './keys';
import { decodeMessage, decodeSecurity, Level, type Message, type Security, USM } from './message';

/** The most octets that a message adds to its PDU, beside the user's name, the digest and the engine id twice. */
const MESSAGE_OVERHEAD = 76;

interface ScopedPdu {
  readonly engineId: Uint8Array;
  readonly context: Uint8Array;
  readonly request: Request;
}

function decodeScopedPdu(octets: Uint8Array): ScopedPdu {
  // Some managers pad before they encrypt, so what follows it is ignored.
  const scoped = new BerReader(octets).enter();
  return { engineId: scoped.contents(), context: scoped.contents(), request: decodePdu(scoped) };
}

/** Undefined for what is encrypted, or was decrypted with the wrong key. */
function tryScopedPdu(octets: Uint8Array): ScopedPdu | undefined {
  try {
    return decodeScopedPdu(octets);
  } catch (error) {
    if (error instanceof MalformedError) return undefined;
    throw error;
  }
}

/** In the default context, the only one that the meter has. */
export function encodeScopedPdu(engineId: Uint8Array, type: PduType, id: number, response: Response): Uint8Array {
  const writer = new BerWriter();
  const scoped = writer.open();
  writer.octets(engineId);
  writer.octets(new Uint8Array(0));
  encodePdu(writer, type, id, response);
  writer.close(scoped);
  return writer.written;
}

/** Why a message is not carried out. Only one that has proved its sender gets a signed report. */
interface Fault {
  readonly counter: EngineCounter;
  readonly signFor?: KeyedUser;
  readonly request?: Request;
}

export class UserModel {
  constructor(
    private readonly engine: SnmpEngine,
    private readonly responder: Responder,
    private readonly counters: AgentCounters,
    private readonly maxMessage: number,
  ) {}

  /**
   * @param rest The datagram's elements after the version.
   * @throws MalformedError
   */
  receive(datagram: Uint8Array, rest: BerReader): Uint8Array | undefined {
    const { engine } = this;
    const message = decodeMessage(rest);
    if (message.securityModel !== USM || message.level === Level.Invalid) {
      engine.counters[message.securityModel === USM ? 'snmpInvalidMsgs' : 'snmpUnknownSecurityModels']++;
      return undefined;
    }
    const security = decodeSecurity(message.securityParameters);
    const outcome = this.admit(datagram, message, security);
    if ('counter' in outcome) return this.report(message, security, outcome);
    return isCommand(outcome.request) ? this.respond(message, outcome.user, outcome.request) : undefined;
  }

  private admit(
    datagram: Uint8Array,
    message: Message,
    security: Security,
  ): Fault | { user: KeyedUser; request: Request } {
    const { engine } = this;
    const { level, data } = message;
    if (!engine.isOurs(security.engineId)) return { counter: 'usmStatsUnknownEngineIDs' };
    const user = engine.userNamed(security.user);
    if (!user) return { counter: 'usmStatsUnknownUserNames' };
    if (level === Level.NoAuth || level > user.level) return { counter: 'usmStatsUnsupportedSecLevels' };
    if (!engine.isAuthentic(datagram, security, user)) return { counter: 'usmStatsWrongDigests' };
    if (!engine.isTimely(security)) return { counter: 'usmStatsNotInTimeWindows', signFor: user };
    // Only now, as a manager may learn the time without privacy (RFC 3414 section 4).
    if (level < user.level) return { counter: 'usmStatsUnsupportedSecLevels' };

    let scoped: ScopedPdu | undefined;
    if (level === Level.Auth) scoped = decodeScopedPdu(data);
    else if (security.salt.length === SALT_LENGTH) scoped = tryScopedPdu(decrypt(user.privKey!, security, data));
    if (!scoped) return { counter: 'usmStatsDecryptionErrors' };

    const { engineId, context, request } = scoped;
    const isForUs = request.type !== PduType.Inform && (engineId.length === 0 || engine.isOurs(engineId));
    if (!isForUs) return { counter: 'snmpUnknownPDUHandlers', signFor: user, request };
    if (context.length > 0) return { counter: 'snmpUnknownContexts', signFor: user, request };
    return { user, request };
  }

  private report(message: Message, security: Security, { counter, signFor, request }: Fault): Uint8Array | undefined {
    const { engine } = this;
    const count = ++engine.counters[counter];
    if (counter === 'usmStatsWrongDigests' || counter === 'usmStatsUnknownUserNames')
      this.counters.authenticationFailed();
    const known = request ?? (message.level === Level.AuthPriv ? undefined : tryScopedPdu(message.data)?.request);
    // The flag decides only where the PDU cannot be read (RFC 3412 section 6.4).
    if (!(known ? isCommand(known) || known.type === PduType.Inform : message.reportable)) return undefined;
    // RFC 3412 section 7.1 gives the request-id to use where the request's own cannot be read.
    const id = known?.id ?? MAX_INTEGER32;
    const said = announcement([{ object: engineCounters[counter], index: [0], value: count }]);
    const scopedPdu = encodeScopedPdu(engine.identity.id, PduType.Report, id, said);
    const header = { id: message.id, maxSize: this.maxMessage };
    if (!signFor) return engine.unsecured(header, security.user, scopedPdu);
    return engine.secured({ ...header, level: request ? message.level : Level.Auth }, signFor, scopedPdu);
  }

  private respond({ id, maxSize, level }: Message, user: KeyedUser, request: Request): Uint8Array {
    const { engine, maxMessage } = this;
    const overhead = MESSAGE_OVERHEAD + user.name.length + DIGEST_LENGTHS[user.auth] + 2 * engine.identity.id.length;
    const room = Math.min(maxSize, maxMessage) - overhead - PDU_OVERHEAD;
    const response = this.responder.respond(request, { scope: user.scope, isV1: false, room });
    const scopedPdu = encodeScopedPdu(engine.identity.id, PduType.Response, request.id, response);
    return engine.secured({ id, maxSize: maxMessage, level }, user, scopedPdu);
  }
}
