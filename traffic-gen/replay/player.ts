// Packet descriptions onto an interface, many times over. Starting and ending tcpreplay takes longer than sending
// thousands of frames, so one process stays, and reads them as a stream.
import { UserError } from '../../text/user-error';
import { captureHeader, captureOf, captureRecords } from '../capture';
import { frameOf } from '../frame';
import type { Packet } from '../packet';
import type { Launch, Launched } from './launch';
import { inspectLink } from './link';
import { countsIn, replay, type ReplayOptions, startTcpreplay } from './tcpreplay';

export interface PlayerOptions {
  readonly interface: string;
  readonly launch: Launch;
  /** As fast as possible, unless given. */
  readonly packetsPerSecond?: number;
}

export class FrameTooLongError extends UserError {
  override name = 'FrameTooLongError';
}

const ETHERNET_HEADER = 14;
const VLAN_TAG = 4;

/** From this size on, a run of one packet is sent sooner by a tcpreplay that loops than through the stream. */
const LOOPED_OCTETS = 8 * 1024 * 1024;

interface Run {
  readonly packet: Packet;
  count: number;
}

/** A wire carries whole frames, whatever a capture would keep of them. */
function whole(packet: Packet): Packet {
  return packet.snapLength === undefined ? packet : { ...packet, snapLength: undefined };
}

function runsIn(packets: readonly Packet[]): Run[] {
  const runs: Run[] = [];
  packets.forEach((packet, i) => {
    if (packet === packets[i - 1]) runs[runs.length - 1].count++;
    else runs.push({ packet: whole(packet), count: 1 });
  });
  return runs;
}

export class Player {
  private stream?: Launched;
  private readonly stopped = new AbortController();
  private readonly replayOptions: ReplayOptions;

  private constructor(
    { packetsPerSecond, ...options }: PlayerOptions,
    private readonly mtu: number,
  ) {
    const rate = packetsPerSecond === undefined ? 'top' : { packetsPerSecond };
    this.replayOptions = { ...options, rate, signal: this.stopped.signal };
  }

  static async open(options: PlayerOptions): Promise<Player> {
    const player = new Player(options, (await inspectLink(options.interface, options.launch)) ?? Infinity);
    // An empty capture shows now whether tcpreplay is there and may send.
    await player.write([]);
    await player.flush();
    return player;
  }

  /** Hands packets over for sending, in order. `flush` tells whether they were sent. */
  async send(packets: readonly Packet[]): Promise<void> {
    const runs = runsIn(packets);
    for (const { packet } of runs) this.checkLength(packet);
    let waiting: Packet[] = [];
    for (const { packet, count } of runs) {
      if (count * frameOf(packet).length < LOOPED_OCTETS) {
        for (let i = 0; i < count; i++) waiting.push(packet);
        continue;
      }
      if (waiting.length > 0) await this.write(waiting);
      waiting = [];
      await this.flush();
      await replay([captureOf([packet])], { ...this.replayOptions, loops: count });
    }
    if (waiting.length > 0) await this.write(waiting);
    // tcpreplay keeps a rate since its start, so after a pause it would catch up in a burst.
    if (this.replayOptions.rate !== 'top') await this.flush();
  }

  /** Resolves once all packets so far have been sent, and fails if one was not. */
  async flush(): Promise<void> {
    const { stream } = this;
    if (!stream) return;
    stream.stdin.end();
    const ending = await stream.ended;
    if (this.stream === stream) this.stream = undefined;
    countsIn(ending, this.replayOptions.interface);
  }

  /** Gives up what has not been sent yet. */
  async close(): Promise<void> {
    this.stopped.abort();
    this.stream?.kill();
    await this.stream?.ended;
  }

  private checkLength(packet: Packet): void {
    const { length } = frameOf(packet);
    if (length <= this.mtu + ETHERNET_HEADER + (packet.vlans?.length === 1 ? VLAN_TAG : 0)) return;
    const { interface: name } = this.replayOptions;
    throw new FrameTooLongError(`${name} has an MTU of ${this.mtu}, too small for a frame of ${length} octets`);
  }

  private async write(packets: readonly Packet[]): Promise<void> {
    this.stopped.signal.throwIfAborted();
    if (this.stream && !this.stream.stdin.writable) await this.flush();
    if (!this.stream) {
      this.stream = startTcpreplay(this.replayOptions);
      this.stream.stdin.write(captureHeader());
    }
    const { stdin } = this.stream;
    const error = await new Promise((resolve) => stdin.write(captureRecords(packets), resolve));
    if (error) await this.flush();
  }
}
