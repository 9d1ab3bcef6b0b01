// SNMP over UDP, on IPv4 or IPv6 (RFC 3417 section 3).
import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIP, isIPv6 } from 'node:net';
import { type Endpoint, formatEndpoint } from '../../text/endpoint';
import { causeOf, UserError } from '../../text/user-error';
import { Backlog } from './backlog';

const ADVICE: Record<string, string | undefined> = {
  EADDRINUSE: 'choose another port with --listen; port 0 takes a free one',
  EACCES: 'a port below 1024 needs root or CAP_NET_BIND_SERVICE',
  EADDRNOTAVAIL: 'give an address of this machine',
};

/** The endpoint with an address in place of a host name. */
export async function resolve({ host, port }: Endpoint): Promise<Endpoint> {
  if (isIP(host)) return { host, port };
  const { lookup } = await import('node:dns/promises');
  try {
    const addresses = await lookup(host, { all: true });
    // Most SNMP tools take a name to mean its IPv4 address.
    return { host: (addresses.find(({ family }) => family === 4) ?? addresses[0]).address, port };
  } catch (error) {
    throw new UserError(`cannot find the address of ${host}: ${causeOf(error)}`);
  }
}

export async function bind(endpoint: Endpoint): Promise<Socket> {
  const socket = createSocket(isIPv6(endpoint.host) ? 'udp6' : 'udp4');
  try {
    await once(socket.bind(endpoint.port, endpoint.host), 'listening');
    return socket;
  } catch (error) {
    socket.close();
    const advice = ADVICE[(error as NodeJS.ErrnoException).code ?? ''];
    throw new UserError(
      `cannot listen on ${formatEndpoint(endpoint)}: ${causeOf(error)}${advice ? `; ${advice}` : ''}`,
    );
  }
}

/** Requests are answered for so long, and then packets have their turn. */
const TURN_MS = 2;
/** More requests than this wait only in a flood. */
const FLOODED = 32;

/** Answers datagrams, taking turns among senders and with the metering. Whatever one of them does, the meter goes on. */
export function serve(
  socket: Socket,
  answer: (datagram: Uint8Array) => Uint8Array | undefined,
  warn: (message: string) => void,
): void {
  const backlog = new Backlog<[Uint8Array, RemoteInfo]>();
  let closed = false;

  function reply(datagram: Uint8Array, { address, port }: RemoteInfo): void {
    try {
      const response = answer(datagram);
      // A response that cannot be sent is one more lost datagram: the manager asks again.
      if (response && port !== 0) socket.send(response, port, address, () => {});
    } catch (error) {
      warn(`a request from ${address} was dropped after an internal error: ${causeOf(error)}`);
    }
  }

  function takeTurn(): void {
    if (closed) return;
    const started = performance.now();
    do reply(...backlog.take()!);
    while (backlog.size > 0 && performance.now() - started < TURN_MS);
    // One answer can outlast many turns of metering, so a flood is held to half of the time. The pause also empties the
    // system's queue, which would otherwise drop every sender's requests alike.
    if (backlog.size > FLOODED) setTimeout(takeTurn, performance.now() - started);
    else if (backlog.size > 0) setImmediate(takeTurn);
  }

  socket.on('error', (error) => warn(`the SNMP socket failed: ${causeOf(error)}`));
  socket.on('close', () => (closed = true));
  socket.on('message', (datagram, sender) => {
    if (backlog.size === 0) setImmediate(takeTurn);
    backlog.add(`${sender.address} ${sender.port}`, [datagram, sender]);
  });
}

/** Sends notifications, each from a socket of its receiver's IP version. */
export class Outbox {
  private readonly sockets: Partial<Record<'udp4' | 'udp6', Socket>> = {};
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly warn: (message: string) => void) {}

  send(datagram: Uint8Array, to: Endpoint): void {
    const type = isIPv6(to.host) ? 'udp6' : 'udp4';
    const complain = (error: Error | null) => {
      if (error) this.warn(`cannot notify ${formatEndpoint(to)}: ${causeOf(error)}`);
    };
    const socket = (this.sockets[type] ??= createSocket(type).on('error', complain));
    const sent = new Promise<Error | null>((done) => socket.send(datagram, to.port, to.host, done)).then(complain);
    this.last = this.last.then(() => sent);
  }

  /** Once all has been sent. */
  async close(): Promise<void> {
    await this.last;
    for (const socket of Object.values(this.sockets)) socket.close();
  }
}
