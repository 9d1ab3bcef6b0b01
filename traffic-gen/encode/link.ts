// Ethernet, and the headers that lie between it and the network layer.
import { hexOctets } from '../addresses';
import { isIp, type Network, type Packet } from '../packet';
import { EtherType } from './ether-types';
import { join, u16, u32 } from './octets';

/** Without the frame check sequence, which captures leave out. */
export const SHORTEST_FRAME = 60;

const MAX_802_3_LENGTH = 1500;
const UNNUMBERED_INFORMATION = 0x03;
const SNAP_SAP = 0xaa;
const SAPS: Partial<Record<Network['kind'], number>> = { clnp: 0xfe, ipx: 0xe0 };
const USUAL_FRAMING: Partial<Record<Network['kind'], Packet['framing']>> = { clnp: 'llc', ddp: 'snap' };
const APPLE_OUI = [0x08, 0x00, 0x07];
const ETHERTYPE_OUI = [0, 0, 0];

const PPPOE = { versionAndType: 0x11, sessionData: 0, session: 1 };
const PppProtocol = { ipv4: 0x0021, ipv6: 0x0057 } as const;
const MPLS = { bottomOfStack: 0x100, timeToLive: 64 };

/** The whole frame around a network layer's octets. */
export function encodeLink(packet: Packet, carried: Uint8Array): Uint8Array {
  const { vlans = [], padTo = SHORTEST_FRAME } = packet;
  const tags = vlans.map((id, depth) => {
    const innermost = depth === vlans.length - 1;
    return join(u16(innermost ? EtherType.customerVlan : EtherType.serviceVlan), u16(id));
  });
  const frame = join(hexOctets(packet.destMac), hexOctets(packet.sourceMac), ...tags, encapsulate(packet, carried));
  return join(frame, new Uint8Array(Math.max(0, padTo - frame.length)));
}

/** From the type or length field on. */
function encapsulate(packet: Packet, carried: Uint8Array): Uint8Array {
  const { network, mpls = [], framing = USUAL_FRAMING[network.kind] ?? 'ethernet' } = packet;
  if (mpls.length > 0) {
    if (!isIp(network) || framing !== 'ethernet') throw new RangeError('MPLS takes IP in Ethernet II framing');
    return join(u16(EtherType.mpls), labelStack(mpls), carried);
  }
  switch (framing) {
    case 'ethernet':
      return join(u16(etherTypeOf(network)), carried);
    case 'snap': {
      const oui = network.kind === 'ddp' ? APPLE_OUI : ETHERTYPE_OUI;
      return llc(SNAP_SAP, join(oui, u16(etherTypeOf(network)), carried));
    }
    case 'llc':
      return llc(SAPS[network.kind] ?? cannotCarry('LLC without SNAP', network), carried);
    case 'pppoe':
      return pppoe(isIp(network) ? PppProtocol[network.kind] : cannotCarry('PPPoE', network), carried);
  }
}

function etherTypeOf(network: Network): number {
  if (network.kind === 'clnp') return cannotCarry('an EtherType', network);
  return network.kind === 'other' ? network.etherType : EtherType[network.kind];
}

/** RFC 3032. */
function labelStack(labels: readonly number[]): number[] {
  return labels.flatMap((label, depth) => {
    const bottom = depth === labels.length - 1 ? MPLS.bottomOfStack : 0;
    return u32((label << 12) | bottom | MPLS.timeToLive);
  });
}

/** IEEE 802.3 with 802.2. */
function llc(sap: number, carried: Uint8Array): Uint8Array {
  const pdu = join([sap, sap, UNNUMBERED_INFORMATION], carried);
  if (pdu.length > MAX_802_3_LENGTH) throw new RangeError(`an 802.3 frame cannot carry ${pdu.length} octets`);
  return join(u16(pdu.length), pdu);
}

/** RFC 2516. */
function pppoe(protocol: number, carried: Uint8Array): Uint8Array {
  const ppp = join(u16(protocol), carried);
  const header = [PPPOE.versionAndType, PPPOE.sessionData, ...u16(PPPOE.session), ...u16(ppp.length)];
  return join(u16(EtherType.pppoeSession), header, ppp);
}

function cannotCarry(framing: string, network: Network): never {
  throw new RangeError(`${framing} cannot carry ${network.kind}`);
}
