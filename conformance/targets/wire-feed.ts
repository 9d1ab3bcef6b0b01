// Traffic by tcpreplay, for every kind of target that has a wire.
import { frameOf } from '../../traffic-gen/frame';
import type { Packet } from '../../traffic-gen/packet';
import type { Launch } from '../../traffic-gen/replay/launch';
import { FrameTooLongError, Player } from '../../traffic-gen/replay/player';
import { CannotTell, Skip } from '../outcomes';
import type { WireSettings } from './settings';
import type { RunningMeter } from './target';
import type { Undo } from './undo';

/** libpcap's usual buffer of 2 MiB holds so many full frames. */
const USUAL_BURST = 1000;
const USUAL_BURST_OCTETS = USUAL_BURST * 1514;

function burstsOf(packets: readonly Packet[], { burst = USUAL_BURST, burstOctets = USUAL_BURST_OCTETS }: WireSettings) {
  const bursts: Packet[][] = [[]];
  let octets = 0;
  for (const packet of packets) {
    const { length } = frameOf(packet);
    if (octets > 0 && (bursts[bursts.length - 1].length === burst || octets + length > burstOctets)) {
      bursts.push([]);
      octets = 0;
    }
    bursts[bursts.length - 1].push(packet);
    octets += length;
  }
  return bursts;
}

function explain(error: Error): never {
  throw error instanceof FrameTooLongError ? new Skip(error.message) : new CannotTell(error.message);
}

export async function wireFeed(
  settings: WireSettings,
  where: { readonly interface: string; readonly launch: Launch },
  undo: Undo,
): Promise<Required<Pick<RunningMeter, 'send' | 'wire'>>> {
  const player = await Player.open({ ...where, packetsPerSecond: settings.packetsPerSecond });
  undo(() => player.close());
  return {
    send: (packets) => player.send(packets).catch(explain),
    wire: { bursts: (packets) => burstsOf(packets, settings), confirmSent: () => player.flush().catch(explain) },
  };
}
