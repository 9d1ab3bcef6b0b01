// What tshark sees in each frame, as the attributes that the oracle works on.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PeerType } from '../../mib/enumerations';
import { UserError } from '../../text/user-error';
import { hexOctets, ipOctets } from '../../traffic-gen/addresses';
import { captureOf } from '../../traffic-gen/capture';
import { frameOf } from '../../traffic-gen/frame';
import { type Packet, Protocol } from '../../traffic-gen/packet';
import type { AttributeValue, End, MeterTraits, PacketAttributes } from '../oracle/attributes';
import type { OpenPoint } from '../oracle/open-points';
import type { Feature } from '../probe/profile';
import { scratchFolder } from '../targets/scratch';
import { tshark } from './tshark';

const FIELDS = [
  'frame.protocols',
  ...['ip.src', 'ip.dst', 'ip.cur_rt', 'ip.proto', 'ip.len', 'ip.frag_offset'],
  ...['ipv6.src', 'ipv6.dst', 'ipv6.nxt', 'ipv6.plen'],
  ...['tcp.srcport', 'tcp.dstport', 'udp.srcport', 'udp.dstport'],
] as const;
type Fields = Record<(typeof FIELDS)[number], string>;

/** Whatever the user's own preferences are, each frame is taken by itself and as it is. */
const PREFERENCES = [
  'ip.defragment:FALSE',
  'ipv6.defragment:FALSE',
  'ip.tso_support:FALSE',
  'tcp.desegment_tcp_streams:FALSE',
  'tcp.analyze_sequence_numbers:FALSE',
];

/** tshark's names for what may lie between Ethernet and IP, and the feature that a meter needs to see through it. */
const LINK_LAYERS = new Map<string, Feature | undefined>([
  ['ethertype', undefined],
  ['vlan', 'vlan'],
  ['ieee8021ad', 'qinq'],
  ['mpls', 'mpls'],
  ['pppoes', 'pppoe'],
  ['ppp', 'pppoe'],
  ['llc', 'snap'],
]);

const IPV6_HEADER = 40;
const FCS_OCTETS = 4;

export interface Dissected {
  readonly packet: Packet;
  /** What a meter must have, to see the packet's IP header. */
  readonly needs: readonly Feature[];
  /** The outermost IP header, if there is a whole one. */
  readonly ip?: {
    readonly version: 'ipv4' | 'ipv6';
    readonly addresses: readonly [string, string];
    readonly protocol: number;
    readonly ports: readonly [number, number];
    readonly length: number;
    readonly tunnel?: OpenPoint;
    readonly openType?: OpenPoint;
    readonly openPorts?: OpenPoint;
  };
}

function ipOf(fields: Fields, [layer, next, ...rest]: readonly string[]): Dissected['ip'] {
  const isV4 = layer === 'ip';
  // With a source route, tshark shows the last hop as the destination, and the header's own as the current route.
  const addresses = isV4
    ? ([fields['ip.src'], fields['ip.cur_rt'] || fields['ip.dst']] as const)
    : ([fields['ipv6.src'], fields['ipv6.dst']] as const);
  if ((!isV4 && layer !== 'ipv6') || addresses.includes('')) return undefined;

  const hasPorts = (next === 'tcp' || next === 'udp') && fields[`${next}.dstport`] !== '';
  const protocol = Number(fields[isV4 ? 'ip.proto' : 'ipv6.nxt']);
  const tunnel = [next, ...rest].some((name) => ['ip', 'ipv6', 'eth'].includes(name)) ? 'tunnel' : undefined;
  const isExtended = !isV4 && (next?.startsWith('ipv6.') || next === 'ah');
  const openType = tunnel ?? (isExtended ? 'extensionHeaders' : undefined);
  const isLater = isV4 && Number(fields['ip.frag_offset']) > 0;
  const isPlain = hasPorts && protocol === Protocol[next];
  const payload = Number(fields['ipv6.plen']);
  return {
    version: isV4 ? 'ipv4' : 'ipv6',
    addresses,
    protocol,
    ports: isPlain ? [Number(fields[`${next}.srcport`]), Number(fields[`${next}.dstport`])] : [0, 0],
    length: isV4 ? Number(fields['ip.len']) : payload && IPV6_HEADER + payload,
    tunnel,
    openType,
    openPorts: openType ?? (isLater ? 'laterFragment' : isPlain ? undefined : 'otherPorts'),
  };
}

function dissected(packet: Packet, line: string): Dissected {
  const values = line.split('\t');
  const fields = Object.fromEntries(FIELDS.map((name, i) => [name, values[i] ?? ''])) as Fields;
  const layers = fields['frame.protocols'].split(':').slice(1);
  const depth = layers.findIndex((name) => !LINK_LAYERS.has(name));
  const links = depth < 0 ? layers : layers.slice(0, depth);
  const ip = ipOf(fields, layers.slice(links.length));
  const needs = links.flatMap((name) => LINK_LAYERS.get(name) ?? []);
  if (needs.filter((feature) => feature === 'vlan').length > 1) needs.push('qinq');
  if (ip?.version === 'ipv6') needs.push('ipv6');
  return { packet, needs, ip };
}

/** tshark reads the very frames that will be sent. */
export async function dissect(packets: readonly Packet[]): Promise<Dissected[]> {
  const flags = [...PREFERENCES.flatMap((one) => ['-o', one]), ...FIELDS.flatMap((name) => ['-e', name])];
  // tshark takes no socket for its standard input, and that is what Node would give it.
  const folder = await scratchFolder();
  const path = join(folder.path, 'frames.pcap');
  const output = await writeFile(path, captureOf(packets))
    .then(() => tshark(['-r', path, '-T', 'fields', '-E', 'occurrence=f', ...flags]))
    .finally(folder.remove);
  const lines = output?.toString().split('\n').slice(0, -1) ?? [];
  if (lines.length !== packets.length) throw new UserError(`tshark read ${lines.length} of ${packets.length} frames`);
  return packets.map((packet, i) => dissected(packet, lines[i]));
}

const octet = (value: number, open?: OpenPoint): AttributeValue => ({ octets: Uint8Array.of(value), open });

function sizeOf({ packet, ip }: Dissected, layer: MeterTraits['octets']): PacketAttributes['size'] {
  const { length } = frameOf(packet);
  if (layer !== 'ip') return { octets: layer === 'frame' ? length : length + FCS_OCTETS };
  return ip?.length ? { octets: ip.length, open: ip.tunnel } : { octets: length, open: 'octetsWithoutIp' };
}

export function attributesOf(frame: Dissected, traits: MeterTraits): PacketAttributes {
  const { packet, ip } = frame;
  const unknown = ip ? undefined : 'otherProtocol';
  const end = (side: 0 | 1): End => {
    const port = ip?.ports[side] ?? 0;
    return {
      Interface: octet(traits.interface, side === 1 ? 'destInterface' : undefined),
      AdjacentType: octet(traits.adjacentType),
      AdjacentAddress: { octets: hexOctets(side === 0 ? packet.sourceMac : packet.destMac) },
      PeerType: octet(ip ? PeerType[ip.version] : 0, unknown ?? ip?.tunnel),
      PeerAddress: { octets: ipOctets(ip?.addresses[side] ?? '0.0.0.0'), open: unknown ?? ip?.tunnel },
      TransType: octet(ip?.protocol ?? 0, unknown ?? ip?.openType),
      TransAddress: { octets: Uint8Array.of(port >> 8, port), open: unknown ?? ip?.openPorts },
    };
  };
  return { source: end(0), dest: end(1), size: sizeOf(frame, traits.octets) };
}
