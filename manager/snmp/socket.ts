import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { EventEmitter } from 'node:events';
import type { Endpoint } from '../../text/endpoint';
import { causeOf, UserError } from '../../text/user-error';

/**
 * A UDP socket aimed at one agent, in the shape that net-snmp's `dgramModule` option wants. Its owner stands in
 * between: it gets what net-snmp sends as `outgoing`, and what arrives as `datagram`, and hands that on as `message`.
 */
export class AgentSocket extends EventEmitter {
  /** Why the last datagram could not be sent. Such a datagram counts as lost, since a route may come back. */
  sendError?: Error;

  private constructor(
    private readonly socket: Socket,
    private readonly address: string,
    private readonly port: number,
  ) {
    super();
    socket.on('message', (datagram) => this.emit('datagram', datagram));
    socket.on('error', (error) => (this.sendError = error));
  }

  static async open({ host, port }: Endpoint): Promise<AgentSocket> {
    const { address, family } = await lookup(host).catch((error: unknown) => {
      throw new UserError(`cannot find the address of ${host}: ${causeOf(error)}`);
    });
    if (port === 0) throw new UserError(`${host}:0 is no agent's address: give the port that it listens on`);
    return new AgentSocket(createSocket(family === 6 ? 'udp6' : 'udp4'), address, port);
  }

  get isLoopback(): boolean {
    return this.address === '::1' || this.address.startsWith('127.');
  }

  transmit(datagram: Uint8Array): void {
    this.socket.send(datagram, this.port, this.address, (error) => (this.sendError = error ?? undefined));
  }

  /** net-snmp awaits a response only once this calls back, so it does so at once. */
  send(datagram: Buffer, _offset: number, _length: number, _port: number, _host: string, sent: () => void): void {
    this.emit('outgoing', datagram);
    sent();
  }

  ref(): void {
    this.socket.ref();
  }

  unref(): void {
    this.socket.unref();
  }

  close(): void {
    this.socket.close();
  }
}
