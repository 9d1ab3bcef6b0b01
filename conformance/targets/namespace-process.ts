// Holds a network namespace open for as long as the kit is connected, and makes UDP sockets in it. A socket stays in
// the namespace that it was made in, whichever process it is handed to.
import { createSocket } from 'node:dgram';
import { writeFileSync } from 'node:fs';
import { causeOf } from '../../text/user-error';
import type { SocketReply, SocketRequest } from './namespace';

try {
  // Else a router advertisement in a replayed capture would give the wire an address.
  writeFileSync('/proc/sys/net/ipv6/conf/default/disable_ipv6', '1');
} catch {
  // The kernel has no IPv6, or /proc/sys is read-only, as in a container.
}

process.on('message', ({ id, port }: SocketRequest) => {
  const socket = createSocket('udp4');
  socket.on('error', (error) => {
    process.send!({ id, error: causeOf(error) } satisfies SocketReply);
    socket.close();
  });
  socket.bind(port, '127.0.0.1', () => process.send!({ id } satisfies SocketReply, socket, () => socket.close()));
});
process.on('disconnect', () => process.exit());
process.send!('ready');
