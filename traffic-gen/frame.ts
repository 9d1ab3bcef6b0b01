import { encodeLink } from './encode/link';
import { encodeNetwork } from './encode/network';
import type { Packet } from './packet';

/** An Ethernet frame as a capture holds it. */
export interface Frame {
  /** Cut at the packet's snap length, if it has one. */
  readonly octets: Uint8Array;
  /** On the wire: with padding, without the frame check sequence. */
  readonly length: number;
  /** Of the network layer's header and payload: for IP, the datagram's length. */
  readonly networkLength: number;
}

/** Descriptions never change, and a long stream is mostly a few of them repeated. */
const built = new WeakMap<Packet, Frame>();

/** A valid frame for a description. Throws a RangeError for one that no frame can hold. */
export function frameOf(packet: Packet): Frame {
  let frame = built.get(packet);
  if (!frame) {
    const carried = encodeNetwork(packet);
    const whole = encodeLink(packet, carried);
    frame = { octets: whole.subarray(0, packet.snapLength), length: whole.length, networkLength: carried.length };
    built.set(packet, frame);
  }
  return frame;
}
