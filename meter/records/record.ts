// A flow record, as a router makes them: a flow's traffic from one time-out to the next.

/** The values of IPFIX's flowEndReason. */
export const EndReason = { idle: 1, active: 2, forced: 4 } as const;

/** The packets that went one way. */
export interface Traffic {
  readonly packets: number;
  readonly ipOctets: number;
  readonly frameOctets: number;
  /** Of all its packets together. */
  readonly tcpFlags: number;
  /** These two are its first packet's. */
  readonly tos: number;
  readonly interface: number;
}

/** What the flow table still has of a record's flow, and what has been gathered beside it. */
export interface Ended {
  readonly flow: number;
  /** Whether the record's source is the flow's destination. */
  readonly swapped: boolean;
  readonly forward: Traffic;
  /** Only in a two-way record. */
  readonly reverse?: Traffic;
  /** Whether the flow's source sent its first packet. */
  readonly sourceBegan: boolean;
  /** Milliseconds since 1970. */
  readonly startTime: number;
  readonly endTime: number;
  readonly endReason: number;
}

export interface RecordEnd {
  /** 4 or 16 octets. */
  readonly address: Uint8Array;
  readonly port: number;
  readonly prefix: number;
  readonly asNumber: number;
  readonly peerAs: number;
  readonly pathId: number;
  readonly path: string;
}

export interface FlowRecord extends Omit<Ended, 'flow' | 'swapped'> {
  readonly isIpv6: boolean;
  readonly protocol: number;
  readonly source: RecordEnd;
  readonly dest: RecordEnd;
}
