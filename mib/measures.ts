// The attributes that a rule turns on by pushing them, and that are no part of a flow's identity. Numbers 66 to 75 are
// RFC 2724's. The RFC describes the others without numbering them, so those numbers are ours.
import type { Syntax } from './smi';
import { counter64, octetString } from './syntaxes';

/** A distribution's mask and value, in octets (RFC 2724 section 3.2). */
export const PARAMETER_OCTETS = 6;

const measure = <S extends Syntax, Kind extends string>(kind: Kind, syntax: S) => ({
  kind,
  syntax,
  width: PARAMETER_OCTETS,
});

const distribution = measure('distribution', { ...octetString, convention: 'Distribution' });
/** It only rises, so a difference of two readings is what happened between them. */
const counter = measure('counter', counter64);
/** RFC 2856's CounterBasedGauge64. */
const extreme = measure('extreme', counter64);

export const measures = {
  toPacketSize: { number: 66, ...distribution },
  fromPacketSize: { number: 67, ...distribution },
  toInterarrivalTime: { number: 68, ...distribution },
  fromInterarrivalTime: { number: 69, ...distribution },
  toTurnaroundTime: { number: 70, ...distribution },
  fromTurnaroundTime: { number: 71, ...distribution },
  toBitRate: { number: 72, ...distribution },
  fromBitRate: { number: 73, ...distribution },
  toPDURate: { number: 74, ...distribution },
  fromPDURate: { number: 75, ...distribution },
  toAckDelay: { number: 76, ...distribution },
  fromAckDelay: { number: 77, ...distribution },
  toLargestPacket: { number: 200, ...extreme },
  fromLargestPacket: { number: 201, ...extreme },
  toLeastBitRate: { number: 202, ...extreme },
  fromLeastBitRate: { number: 203, ...extreme },
  toGreatestBitRate: { number: 204, ...extreme },
  fromGreatestBitRate: { number: 205, ...extreme },
  toRetransmittedSegments: { number: 206, ...counter },
  fromRetransmittedSegments: { number: 207, ...counter },
  toLostSegments: { number: 208, ...counter },
  fromLostSegments: { number: 209, ...counter },
  toUsefulOctets: { number: 210, ...counter },
  fromUsefulOctets: { number: 211, ...counter },
  tcpStreams: { number: 212, ...counter },
  udpStreams: { number: 213, ...counter },
  /** Its value is the number of the trace's last row. */
  packetTrace: { number: 214, ...counter },
};

export type MeasureName = keyof typeof measures;

export const measureNames = Object.keys(measures) as MeasureName[];

export function isMeasure(name: string): name is MeasureName {
  return name in measures;
}

/** By attribute number. */
export const measureNameOf = new Map(measureNames.map((name) => [measures[name].number, name]));

/** In attribute 65, Distributions. */
export const distributionBit = (name: MeasureName) => 1 << (measures[name].number - measures.toPacketSize.number);
