// The network layer: IP, ARP, and the Meter MIB's four other peer types.
import { dottedPair, hexOctets, ipOctets } from '../addresses';
import type { Arp, Clnp, Ddp, Decnet, Ipx, Packet } from '../packet';
import { EtherType } from './ether-types';
import { encodeIp } from './ip';
import { join, payloadOctets, u16, u16LittleEndian } from './octets';

export function encodeNetwork({ network, sourceMac }: Packet): Uint8Array {
  switch (network.kind) {
    case 'ipv4':
    case 'ipv6':
      return encodeIp(network);
    case 'arp':
      return encodeArp(network, hexOctets(sourceMac));
    case 'clnp':
      return encodeClnp(network);
    case 'ipx':
      return encodeIpx(network);
    case 'ddp':
      return encodeDdp(network);
    case 'decnet':
      return encodeDecnet(network);
    case 'other':
      return payloadOctets(network.payload);
  }
}

const ARP_ETHERNET = 1;
const ARP_REQUEST = 1;

/** RFC 826. */
function encodeArp(arp: Arp, mac: Uint8Array): Uint8Array {
  const [source, dest] = [ipOctets(arp.source), ipOctets(arp.dest)];
  const header = [...u16(ARP_ETHERNET), ...u16(EtherType.ipv4), mac.length, source.length, ...u16(ARP_REQUEST)];
  return join(header, mac, source, new Uint8Array(mac.length), dest);
}

const CLNP = { protocolId: 0x81, version: 1, lifetime: 64, dataPdu: 0x1c, fixedPart: 9, noChecksum: 0 };

/** ISO 8473, as RFC 994 prints it. */
function encodeClnp(clnp: Clnp): Uint8Array {
  const [source, dest, payload] = [hexOctets(clnp.source), hexOctets(clnp.dest), payloadOctets(clnp.payload)];
  const addresses = join([dest.length], dest, [source.length], source);
  const headerLength = CLNP.fixedPart + addresses.length;
  return join(
    [CLNP.protocolId, headerLength, CLNP.version, CLNP.lifetime, CLNP.dataPdu],
    [...u16(headerLength + payload.length), ...u16(CLNP.noChecksum)],
    addresses,
    payload,
  );
}

const IPX = { noChecksum: 0xffff, header: 30, hops: 0 };

function encodeIpx(ipx: Ipx): Uint8Array {
  const payload = payloadOctets(ipx.payload);
  return join(
    [...u16(IPX.noChecksum), ...u16(IPX.header + payload.length), IPX.hops, ipx.packetType],
    [...hexOctets(ipx.dest), ...u16(ipx.destPort)],
    [...hexOctets(ipx.source), ...u16(ipx.sourcePort)],
    payload,
  );
}

const DDP = { extendedHeader: 13, noChecksum: 0 };

function encodeDdp(ddp: Ddp): Uint8Array {
  const [sourceNetwork, sourceNode] = dottedPair(ddp.source);
  const [destNetwork, destNode] = dottedPair(ddp.dest);
  const payload = payloadOctets(ddp.payload);
  return join(
    [...u16(DDP.extendedHeader + payload.length), ...u16(DDP.noChecksum)],
    [...u16(destNetwork), ...u16(sourceNetwork), destNode, sourceNode],
    [ddp.destPort, ddp.sourcePort, ddp.ddpType],
    payload,
  );
}

const DECNET = {
  shortData: 0x02,
  longData: 0x26,
  /** The unused area and subarea, and the four octets that begin every node's id. */
  idPrefix: [0, 0, 0xaa, 0x00, 0x04, 0x00],
  /** An NSP message in one segment, the first on the link between ports 1 and 2. */
  nspData: [0x60, 2, 0, 1, 0, 1, 0],
};

/** On an Ethernet, a routing message follows its length. */
function encodeDecnet(decnet: Decnet): Uint8Array {
  const [source, dest] = [decnet.source, decnet.dest]
    .map(dottedPair)
    .map(([area, node]) => u16LittleEndian((area << 10) | node));
  const header =
    decnet.header === 'short'
      ? join([DECNET.shortData], dest, source, [0])
      : join([DECNET.longData], DECNET.idPrefix, dest, DECNET.idPrefix, source, [0, 0, 0, 0]);
  const message = join(header, DECNET.nspData, payloadOctets(decnet.payload));
  return join(u16LittleEndian(message.length), message);
}
