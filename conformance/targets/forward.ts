// SNMP into a namespace, apart from the metered wire: a port on this machine's loopback stands for one in there.
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import type { Endpoint } from '../../text/endpoint';
import type { Namespace } from './namespace';
import { LOOPBACK } from './reach';

export interface Forwarding {
  readonly endpoint: Endpoint;
  close(): void;
}

/** UDP does not say when a client is done, so the one that has been silent longest gives way. */
const MOST_CLIENTS = 32;
const RECEIVE_BUFFER = 4 * 1024 * 1024;

/** A datagram that cannot be passed on is lost, as on any network. */
const lose = () => {};

export async function forward(namespace: Namespace, port: number): Promise<Forwarding> {
  const outer = createSocket({ type: 'udp4', recvBufferSize: RECEIVE_BUFFER }).bind(0, LOOPBACK);
  await once(outer, 'listening');
  const inners = new Map<number, Promise<Socket>>();
  let open = true;

  async function innerFor(client: number): Promise<Socket> {
    const inner = await namespace.socket();
    return inner.on('error', lose).on('message', (datagram) => open && outer.send(datagram, client, LOOPBACK));
  }

  function drop(client: number): void {
    inners.get(client)!.then((inner) => inner.close(), lose);
    inners.delete(client);
  }

  outer.on('error', lose).on('message', (datagram, { port: client }) => {
    const inner = inners.get(client) ?? innerFor(client);
    inners.delete(client);
    inners.set(client, inner);
    if (inners.size > MOST_CLIENTS) drop(inners.keys().next().value!);
    inner.then((socket) => socket.send(datagram, port, LOOPBACK)).catch(lose);
  });

  return {
    endpoint: { host: LOOPBACK, port: outer.address().port },
    close() {
      open = false;
      outer.close();
      [...inners.keys()].forEach(drop);
    },
  };
}
