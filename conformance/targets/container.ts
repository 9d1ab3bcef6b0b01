// The `container` kind of target: an image that the kit starts, and feeds from a second container.
import { accessOf } from './access';
import { type PairSettings, pairStarter } from './docker/pair';
import { awaitStart } from './reach';
import type { TargetSettings } from './settings';
import type { Target } from './target';
import { assemble, type Undo } from './undo';

export type ContainerSettings = TargetSettings & PairSettings;

/** @param folder Where the target's file is. */
export function containerTarget(settings: ContainerSettings, folder = '.'): Target {
  const access = accessOf(settings.snmp, folder);
  const startPair = pairStarter(settings);

  async function start(interrupted: AbortSignal, undo: Undo) {
    const { engine, replayer, port, feed, startMeter } = await startPair(interrupted, undo);
    const reach = access({ host: engine.host, port: replayer.port });
    const where = { ...reach, port, hint: 'in a container, the meter must listen on 0.0.0.0' };
    return { ...reach, ...feed, died: await awaitStart(settings, await startMeter(), where, interrupted) };
  }

  return {
    name: settings.name,
    kind: 'container',
    disposable: true,
    mayDisturb: true,
    stated: settings.profile,
    start: (signal) => assemble((undo) => start(signal, undo)),
  };
}
