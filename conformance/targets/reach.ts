// Finding a port for a meter that the kit starts, and waiting until it answers there.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { instance } from '../../manager/snmp/binding';
import { Channel, type SnmpOptions } from '../../manager/snmp/channel';
import { CredentialsError, NoAnswerError } from '../../manager/snmp/errors';
import { hostMib } from '../../mib/host-mib';
import { UserError } from '../../text/user-error';
import { hideSecrets, secretsOfMeter } from '../runner/secrets';
import type { TargetSettings } from './settings';
import type { Reach } from './target';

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
      if (error instanceof CredentialsError) throw error;
      if (!(error instanceof NoAnswerError)) return true; // a bad answer is for the cases to judge
    } finally {
      channel.close();
    }
  }
  return false;
}

/** A meter that the kit has started: a process or a container. */
export interface MeterProcess {
  /** Resolves, with how it ended in words, when it is gone. */
  readonly ended: Promise<string>;
  /** The end of its output, to follow a sentence. */
  lastWords(): string;
}

/** Aborts, with an Error that says how, when the meter ends. */
export function deathOf({ ended }: MeterProcess): AbortSignal {
  const death = new AbortController();
  void ended.then((how) => death.abort(new Error(how)));
  return death.signal;
}

const USUAL_START_SECONDS = 10;

/**
 * Waits until a meter that was just started answers.
 * @param where.port The port as the meter knows it.
 * @returns A signal that aborts when the meter ends.
 */
export async function awaitStart(
  { name, startSeconds = USUAL_START_SECONDS }: TargetSettings,
  meter: MeterProcess,
  where: Reach & { readonly port: number; readonly hint?: string },
  interrupted: AbortSignal,
): Promise<AbortSignal> {
  const died = deathOf(meter);
  if (await answersWithin(where.snmp, startSeconds * 1000, AbortSignal.any([interrupted, died]))) return died;
  interrupted.throwIfAborted();
  const advice = `check the SNMP version and credentials, or raise "startSeconds"${where.hint ? `; ${where.hint}` : ''}`;
  const cause = died.aborted
    ? (died.reason as Error).message
    : `no answer on UDP port ${where.port} in ${startSeconds} s: ${advice}${meter.lastWords()}`;
  throw new UserError(`${name} did not start: ${hideSecrets(cause, secretsOfMeter(where))}`);
}
