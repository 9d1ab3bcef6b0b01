// Freedoms in what a meter makes of a packet.
import { afterDecoding, ethernet, ipv6, meter, noFastPath, onFrame, places, transport } from '../files';
import { inFile } from '../patch';
import { right } from './freedom';

const ATTRIBUTES = ['attributes'];
const OCTETS = ['counts', 'matching/s*', 'sampling/octets-*'];

export const ipOctets = right('ip-octets', {
  freedom: 'Octet counts are of the IP packet',
  options: { octets: 'ip' },
  touches: OCTETS,
  shows: { profile: ({ octets }) => octets === 'ip' },
});

export const frameWithFcs = right('frame-with-fcs', {
  freedom: 'Octet counts include the frame check sequence, and leave out a VLAN tag',
  patches: onFrame('if (u16(12) !== 0x8100) octets += 4;'),
  touches: OCTETS,
  shows: { profile: ({ octets }) => octets === 'frameWithFcs', cases: { 'counts/vlan-octets': 'without' } },
});

export const ipv4Only = right('ipv4-only', {
  freedom: 'Only IPv4 in untagged Ethernet II is seen',
  patches: onFrame('if (u16(12) !== 0x800) return;'),
  touches: [...ATTRIBUTES, '*/*ipv6*'],
  shows: {
    profile: ({ features }) => !features.includes('ipv6') && !features.includes('vlan'),
    cases: { 'attributes/unknown-peer-type': 'not counted' },
  },
});

export const opaqueLinks = right('opaque-links', {
  freedom: 'What lies behind a tag, a label, PPPoE or LLC counts with peer type 0',
  patches: [
    ethernet.wrap(
      'decodeEtherType',
      '(packet, type, at) => original(packet, type === 0x800 || type === 0x86dd ? type : 0xffff, at)',
    ),
  ],
  touches: ATTRIBUTES,
  shows: { profile: ({ features }) => features.includes('ipv6') && !features.includes('vlan') },
});

export const noDestInterface = right('no-dest-interface', {
  freedom: 'DestInterface is 0',
  patches: [
    // The lowest octet of a port's word is always 0.
    places.append(
      `for (const end of ['forward', 'reverse']) placeByName.destInterface[end] = Value.Source + End.Port;`,
    ),
    inFile('meter/match/key-template.ts').replace('seenOn & taken.destMask', '0'),
  ],
  touches: [...ATTRIBUTES, 'packages', 'objects/flowData*/syntax'],
  shows: { cases: { 'attributes/dest-interface': 'is 0' } },
});

export const adjacentType6 = right('adjacent-type-6', {
  freedom: "The adjacent type is ifType's 6",
  patches: [afterDecoding('values[Value.Types] ^= 1 << TypeShift.Adjacent;')],
  touches: [...ATTRIBUTES, 'packages', 'objects/flowData*/syntax'],
  shows: { cases: { 'attributes/adjacent-type': 'type is 6' } },
});

export const innerHeaders = right('inner-headers', {
  freedom: 'The innermost header of a tunnel or an ICMP error counts',
  patches: [
    noFastPath,
    transport.wrap(
      'decodeTransport',
      `(packet, protocol, at, isFirst) => {
      const isVxlan = protocol === 17 && packet.u16(at + 2) === 4789;
      const inner = isVxlan ? 30 : { 4: 0, 47: 4, 1: packet.u8(at) === 8 || packet.u8(at) === 0 ? undefined : 8 }[protocol];
      if (inner === undefined || !isFirst) original(packet, protocol, at, isFirst);
      else require('./ipv4').decodeIpv4(packet, at + inner);
    }`,
    ),
  ],
  touches: ATTRIBUTES,
  shows: { cases: { 'attributes/tunnelled-packets': 'innermost', 'attributes/icmp-errors': 'that it quotes' } },
});

export const otherPorts = right('other-ports', {
  freedom: "ICMP's type and code are its ports, and SCTP, IPX and AppleTalk have none",
  patches: [
    afterDecoding(`const [peer, protocol] = [(values[Value.Types] >> TypeShift.Peer) & 0xff, values[Value.Types] & 0xff];
      const header = packet.transportStart;
      if (peer > 2 || protocol === 132) packet.setPorts(0, 0);
      else if (protocol === 1 && header > 0) packet.setPorts(packet.u8(header), packet.u8(header + 1));`),
  ],
  touches: ATTRIBUTES,
  shows: { cases: { 'attributes/icmp-ports': 'type and code', 'attributes/sctp-ports': 'addresses 0' } },
});

export const fragmentsHavePorts = right('fragments-have-ports', {
  freedom: "A later fragment has the first one's ports",
  patches: [
    noFastPath,
    transport.wrap(
      'decodeTransport',
      `(packet, protocol, at, isFirst) => {
      if (isFirst && hasPorts(protocol)) packet.lastPorts = packet.word(at);
      original(packet, protocol, at, isFirst);
      if (!isFirst) packet.setPorts(packet.lastPorts >>> 16, packet.lastPorts);
    }`,
    ),
  ],
  touches: ATTRIBUTES,
  shows: { cases: { 'attributes/later-fragment-has-no-ports': "the first one's" } },
});

export const noExtensionHeaders = right('no-extension-headers', {
  freedom: "IPv6's first extension header is taken for the transport",
  patches: [ipv6.wrap('isExtension', '() => false')],
  touches: ATTRIBUTES,
  shows: { cases: { 'attributes/ipv6-extension-headers': 'taken for the transport' } },
});

export const delayed = right('delayed', {
  freedom: 'Each burst of packets waits 200 ms before it counts',
  patches: [
    meter.wrap(
      'Meter.meter',
      `async (point, batch) => {
      if (!(performance.now() - this.finished < 2)) await new Promise((go) => setTimeout(go, 200));
      await original(point, batch);
      this.finished = performance.now();
    }`,
    ),
  ],
  shows: { profile: ({ barrierDelayMs }) => barrierDelayMs >= 200 },
});
