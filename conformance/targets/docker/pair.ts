// A meter's container, and the replayer's. That one comes first, and holds the network namespace: the wire is then
// there when the meter starts, and the meter's image needs no tool or privilege of the kit's.
import type { Launch } from '../../../traffic-gen/replay/launch';
import { makeWire, METER_END, REPLAY_END } from '../../../traffic-gen/replay/link';
import { filesOf, filledIn, type ProgramSettings, USUAL_INNER_PORT, type WireSettings } from '../settings';
import type { Undo } from '../undo';
import { wireFeed } from '../wire-feed';
import { startBox } from './box';
import { findEngine } from './engine';
import { launchIn } from './exec';
import { ensureImage } from './images';

export interface PairSettings extends WireSettings, ProgramSettings {
  /** The reference meter's, unless given. */
  readonly image?: string;
  readonly command?: readonly string[];
  readonly environment?: Readonly<Record<string, string>>;
  readonly capabilities?: readonly string[];
  readonly port?: number;
}

const FOLDER = '/etc/meterkit';

async function prepare({ image }: PairSettings, interrupted: AbortSignal) {
  const engine = await findEngine();
  return {
    engine,
    replayerImage: await ensureImage(engine, 'replayer', interrupted),
    meterImage: image ?? (await ensureImage(engine, 'meter', interrupted)),
  };
}

/** @returns How to start a pair. The engine and the images are seen to once, for all pairs. */
export function pairStarter(settings: PairSettings) {
  const { port = USUAL_INNER_PORT, command, environment = {}, capabilities } = settings;
  const values = { port, interface: METER_END, folder: FOLDER };
  const fill = (words: readonly string[]) => filledIn(words, values);
  const meterSettings = {
    command: command && fill(command),
    environment: Object.fromEntries(Object.entries(environment).map(([name, value]) => [name, fill([value])[0]])),
    files: filesOf(settings, values).map(([name, text]) => [`${FOLDER}/${name}`, text] as const),
    capabilities,
  };
  let prepared: ReturnType<typeof prepare> | undefined;

  return async (interrupted: AbortSignal, undo: Undo) => {
    const { engine, replayerImage, meterImage } = await (prepared ??= prepare(settings, interrupted));
    const replayer = await startBox(
      engine,
      { role: 'replayer', image: replayerImage, capabilities: ['NET_RAW', 'NET_ADMIN'], network: port },
      undo,
    );
    const launch: Launch = (tool) => launchIn(engine, replayer)(['with-capabilities', ...tool]);
    await makeWire(launch);
    const feed = await wireFeed(settings, { interface: REPLAY_END, launch }, undo);
    const startMeter = () => {
      interrupted.throwIfAborted();
      return startBox(engine, { ...meterSettings, role: 'meter', image: meterImage, network: replayer }, undo);
    };
    return { engine, replayer, port, fill, feed, startMeter };
  };
}
