// What a meter must count: the two-way matching of RFC 2722 section 4.3, plainly and slowly.
import type { Flow } from '../../mib/flow';
import type { Rule } from '../../mib/rule';
import type { Packet } from '../../traffic-gen/packet';
import { type MeterTraits, type PacketAttributes, referenceTraits } from './attributes';
import { type FlowKey, identityOf, isAddress, reversed, savedAttributes } from './flow-key';
import { attributesOf } from './from-description';
import { type Direction, match } from './match';
import type { OpenPoint } from './open-points';

/** A flow's counters, and the attributes and masks that its rules saved. */
export type CountedFlow = Flow & Required<Pick<Flow, 'toPDUs' | 'toOctets' | 'fromPDUs' | 'fromOctets'>>;

export interface Prediction {
  /** In the order of their creation. */
  readonly flows: CountedFlow[];
  /** Packets on which the rule set never ended. */
  readonly lost: number;
  /** Unless this is empty, a right meter may have other flows. */
  readonly open: OpenPoint[];
}

/** The flows that one rule set makes of some packets. */
export function predict(
  rules: readonly Rule[],
  packets: readonly Packet[],
  traits: MeterTraits = referenceTraits,
): Prediction {
  // A long stream is mostly a few descriptions repeated.
  const attributes = new Map([...new Set(packets)].map((packet) => [packet, attributesOf(packet, traits)]));
  return predictFromAttributes(
    rules,
    packets.map((packet) => attributes.get(packet)!),
  );
}

export function predictFromAttributes(rules: readonly Rule[], packets: Iterable<PacketAttributes>): Prediction {
  const table = new Map<string, CountedFlow>();
  const open = new Set<OpenPoint>();
  let lost = 0;

  const current = (key: FlowKey) => table.get(identityOf(key));

  function create(key: FlowKey): CountedFlow {
    const flow = { ...savedAttributes(key), toPDUs: 0n, toOctets: 0n, fromPDUs: 0n, fromOctets: 0n };
    table.set(identityOf(key), flow);
    return flow;
  }

  function count(flow: CountedFlow, way: 'to' | 'from', { size }: PacketAttributes): void {
    flow[`${way}PDUs`] += 1n;
    flow[`${way}Octets`] += BigInt(size.octets);
    if (size.open) open.add(size.open);
  }

  function attempt(packet: PacketAttributes, direction: Direction) {
    const result = match(rules, packet, direction);
    for (const point of result.open) open.add(point);
    if (result.ending === 'givenUp') lost++;
    return result;
  }

  function currentInReverse(key: FlowKey): CountedFlow | undefined {
    const flow = current(reversed(key));
    if (partlyReversed(key).some((other) => current(other) !== flow)) open.add('reversedKey');
    return flow;
  }

  function matchedInWireOrder(key: FlowKey, packet: PacketAttributes): void {
    const forward = current(key);
    if (forward) return count(forward, 'to', packet);
    const backward = currentInReverse(key);
    if (backward) return count(backward, 'from', packet);
    count(create(key), 'to', packet);
  }

  for (const packet of packets) {
    const first = attempt(packet, 'StoD');
    if (first.ending === 'success') matchedInWireOrder(first.key, packet);
    if (first.ending !== 'noMatch') continue;
    const second = attempt(packet, 'DtoS');
    if (second.ending === 'success') count(current(second.key) ?? create(second.key), 'from', packet);
  }
  return { flows: [...table.values()], lost, open: [...open] };
}

/** The reversed keys of meters that leave Class and Kind, the interfaces, or all of them, at their ends. */
function partlyReversed(key: FlowKey): FlowKey[] {
  const isInterface = (attribute: string) => attribute.endsWith('Interface');
  return [
    reversed(key, isAddress),
    reversed(key, (attribute) => isAddress(attribute) || isInterface(attribute)),
    reversed(key, (attribute) => !isInterface(attribute)),
  ];
}
