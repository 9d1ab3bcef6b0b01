// One request and its response. net-snmp encodes, retransmits, matches and checks the message's wrapper.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference
/// <reference path="./net-snmp.d.ts" />
import { type Callback, createSession, type Session, type Varbind, Version1, Version2c } from 'net-snmp';
import { MalformedError } from '../../mib/ber-reader';
import { formatOid } from '../../mib/oid';
import { TypeTag } from '../../mib/smi';
import { type Endpoint, formatEndpoint } from '../../text/endpoint';
import { causeOf } from '../../text/user-error';
import type { Assignment } from './binding';
import type { Credentials } from './credentials';
import { CredentialsError, NoAnswerError, ProtocolError } from './errors';
import { Pacing } from './pacing';
import { decodeResponse, describeRequest, type Request, type Response } from './pdu';
import { AgentSocket } from './socket';
import type { Engine } from './usm/message';
import { INNER_COMMUNITY, UsmSession } from './usm/session';

export type { Credentials };

export interface SnmpOptions {
  readonly endpoint: Endpoint;
  readonly credentials: Credentials;
  /** How long to keep sending a request that gets no answer. */
  readonly patienceMs?: number;
}

export interface Exchange {
  readonly request: Request;
  readonly response: Response;
  /** Whether the request was sent more than once, so that the agent may have carried it out more than once. */
  readonly repeated: boolean;
}

/** A message as net-snmp gets it. */
interface Arrival {
  readonly message: Uint8Array;
  /** The size of the datagram that brought it. */
  readonly octets: number;
  readonly refusal?: string;
}

const DEFAULT_PATIENCE_MS = 8000;

function openSession({ endpoint, credentials }: SnmpOptions, socket: AgentSocket): Session {
  const version = credentials.version === '1' ? Version1 : Version2c;
  const community = credentials.version === '3' ? INNER_COMMUNITY : credentials.community;
  return createSession(endpoint.host, community, { version, dgramModule: { createSocket: () => socket } });
}

function toVarbind({ oid, type, value }: Assignment): Varbind {
  const named = { oid: formatOid(oid), type: TypeTag[type] };
  if (type === 'ObjectIdentifier' || type === 'IpAddress') return { ...named, value: value.join('.') };
  if (type === 'Counter64') return { ...named, value: Buffer.from(value.toString(16).padStart(18, '0'), 'hex') };
  return { ...named, value: typeof value === 'number' ? value : Buffer.from(value) };
}

function submit(session: Session, request: Request, callback: Callback): void {
  if (request.type === 'Set') return session.set(request.bindings.map(toVarbind), callback);
  const names = request.names.map(formatOid);
  if (request.type === 'GetBulk') session.getBulk(names, request.nonRepeaters, request.maxRepetitions, callback);
  else if (request.type === 'Get') session.get(names, callback);
  else session.getNext(names, callback);
}

export class Channel {
  /** Whether any datagram has been lost, late or doubled so far. */
  unreliable = false;

  /** Sees every exchange that got its response. */
  observer?: (exchange: Exchange) => void;

  private readonly session: Session;
  private readonly usm?: UsmSession;
  private readonly pacing = new Pacing();
  private readonly pending = new Set<(error: Error) => void>();
  /** What net-snmp is working on, until a request claims it. */
  private arriving?: Arrival;
  private rubbish?: { readonly at: number; readonly cause: string };
  private closedBy?: Error;

  private constructor(
    readonly options: SnmpOptions,
    private readonly socket: AgentSocket,
  ) {
    this.session = openSession(options, socket);
    this.session.on('error', (error: Error) => this.noteRubbish(error));
    const { credentials } = options;
    const transmit = (datagram: Uint8Array) => socket.transmit(datagram);
    if (credentials.version === '3') {
      const usm = (this.usm = new UsmSession(credentials, transmit, (requestId) => requestId in this.session.reqs));
      socket.on('outgoing', (message: Buffer) => usm.send(message));
      socket.on('datagram', (datagram: Buffer) => this.unwrap(usm, datagram));
    } else {
      socket.on('outgoing', transmit);
      socket.on('datagram', (message: Buffer) => this.receive({ message, octets: message.length }));
    }
  }

