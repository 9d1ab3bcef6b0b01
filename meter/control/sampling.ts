// Which packets make up the share that flowInterfaceSampleRate asks for.
import { End, TypeShift, Value } from '../decode/packet';

export type Sampling =
  | { readonly method: 'random' }
  | { readonly method: 'flows' }
  /** `burst` packets in a row. */
  | { readonly method: 'bursts'; readonly burst: number };

export const RANDOM: Sampling = { method: 'random' };

const PEER_AND_TRANSPORT_TYPES = (0xff << TypeShift.Peer) | (0xff << TypeShift.Trans);

/** Each bit of the result rests on every bit of the word. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function hashOfEnd(packet: Int32Array, end: Value): number {
  let hash = mix(packet[end + End.Port] + 1);
  for (let word = 0; 4 * word < packet[end + End.PeerLength]; word++) hash = mix(hash ^ packet[end + End.Peer + word]);
  return hash;
}

/** By the five-tuple, the same in both directions. The hash has no seed, so meters along a path choose the same flows. */
export function isOfSampledFlow(packet: Int32Array, rate: number): boolean {
  const ends = (hashOfEnd(packet, Value.Source) + hashOfEnd(packet, Value.Dest)) | 0;
  return (mix(ends ^ (packet[Value.Types] & PEER_AND_TRANSPORT_TYPES)) >>> 0) * rate < 2 ** 32;
}
