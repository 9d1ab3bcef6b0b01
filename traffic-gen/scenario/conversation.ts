// One client talking to one server: what its next packet is.
import { TcpFlagBit } from '../encode/transport';
import { Protocol } from '../packet';
import type { Random } from '../random';
import type { PoolHost } from './address-pool';
import { headersLength, type Outline } from './outline';

/** What the conversations of a group share. */
export interface Habits {
  readonly protocol: number;
  readonly replyShare: number;
  requestLength(random: Random): number;
  replyLength(random: Random): number;
}

interface Ends {
  readonly client: PoolHost;
  readonly clientPort: number;
  readonly server: PoolHost;
  readonly serverPort: number;
  /** 0 for untagged frames. */
  readonly vlan: number;
}

const { syn, ack, fin } = TcpFlagBit;

/** A TCP connection's steps. The one in the middle repeats for each data packet. */
const TCP_STEPS = [
  { fromClient: true, flags: syn },
  { fromClient: false, flags: syn | ack },
  { fromClient: true, flags: ack },
  { fromClient: true, flags: ack },
  { fromClient: true, flags: fin | ack },
  { fromClient: false, flags: fin | ack },
  { fromClient: true, flags: ack },
];
const DATA_STEP = 3;

/** Its fields are flat, so that a packet costs one visit to memory among a million conversations. */
export class Conversation {
  private readonly clientNetwork: Int32Array;
  private readonly clientWord: number;
  private readonly clientPort: number;
  private readonly serverNetwork: Int32Array;
  private readonly serverWord: number;
  private readonly serverPort: number;
  private readonly vlan: number;
  private clientSequence: number;
  private serverSequence: number;
  private step: number;
  /** The first data is always the client's. */
  private hasAsked = false;
  /** Negative in a conversation that never ends. */
  private dataPacketsLeft: number;

  constructor(
    private readonly habits: Habits,
    ends: Ends,
    dataPackets: number,
    random: Random,
  ) {
    this.clientNetwork = ends.client.network;
    this.clientWord = ends.client.lastWord;
    this.clientPort = ends.clientPort;
    this.serverNetwork = ends.server.network;
    this.serverWord = ends.server.lastWord;
    this.serverPort = ends.serverPort;
    this.vlan = ends.vlan;
    this.clientSequence = random.uint32() | 0;
    this.serverSequence = random.uint32() | 0;
    this.step = habits.protocol === Protocol.tcp ? 0 : DATA_STEP;
    this.dataPacketsLeft = dataPackets === Infinity ? -1 : dataPackets | 0;
  }

  get ended(): boolean {
    return this.step === (this.habits.protocol === Protocol.tcp ? TCP_STEPS.length : DATA_STEP + 1);
  }

  /** Fills in `packet` with the next one. */
  next(packet: Outline, random: Random): void {
    const { habits, step } = this;
    const isData = step === DATA_STEP;
    const fromClient = isData ? !this.hasAsked || !random.chance(habits.replyShare) : TCP_STEPS[step].fromClient;
    this.address(packet, fromClient);
    packet.flags = TCP_STEPS[step].flags;
    packet.payload = 0;
    if (isData) {
      const length = fromClient ? habits.requestLength(random) : habits.replyLength(random);
      packet.payload = Math.max(0, length - headersLength(packet));
    }
    this.number(packet, fromClient);
    this.hasAsked ||= isData;
    if (isData && this.dataPacketsLeft > 0) this.dataPacketsLeft--;
    if (!isData || this.dataPacketsLeft === 0) this.step++;
  }

  private address(packet: Outline, fromClient: boolean): void {
    packet.fromClient = fromClient;
    packet.protocol = this.habits.protocol;
    packet.vlan = this.vlan;
    packet.sourceNetwork = fromClient ? this.clientNetwork : this.serverNetwork;
    packet.sourceWord = fromClient ? this.clientWord : this.serverWord;
    packet.sourcePort = fromClient ? this.clientPort : this.serverPort;
    packet.destNetwork = fromClient ? this.serverNetwork : this.clientNetwork;
    packet.destWord = fromClient ? this.serverWord : this.clientWord;
    packet.destPort = fromClient ? this.serverPort : this.clientPort;
  }

  /** TCP's sequence numbers: each packet acknowledges all that the other end has sent. */
  private number(packet: Outline, fromClient: boolean): void {
    packet.sequence = fromClient ? this.clientSequence : this.serverSequence;
    const received = fromClient ? this.serverSequence : this.clientSequence;
    packet.acknowledgment = packet.flags & ack ? received : 0;
    const following = (packet.sequence + packet.payload + (packet.flags & (syn | fin) ? 1 : 0)) | 0;
    if (fromClient) this.clientSequence = following;
    else this.serverSequence = following;
  }
}
