// Adds to a record what its flow was saved under, and what the routing table says of that.
import type { Anonymiser } from '../../mib/anonymise';
import { PeerType } from '../../mib/enumerations';
import { FlowCursor } from '../flows/flow-attributes';
import type { FlowTable } from '../flows/flow-table';
import type { Routes } from '../routes/routes';
import type { Ended, FlowRecord, RecordEnd } from './record';

const IPV4_LENGTH = 4;
const IPV6_LENGTH = 16;

const ENDS = [
  {
    address: 'sourcePeerAddress',
    mask: 'sourcePeerMask',
    port: 'sourceTransAddress',
    prefix: 'sourcePrefix',
    asNumber: 'sourceASN',
  },
  {
    address: 'destPeerAddress',
    mask: 'destPeerMask',
    port: 'destTransAddress',
    prefix: 'destPrefix',
    asNumber: 'destASN',
  },
] as const;

function leadingOnes(mask: Uint8Array): number {
  const whole = mask.findIndex((octet) => octet !== 0xff);
  return whole < 0 ? 8 * mask.length : 8 * whole + Math.clz32(~(mask[whole] << 24));
}

export function completer(flows: FlowTable, routes?: Routes, anonymise?: Anonymiser): (ended: Ended) => FlowRecord {
  const cursor = new FlowCursor(flows);

  function endOf(names: (typeof ENDS)[number], saved: Uint8Array, length: number): RecordEnd {
    // An address that no rule saved may have the other version's length.
    const address = saved.length === length ? saved : new Uint8Array(length);
    const mask = routes || anonymise ? (cursor.value(names.mask) as Uint8Array) : undefined;
    const known = mask ? leadingOnes(mask) : 0;
    // Where the rules masked the address, only a route that holds the whole network is true of all its packets.
    const route = known > 0 ? routes?.find(address, known) : undefined;
    const port = cursor.value(names.port) as Uint8Array;
    return {
      address: anonymise?.({ sourcePeerAddress: address, sourcePeerMask: mask }).sourcePeerAddress ?? address,
      port: (port[0] << 8) | port[1],
      prefix: (routes && ((cursor.value(names.prefix) as number) || route?.length)) ?? 0,
      asNumber: (routes && ((cursor.value(names.asNumber) as number) || route?.asNumber)) ?? 0,
      peerAs: route?.path.peer ?? 0,
      pathId: route?.path.id ?? 0,
      path: route?.path.text ?? '',
    };
  }

  return ({ flow, swapped, forward, reverse, sourceBegan, startTime, endTime, endReason }) => {
    cursor.moveTo(flow);
    const ends = swapped ? ENDS.toReversed() : ENDS;
    const addresses = ends.map(({ address }) => cursor.value(address) as Uint8Array);
    const isIpv6 =
      cursor.value('sourcePeerType') === PeerType.ipv6 || addresses.some(({ length }) => length === IPV6_LENGTH);
    const [source, dest] = ends.map((names, i) => endOf(names, addresses[i], isIpv6 ? IPV6_LENGTH : IPV4_LENGTH));
    const protocol = cursor.value('sourceTransType') as number;
    return { isIpv6, protocol, source, dest, forward, reverse, sourceBegan, startTime, endTime, endReason };
  };
}
