// Traffic by tcpreplay, for every kind of target that has a wire.
import type { Launch } from '../../traffic-gen/replay/launch';
import { FrameTooLongError, Player } from '../../traffic-gen/replay/player';
import { CannotTell, Skip } from '../outcomes';
import type { TargetSettings } from './settings';
import type { RunningMeter } from './target';
import type { Undo } from './undo';

/** libpcap's usual buffer of 2 MiB holds so many full frames. */
const USUAL_BURST = 1000;

function explain(error: Error): never {
  throw error instanceof FrameTooLongError ? new Skip(error.message) : new CannotTell(error.message);
}

export async function wireFeed(
  { burst = USUAL_BURST, packetsPerSecond }: TargetSettings,
  where: { readonly interface: string; readonly launch: Launch },
  undo: Undo,
): Promise<Pick<RunningMeter, 'send' | 'wire'>> {
  const player = await Player.open({ ...where, packetsPerSecond });
  undo(() => player.close());
  return {
    send: (packets) => player.send(packets).catch(explain),
    wire: { burst, confirmSent: () => player.flush().catch(explain) },
  };
}
