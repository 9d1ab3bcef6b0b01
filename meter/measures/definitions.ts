// Each measure as a quantity that packets show, and what is done with its values.
import type { Parameters } from '../../mib/distribution';
import { type MeasureName, measures } from '../../mib/measures';
import { Direction } from '../flows/records';
import { Extreme, Histogram, Sum, type Tally } from './tallies';

export const enum Quantity {
  Size,
  Interarrival,
  Turnaround,
  BitRate,
  PduRate,
  // The quantities from here on need the flow's streams.
  AckDelay,
  Retransmitted,
  Lost,
  UsefulOctets,
  TcpStreams,
  UdpStreams,
}

export interface Definition {
  readonly quantity: Quantity;
  /** Undefined for both. */
  readonly direction: Direction | undefined;
  tally(parameters: Parameters): Tally;
}

const histogram = (parameters: Parameters) => new Histogram(parameters);
const sum = () => new Sum();
const least = () => new Extreme(Math.min);
const greatest = () => new Extreme(Math.max);

/** By the name without its `to` or `from`. */
const QUANTITIES: Record<string, [Quantity, Definition['tally']]> = {
  PacketSize: [Quantity.Size, histogram],
  InterarrivalTime: [Quantity.Interarrival, histogram],
  TurnaroundTime: [Quantity.Turnaround, histogram],
  BitRate: [Quantity.BitRate, histogram],
  PDURate: [Quantity.PduRate, histogram],
  AckDelay: [Quantity.AckDelay, histogram],
  LargestPacket: [Quantity.Size, greatest],
  LeastBitRate: [Quantity.BitRate, least],
  GreatestBitRate: [Quantity.BitRate, greatest],
  RetransmittedSegments: [Quantity.Retransmitted, sum],
  LostSegments: [Quantity.Lost, sum],
  UsefulOctets: [Quantity.UsefulOctets, sum],
  tcpStreams: [Quantity.TcpStreams, sum],
  udpStreams: [Quantity.UdpStreams, sum],
};

export function definitionOf(name: Exclude<MeasureName, 'packetTrace'>): Definition {
  const [, way, rest] = /^(to|from)?(.*)$/.exec(name)!;
  const [quantity, tally] = QUANTITIES[rest];
  return { quantity, tally, direction: way ? (way === 'to' ? Direction.Forward : Direction.Reverse) : undefined };
}

export const isDistribution = (name: MeasureName) => measures[name].kind === 'distribution';
