// A frame for each link layer and peer type, and what the five-tuple rule set must make of it.
import { ethernet, sctp, tcp, udp, arp } from '../traffic-gen/builders';
import { frameOf } from '../traffic-gen/frame';
import { alice, alice6, bob, bob6 } from '../traffic-gen/hosts';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const onEthernet = (packet) => Buffer.from(frameOf(packet).octets);
const carrying = (network, link?) => onEthernet(ethernet(alice, bob, { payload: 8, ...network }, link));
const [v4, v6] = [udp(alice, bob), udp(alice6, bob6)].map((packet) => onEthernet(packet).subarray(14));
const behind = (header: string, datagram: Uint8Array) => Buffer.concat([hex(header), datagram]);

const V4 = '1 198.18.0.1 198.18.0.2 17 40001 40002';
const V6 = '2 2001:db8::1 2001:db8::2 17 40001 40002';
const [NEAR, FAR] = ['00-00-00-01-02-00-00-00-00-01', '00-00-00-02-02-00-00-00-00-02'];
const ipx = { kind: 'ipx', source: NEAR, dest: FAR, packetType: 4, sourcePort: 16385, destPort: 1105 };
const IPX = `11 ${NEAR} ${FAR} 4 16385 1105`;
const decnet = { kind: 'decnet', source: '1.2', dest: '63.1023' };
const DECNET = '13 01-00-02 3F-03-FF 0 0 0';

/** A name, a link type, the frame, and its peer type, addresses, transport type and ports. */
export const sampleFrames: [string, number, Buffer, string | RegExp][] = [
  ['Ethernet II', 1, onEthernet(udp(alice, bob)), V4],
  ['LLC/SNAP', 1, onEthernet(udp(alice, bob, { framing: 'snap' })), V4],
  ['802.1Q', 1, onEthernet(udp(alice6, bob6, { vlans: [7] })), V6],
  ['QinQ', 1, onEthernet(udp(alice, bob, { vlans: [7, 8] })), V4],
  ['MPLS', 1, onEthernet(udp(alice6, bob6, { mpls: [16, 17] })), V6],
  ['PPPoE', 1, onEthernet(udp(alice, bob, { framing: 'pppoe' })), V4],
  ['PPP', 9, behind('0021', v4), V4],
  ['PPP with FF 03', 9, behind('ff03 0057', v6), V6],
  ['PPP with a short protocol', 9, behind('21', v4), V4],
  ['Linux SLL', 113, behind('0000 0001 0006 0200000000010000 0800', v4), V4],
  ['Linux SLL2', 276, behind('86dd 0000 00000002 0001 00 06 0200000000010000', v6), V6],
  ['NULL', 0, behind('02000000', v4), V4],
  ['NULL from macOS', 0, behind('1e000000', v6), V6],
  ['LOOP', 108, behind('00000018', v6), V6],
  ['raw IP', 101, v4, V4],
  ['raw IPv6', 229, v6, V6],
  ['TCP after IPv4 options', 1, onEthernet(tcp(alice, bob, { options: 8 })), V4.replace(' 17 ', ' 6 ')],
  [
    'SCTP after extension headers',
    1,
    onEthernet(sctp(alice6, bob6, { extensions: ['hopByHop', 'routing', 'destination'] })),
    V6.replace(' 17 ', ' 132 '),
  ],
  ['a header cut short', 101, v4.subarray(0, 16), '1 198.18.0.1 0.0.0.0 17 0 0'],
  [
    'CLNP',
    1,
    carrying({ kind: 'clnp', source: '49-00-01-0A', dest: '49-00-02-0B' }),
    '3 49-00-01-0A 49-00-02-0B 0 0 0',
  ],
  ['IPX', 1, carrying(ipx), IPX],
  ['IPX in LLC', 1, carrying(ipx, { framing: 'llc' }), IPX],
  [
    'AppleTalk',
    1,
    carrying({ kind: 'ddp', source: '258.3', dest: '4.5', ddpType: 3, sourcePort: 128, destPort: 6 }),
    '12 01-02-03 00-04-05 3 128 6',
  ],
  ['DECnet, long header', 1, carrying({ ...decnet, header: 'long' }), DECNET],
  ['DECnet, short header', 1, carrying({ ...decnet, header: 'short' }), DECNET],
  ['ARP', 1, onEthernet(arp(alice, bob)), /^0 [0.-]+ [0.-]+ 0 0 0$/],
];
