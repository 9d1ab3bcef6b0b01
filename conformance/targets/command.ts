// The `command` kind of target: a process that the kit starts, and feeds on its standard input or on a wire.
import { captureHeader, captureRecords } from '../../traffic-gen/capture';
import type { Packet } from '../../traffic-gen/packet';
import { METER_END, REPLAY_END } from '../../traffic-gen/replay/link';
import { type Access, accessOf } from './access';
import { Child } from './child';
import { forward } from './forward';
import { Namespace } from './namespace';
import { awaitStart, freePort, LOOPBACK } from './reach';
import { furnish } from './scratch';
import { filledIn, type ProgramSettings, type TargetSettings, USUAL_INNER_PORT } from './settings';
import type { Target } from './target';
import { assemble, type Undo } from './undo';
import { wireFeed } from './wire-feed';

export interface CommandSettings extends TargetSettings, ProgramSettings {
  /** The program and its arguments. */
  readonly command: readonly string[];
  readonly feed?: 'stdin' | 'interface';
  readonly port?: number;
}

export function stdinFeed(child: Child): (packets: readonly Packet[]) => Promise<void> {
  // Some meters read the stream's header before they open their port.
  void child.write(captureHeader());
  // The records bear the present time, for a meter that takes its times from the stream.
  return (packets) => child.write(captureRecords(packets, { start: Date.now() * 1000, gap: 0 }));
}

async function startOnStdin(settings: CommandSettings, access: Access, interrupted: AbortSignal, undo: Undo) {
  const port = await freePort();
  const reach = access({ host: LOOPBACK, port });
  const child = new Child(filledIn(settings.command, await furnish(settings, { port }, undo)));
  undo(() => child.stop());
  const send = stdinFeed(child);
  const died = await awaitStart(settings, child, { ...reach, port }, interrupted);
  return { ...reach, send, died };
}

async function startOnWire(settings: CommandSettings, access: Access, interrupted: AbortSignal, undo: Undo) {
  const { port = USUAL_INNER_PORT } = settings;
  const values = await furnish(settings, { port, interface: METER_END }, undo);
  const namespace = await Namespace.open();
  undo(() => namespace.close());
  const child = namespace.start(filledIn(settings.command, values));
  const feed = await wireFeed(settings, { interface: REPLAY_END, launch: namespace.launch }, undo);
  const forwarding = await forward(namespace, port);
  undo(() => forwarding.close());
  const reach = access(forwarding.endpoint);
  return { ...reach, ...feed, died: await awaitStart(settings, child, { ...reach, port }, interrupted) };
}

/** @param folder Where the target's file is. */
export function commandTarget(settings: CommandSettings, folder = '.'): Target {
  const access = accessOf(settings.snmp, folder);
  const start = settings.feed === 'interface' ? startOnWire : startOnStdin;
  return {
    name: settings.name,
    kind: 'command',
    disposable: true,
    mayDisturb: true,
    stated: settings.profile,
    start: (signal) => assemble((undo) => start(settings, access, signal, undo)),
  };
}
