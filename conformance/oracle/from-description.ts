// From a packet's description to its attribute values. No frame is decoded: a frame gives only its lengths.
import { PeerType } from '../../mib/enumerations';
import { dottedPair, hexOctets, ipOctets } from '../../traffic-gen/addresses';
import { frameOf } from '../../traffic-gen/frame';
import { type Ip, isIp, type Network, type Packet, type Ports, protocolOf } from '../../traffic-gen/packet';
import { type AttributeValue, type End, type MeterTraits, type PacketAttributes, referenceTraits } from './attributes';
import type { OpenPoint } from './open-points';

type Side = 'source' | 'dest';
type PeerAndTransport = Pick<End, 'PeerType' | 'PeerAddress' | 'TransType' | 'TransAddress'>;

const FCS_OCTETS = 4;
const VXLAN_PORT = 4789;
const NO_ADDRESS = new Uint8Array(4);

/** Past any header that a description gives, but for a long chain of IPv6 extension headers. */
const HEADERS_END = 128;

const octet = (value: number, open?: OpenPoint): AttributeValue => ({ octets: Uint8Array.of(value), open });
const port = (value: number, open?: OpenPoint): AttributeValue => ({ octets: Uint8Array.of(value >> 8, value), open });
const portAt = (side: Side, ports: Ports) => (side === 'source' ? ports.sourcePort : ports.destPort);

export function attributesOf(packet: Packet, traits: MeterTraits = referenceTraits): PacketAttributes {
  const { octets, length } = frameOf(packet);
  if (octets.length < Math.min(length, HEADERS_END)) {
    throw new RangeError(`the oracle takes whole headers: give a snap length of at least ${HEADERS_END}`);
  }
  const end = (side: Side): End => ({
    Interface: octet(traits.interface, side === 'dest' ? 'destInterface' : undefined),
    AdjacentType: octet(traits.adjacentType),
    AdjacentAddress: { octets: hexOctets(side === 'source' ? packet.sourceMac : packet.destMac) },
    ...peerAndTransport(packet.network, side),
  });
  return { source: end('source'), dest: end('dest'), size: sizeOf(packet, traits.octets) };
}

/** What a packet adds to an octet counter. */
export function sizeOf(packet: Packet, layer: MeterTraits['octets']): PacketAttributes['size'] {
  const { length, networkLength } = frameOf(packet);
  if (layer === 'frame') return { octets: length };
  if (layer === 'frameWithFcs') return { octets: length + FCS_OCTETS };
  if (!isIp(packet.network)) return { octets: length, open: 'octetsWithoutIp' };
  return { octets: networkLength, open: holdsAnotherPacket(packet.network) ? 'tunnel' : undefined };
}

/** Address formats are those of RFC 2720's PeerAddress. */
function peerAndTransport(network: Network, side: Side): PeerAndTransport {
  switch (network.kind) {
    case 'ipv4':
    case 'ipv6':
      return ipAttributes(network, side);
    case 'clnp':
      return otherPeer(PeerType.nsap, hexOctets(network[side]));
    case 'ipx':
      return otherPeer(PeerType.ipx, hexOctets(network[side]), network.packetType, portAt(side, network));
    case 'ddp': {
      const [net, node] = dottedPair(network[side]);
      return otherPeer(PeerType.appletalk, Uint8Array.of(net >> 8, net, node), network.ddpType, portAt(side, network));
    }
    case 'decnet': {
      const [area, node] = dottedPair(network[side]);
      return otherPeer(PeerType.decnet, Uint8Array.of(area, node >> 8, node));
    }
    case 'arp':
    case 'other': {
      const open = 'otherProtocol';
      const PeerAddress = { octets: NO_ADDRESS, open } as const;
      return { PeerType: octet(0, open), PeerAddress, TransType: octet(0, open), TransAddress: port(0, open) };
    }
  }
}

function otherPeer(type: number, address: Uint8Array, transType = 0, socket = 0): PeerAndTransport {
  return {
    PeerType: octet(type),
    PeerAddress: { octets: address },
    TransType: octet(transType, 'otherTransport'),
    TransAddress: port(socket, 'otherTransport'),
  };
}

function ipAttributes(datagram: Ip, side: Side): PeerAndTransport {
  const { transport, fragment } = datagram;
  const tunnel = holdsAnotherPacket(datagram) ? 'tunnel' : undefined;
  const extended = datagram.kind === 'ipv6' && (fragment !== undefined || (datagram.extensions ?? []).length > 0);
  const typeOpen = tunnel ?? (extended ? 'extensionHeaders' : undefined);
  const portOpen = typeOpen ?? (transport.kind === 'tcp' || transport.kind === 'udp' ? undefined : 'otherPorts');
  return {
    PeerType: octet(PeerType[datagram.kind], tunnel),
    PeerAddress: { octets: ipOctets(datagram[side]), open: tunnel },
    TransType: octet(protocolOf(datagram), typeOpen),
    TransAddress:
      fragment && fragment.offset > 0
        ? port(0, 'laterFragment')
        : port('sourcePort' in transport ? portAt(side, transport) : 0, portOpen),
  };
}

function holdsAnotherPacket({ transport }: Ip): boolean {
  return (
    'inner' in transport || 'quoted' in transport || (transport.kind === 'udp' && transport.destPort === VXLAN_PORT)
  );
}
