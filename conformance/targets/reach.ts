// Finding a port for a meter that the kit starts, and waiting until it answers there.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { instance } from '../../manager/snmp/binding';
import { Channel, type SnmpOptions } from '../../manager/snmp/channel';
import { NoAnswerError } from '../../manager/snmp/errors';
import { hostMib } from '../../mib/host-mib';

export const LOOPBACK = '127.0.0.1';

const FIRST_KNOCK_MS = 20;
const KNOCK_BACKOFF = 1.2;

/** A port is free until its meter binds it, so the system might offer it for a second meter meanwhile. */
const recent: number[] = [];
const REMEMBERED_PORTS = 256;

export async function freePort(): Promise<number> {
  for (;;) {
    const socket = createSocket('udp4').bind(0, LOOPBACK);
    await once(socket, 'listening');
    const { port } = socket.address();
    await once(socket.close(), 'close');
    if (recent.includes(port)) continue;
    if (recent.push(port) > REMEMBERED_PORTS) recent.shift();
    return port;
  }
}

/** Whether the agent answers before the time is up or the signal aborts. */
export async function answersWithin(snmp: SnmpOptions, patienceMs: number, signal: AbortSignal): Promise<boolean> {
  const deadline = performance.now() + patienceMs;
  for (let wait = FIRST_KNOCK_MS; !signal.aborted && performance.now() < deadline; wait *= KNOCK_BACKOFF) {
    const channel = await Channel.open({ ...snmp, patienceMs: wait });
    try {
      await channel.exchange({ type: 'Get', names: [instance(hostMib.sysUpTime)] });
      return true;
    } catch (error) {
      if (!(error instanceof NoAnswerError)) return true; // a bad answer is for the cases to judge
    } finally {
      channel.close();
    }
  }
  return false;
}
