// SNMPv3 below a net-snmp session that believes it speaks SNMPv2c: each PDU changes its wrapper on the way out and in.
// docs/snmp-client.md says why net-snmp's own SNMPv3 is not used.
import { randomInt } from 'node:crypto';
import { BerReader, MalformedError } from '../../../mib/ber-reader';
import { BerWriter } from '../../../mib/ber-writer';
import { MAX_INTEGER32 } from '../../../mib/smi';
import type { UserCredentials } from '../credentials';
import { decodePdu, PduTag } from '../pdu';
import { Keys } from './keys';
import { type Engine, Flag, type Incoming, type Outgoing, readMessage, seal, UNKNOWN_ENGINE } from './message';
import { counterOf, explainReport } from './reports';

/** The community of the session above. It never leaves the process. */
export const INNER_COMMUNITY = 'usm';
const VERSION_2C = 1;

/** For one try: an engine id, its time, and once more each if the agent restarts just then. */
const MOST_LESSONS = 4;

/** One message under way. */
interface Try {
  readonly pdu: Uint8Array;
  readonly requestId: number;
  /** Absent from a discovery, which goes in place of the PDU. */
  readonly keys?: Keys;
  /** How many reports have led to it. */
  readonly lessons: number;
}

/** What the session above is to take as the response. With a refusal, it serves only to end the request. */
export interface Delivery {
  readonly message: Uint8Array;
  readonly refusal?: string;
}

function requestIdOf(pdu: Uint8Array): number {
  return new BerReader(pdu).enter(pdu[0]).integer();
}

export function emptyPdu(tag: number, requestId: number): Uint8Array {
  const writer = new BerWriter();
  const start = writer.open(tag);
  for (const field of [requestId, 0, 0]) writer.integer(field);
  writer.close(writer.open());
  writer.close(start);
  return writer.written;
}

function innerMessage(pdu: Uint8Array): Uint8Array {
  const writer = new BerWriter(pdu.length + 16);
  const start = writer.open();
  writer.integer(VERSION_2C);
  writer.octets(Buffer.from(INNER_COMMUNITY));
  writer.raw(pdu);
  writer.close(start);
  return writer.written;
}

export class UsmSession {
  /** Whether the agent has ever responded to this user. */
  private isProven = false;
  private known?: Engine & { readonly learnedAt: number; readonly keys: Keys };
  private readonly tries = new Map<number, Try>();
  private lastMessageId = randomInt(MAX_INTEGER32);

  constructor(
    private readonly credentials: UserCredentials,
    private readonly transmit: (datagram: Uint8Array) => void,
    private readonly isAwaited: (requestId: number) => boolean,
  ) {}

  /** The agent's engine, with the time that it must have by now. */
  get engine(): Engine | undefined {
    if (!this.known) return undefined;
    const { engineId, boots, time, learnedAt } = this.known;
    const seconds = Math.floor((performance.now() - learnedAt) / 1000);
    return { engineId, boots, time: Math.min(time + seconds, MAX_INTEGER32) };
  }

  /** Why the agent may be silent, where that is more than that it is not there. */
  get doubt(): string | undefined {
    if (!this.known) return 'check the address, and that the meter is running and has SNMPv3 users';
    // A PDU decrypted with the wrong key is rubbish, which most agents drop without a report.
    return !this.isProven && this.known.keys.canEncrypt ? 'it speaks SNMPv3, so check the privacy key' : undefined;
  }

  /** Takes a message from the session above, each time that it is sent. */
  send(inner: Uint8Array): void {
    for (const [id, { requestId }] of this.tries) if (!this.isAwaited(requestId)) this.tries.delete(id);
    const message = new BerReader(inner).enter();
    message.integer(); // version
    message.contents(); // community
    const pdu = message.element();
    this.attempt({ pdu, requestId: requestIdOf(pdu), lessons: 0 });
  }

  /**
   * Gives nothing for a report that it could act on, and `stray` for an answer that nothing waits for.
   * @throws MalformedError for what is not, or is not proven to be, the agent's answer. The request then waits on.
   */
  receive(datagram: Uint8Array): Delivery | 'stray' | undefined {
    const message = readMessage(datagram);
    const asked = this.tries.get(message.messageId);
    if (!asked || !this.isAwaited(asked.requestId)) return 'stray';
    const pdu = message.open(asked.keys);
    if (pdu[0] === PduTag.Report) return this.heed(message, pdu, asked);

    const level = asked.keys?.canEncrypt ? Flag.auth | Flag.priv : Flag.auth;
    if ((message.flags & level) !== level) throw new MalformedError('it is less protected than the request was');
    if (message.user !== this.credentials.user) throw new MalformedError('it is for another user');
    if (requestIdOf(pdu) !== asked.requestId) throw new MalformedError("it has another request's id");
    this.tries.delete(message.messageId);
    this.learn(message);
    this.isProven = true;
    return { message: innerMessage(pdu) };
  }

  private attempt(next: Omit<Try, 'keys'>): void {
    const { engine } = this;
    const keys = this.known?.keys;
    const messageId = (this.lastMessageId = (this.lastMessageId + 1) % MAX_INTEGER32);
    const flags = Flag.reportable | (keys ? Flag.auth : 0) | (keys?.canEncrypt ? Flag.priv : 0);
    const contents: Omit<Outgoing, 'messageId' | 'flags'> = engine
      ? { ...engine, user: this.credentials.user, pdu: next.pdu }
      : { ...UNKNOWN_ENGINE, user: '', pdu: emptyPdu(PduTag.Get, next.requestId) };
    this.tries.set(messageId, { ...next, keys });
    this.transmit(seal({ ...contents, messageId, flags }, keys));
  }

  private heed(message: Incoming, pdu: Uint8Array, asked: Try): Delivery | undefined {
    const counter = counterOf(decodePdu(new BerReader(pdu), PduTag.Report));
    this.tries.delete(message.messageId);
    // Some agents answer a discovery with another counter than RFC 3414 section 4 names.
    const teaches = !asked.keys || counter === 'usmStatsUnknownEngineIDs' || counter === 'usmStatsNotInTimeWindows';
    if (teaches && asked.lessons < MOST_LESSONS) {
      // The agent has not carried the request out, so even a Set may go again.
      this.learn(message);
      this.attempt({ ...asked, lessons: asked.lessons + 1 });
      return undefined;
    }
    const refusal = explainReport(counter, this.credentials);
    return { message: innerMessage(emptyPdu(PduTag.Response, asked.requestId)), refusal };
  }

  /**
   * RFC 3414 lets the clock move only forward, against replays. But an answer to a message id that is under way is no
   * replay, and a meter that has lost its boot count does go back.
   */
  private learn({ engineId, boots, time }: Engine): void {
    const { known } = this;
    const isSame = known && Buffer.compare(known.engineId, engineId) === 0;
    const keys = isSame ? known.keys : new Keys(this.credentials, engineId);
    this.known = { engineId, boots, time, learnedAt: performance.now(), keys };
  }
}
