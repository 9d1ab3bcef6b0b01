// What the oracle knows of a packet, wherever that came from.
import type { OpenPoint } from './open-points';

export interface AttributeValue {
  /** One octet for types and interfaces. */
  readonly octets: Uint8Array;
  /** Set where a right meter may see another value. */
  readonly open?: OpenPoint;
}

/** One end of a packet. */
export interface End {
  readonly Interface: AttributeValue;
  readonly AdjacentType: AttributeValue;
  readonly AdjacentAddress: AttributeValue;
  readonly PeerType: AttributeValue;
  readonly PeerAddress: AttributeValue;
  readonly TransType: AttributeValue;
  readonly TransAddress: AttributeValue;
}

/** RFC 2722's match key, and the packet's size. */
export interface PacketAttributes {
  readonly source: End;
  readonly dest: End;
  /** What the packet adds to an octet counter. */
  readonly size: { readonly octets: number; readonly open?: OpenPoint };
}

/** What a probe learns of a meter, and the oracle then holds it to. */
export interface MeterTraits {
  readonly octets: 'frame' | 'frameWithFcs' | 'ip';
  /** The ifIndex of the interface that the traffic reaches. */
  readonly interface: number;
  /** What the meter calls Ethernet. */
  readonly adjacentType: number;
}

export const referenceTraits: MeterTraits = { octets: 'frame', interface: 1, adjacentType: 7 };
