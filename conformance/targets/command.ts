// The `command` kind of target: a process that the kit starts, and feeds a pcap stream on its standard input.
import type { Credentials } from '../../manager/snmp/channel';
import { UserError } from '../../text/user-error';
import { captureHeader, captureRecords } from '../../traffic-gen/capture';
import type { Packet } from '../../traffic-gen/packet';
import { Child } from './child';
import { answersWithin, freePort, LOOPBACK } from './reach';
import type { RunningMeter, Target } from './target';

export interface CommandSettings {
  readonly name: string;
  /** The program and its arguments, in which `{port}` is filled in. */
  readonly command: readonly string[];
  readonly snmp: Credentials & { readonly readCommunity?: string };
  readonly startSeconds?: number;
}

const USUAL_START_SECONDS = 10;

async function start(settings: CommandSettings, interrupted: AbortSignal): Promise<RunningMeter> {
  const { readCommunity, ...credentials } = settings.snmp;
  const port = await freePort();
  const snmp = { endpoint: { host: LOOPBACK, port }, credentials };
  const child = new Child(settings.command.map((word) => word.replaceAll('{port}', String(port))));
  const death = new AbortController();
  void child.ended.then((how) => death.abort(new Error(how)));
  // Some meters read the stream's header before they open their port.
  void child.write(captureHeader());

  const seconds = settings.startSeconds ?? USUAL_START_SECONDS;
  if (!(await answersWithin(snmp, seconds * 1000, AbortSignal.any([interrupted, death.signal])))) {
    const cause = death.signal.aborted
      ? (death.signal.reason as Error).message
      : `no answer on udp:${LOOPBACK}:${port} in ${seconds} s: check the SNMP version and community${child.lastWords()}`;
    await child.stop();
    interrupted.throwIfAborted();
    throw new UserError(`${settings.name} did not start: ${cause}`);
  }

  // The records bear the present time, for a meter that takes its times from the stream.
  const send = (packets: readonly Packet[]) =>
    child.write(captureRecords(packets, { start: Date.now() * 1000, gap: 0 }));
  return { snmp, readCommunity, send, died: death.signal, stop: () => child.stop() };
}

export function commandTarget(settings: CommandSettings): Target {
  return {
    name: settings.name,
    kind: 'command',
    disposable: true,
    mayDisturb: true,
    start: (signal) => start(settings, signal),
  };
}