  static async open(options: SnmpOptions): Promise<Channel> {
    return new Channel(options, await AgentSocket.open(options.endpoint));
  }

  get isLoopback(): boolean {
    return this.socket.isLoopback;
  }

  /** An SNMPv3 agent's engine, once it has answered. */
  get engine(): Engine | undefined {
    return this.usm?.engine;
  }

  /** @param once Send one datagram only, for a request that must not be repeated blindly. */
  exchange(request: Request, once = false): Promise<Response> {
    if (this.closedBy) return Promise.reject(this.closedBy);
    const schedule = this.pacing.schedule(this.options.patienceMs ?? DEFAULT_PATIENCE_MS);
    Object.assign(this.session, schedule, once && { retries: 0, timeout: 4 * schedule.timeout });
    const began = performance.now();
    return new Promise((resolve, reject: (error: Error) => void) => {
      this.pending.add(reject);
      submit(this.session, request, (error) => {
        this.pending.delete(reject);
        const elapsed = performance.now() - began;
        try {
          const response = this.claim(request, error, began);
          // Timers may fire a millisecond early.
          const repeated = !once && elapsed >= schedule.timeout - 1;
          this.unreliable ||= repeated;
          this.pacing.answered(elapsed, repeated);
          this.observer?.({ request, response, repeated });
          resolve(response);
        } catch (failure) {
          reject(failure as Error);
        }
      });
    });
  }

  /** Ends the requests under way, and all later ones, with `reason`. */
  close(reason: Error = new NoAnswerError('the connection is closed')): void {
    if (this.closedBy) return;
    this.closedBy = reason;
    this.session.cancelRequests(reason);
    this.socket.close();
  }

  private noteRubbish({ message }: Error): void {
    this.rubbish = { at: performance.now(), cause: message };
  }

  private unwrap(usm: UsmSession, datagram: Buffer): void {
    try {
      const delivery = usm.receive(datagram);
      if (delivery === 'stray') this.unreliable = true;
      else if (delivery) this.receive({ ...delivery, octets: datagram.length });
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.noteRubbish(error);
    }
  }

  private receive(arrival: Arrival): void {
    this.arriving = arrival;
    try {
      this.socket.emit('message', arrival.message);
    } catch (error) {
      // net-snmp has dropped the request without calling back, and does not say which one it was.
      for (const reject of this.pending) reject(new ProtocolError(`a response is malformed: ${causeOf(error)}`));
      this.pending.clear();
    }
    this.unreliable ||= this.arriving !== undefined;
    this.arriving = undefined;
  }

  /** net-snmp calls back while it handles a datagram, so the one that is arriving is this request's response. */
  private claim(request: Request, error: Error | null, began: number): Response {
    const arrival = this.arriving;
    this.arriving = undefined;
    if (this.closedBy) throw this.closedBy;
    if (!arrival) throw error?.name === 'RequestTimedOutError' ? this.silence(request, began) : (error as Error);
    if (arrival.refusal) throw new CredentialsError(`${formatEndpoint(this.options.endpoint)} ${arrival.refusal}`);
    if (error && error.name !== 'RequestFailedError') {
      // net-snmp quotes both communities, and they are secrets.
      const cause = error.message.startsWith('Community') ? 'it has another community' : error.message;
      throw new ProtocolError(`the response to ${describeRequest(request)} does not fit it: ${cause}`);
    }
    return decodeResponse(arrival.message, arrival.octets);
  }

  private silence(request: Request, began: number): Error {
    this.unreliable = true;
    const agent = formatEndpoint(this.options.endpoint);
    if (this.rubbish && this.rubbish.at >= began) {
      return new ProtocolError(
        `${agent} answers ${describeRequest(request)} with no valid SNMP: ${this.rubbish.cause}`,
      );
    }
    const doubt =
      this.usm?.doubt ?? `check the address${this.usm ? '' : ' and the community'}, and that the meter is running`;
    const advice = this.socket.sendError ? causeOf(this.socket.sendError) : doubt;
    return new NoAnswerError(`no answer from ${agent}: ${advice} (it was sent ${describeRequest(request)})`);
  }
}
