// Finding the transport header in an IP packet, and IPv6.
import { fragments, icmp, icmpError, sctp, tcp, tunnel, udp } from '../../../traffic-gen/builders';
import { alice, alice6, bob, bob6, carol, carol6, dave, host } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { both, HOST6, kinds, PORT, saving, savingHosts, savingPorts } from '../rule-parts';

const ports = { sourceTransAddress: alice.port, destTransAddress: bob.port };
const noPorts = { sourceTransAddress: 0, destTransAddress: 0 };
const savingTransport = saving(...both('TransType'), ...both('TransAddress', PORT));

// The second fragment starts at an offset whose low octet is 0, and the third is the one without More Fragments.
const FRAGMENT = 1024;
const datagram = { payload: 2 * FRAGMENT + 100 };
const ipv4Fragments = fragments(udp(alice, bob, datagram), FRAGMENT);
const ipv6Fragments = fragments(udp(alice6, bob6, datagram), FRAGMENT);

const laterFragments = {
  'Later fragments have ports 0.': [
    { ...ports, toPDUs: 1 },
    { ...noPorts, toPDUs: 2 },
  ],
  "Later fragments have the first one's ports.": [{ ...ports, toPDUs: 3 }],
};

export const ipCases = [
  ruleCase({
    id: 'attributes/ports-behind-ipv4-options',
    title: 'The ports are found behind IPv4 options',
    level: 'must',
    requirements: ['TransportAddress.ports'],
    rules: savingPorts,
    send: [udp(alice, bob, { options: 4 }), tcp(alice, bob, { options: 40 })],
    flows: [{ ...ports, toPDUs: 2 }],
    otherwise: "The transport header starts where the IPv4 header's length field says, not always after 20 octets.",
  }),

  ruleCase({
    id: 'attributes/later-fragment-has-no-ports',
    title: 'The payload of a later fragment is not read as ports',
    level: 'must',
    requirements: ['TransportAddress.not-payload'],
    rules: savingPorts,
    send: ipv4Fragments,
    either: laterFragments,
    otherwise: 'Only the first fragment has a UDP header. Port 42405 is the payload of a later one.',
  }),

  ruleCase({
    id: 'attributes/fragments-keep-their-protocol',
    title: 'Every IPv4 fragment has the addresses and the protocol of its datagram',
    level: 'must',
    requirements: ['TransportType.protocol-number'],
    rules: saving('SourcePeerAddress & 255.255.255.255', ...both('TransType')),
    send: ipv4Fragments,
    flows: [{ source: alice, sourceTransType: 17, toPDUs: 3 }],
    otherwise: 'A later fragment has no ports, but its own header gives its addresses and its protocol.',
  }),

  ruleCase({
    id: 'attributes/icmp-ports',
    title: 'What the transport addresses of ICMP are',
    level: 'info',
    requirements: ['TransportAddress.other-protocols'],
    rules: savingPorts,
    send: [icmp(alice, bob)],
    either: {
      'ICMP has transport addresses 0.': [{ ...noPorts, toPDUs: 1 }],
      'They are the ICMP type and code.': [{ sourceTransAddress: 8, destTransAddress: 0, toPDUs: 1 }],
      'The dest address holds the ICMP type and code.': [{ ...noPorts, destTransAddress: 0x0800, toPDUs: 1 }],
    },
    otherwise: 'An echo request has transport addresses that are neither 0 nor its type and code.',
  }),

  ruleCase({
    id: 'attributes/sctp-ports',
    title: "Whether SCTP's ports are transport addresses",
    level: 'info',
    requirements: ['TransportAddress.other-protocols'],
    rules: savingPorts,
    send: [sctp(alice, bob)],
    either: {
      "SCTP's ports are read.": [{ ...ports, toPDUs: 1 }],
      'SCTP has transport addresses 0.': [{ ...noPorts, toPDUs: 1 }],
    },
    otherwise: 'An SCTP packet has transport addresses that are neither its ports nor 0.',
  }),

  ruleCase({
    id: 'attributes/tunnelled-packets',
    title: 'Which header of a tunnelled packet counts',
    level: 'info',
    requirements: ['PeerAddress.tunnels'],
    rules: savingHosts,
    send: (['gre', 'ipInIp', 'vxlan'] as const).map((kind) => tunnel(kind, carol, dave, udp(alice, bob))),
    either: {
      'The outermost header counts.': [{ source: carol, dest: dave, toPDUs: 3 }],
      'The innermost header counts.': [{ source: alice, dest: bob, toPDUs: 3 }],
    },
    otherwise: 'GRE, IP in IP and VXLAN are not treated alike.',
  }),

  ruleCase({
    id: 'attributes/icmp-errors',
    title: 'Whether an ICMP error counts under its own header or the one that it quotes',
    level: 'info',
    requirements: ['PeerAddress.tunnels'],
    rules: savingHosts,
    send: [icmpError(carol, alice, udp(alice, bob))],
    either: {
      'It counts under its own header.': [{ source: carol, dest: alice }],
      'It counts under the header that it quotes.': [{ source: alice, dest: bob }],
    },
    otherwise: 'It counts under neither header.',
  }),

  ruleCase({
    id: 'attributes/ipv6-addresses',
    title: 'An IPv6 flow has peer type 2 and 16-octet addresses, every bit of which counts',
    level: 'must',
    requirements: ['PeerAddress.ipv6', 'PeerType.address-family'],
    needs: ['ipv6'],
    rules: saving(...both('PeerType'), ...both('PeerAddress', HOST6)),
    send: [udp(alice6, bob6), udp(carol6, bob6), udp(host('2001:db8::8000:0:0:1'), bob6), udp(bob6, alice6)],
    flows: [
      { sourcePeerType: 2, source: alice6, sourcePeerMask: HOST6, dest: bob6, toPDUs: 1, fromPDUs: 1 },
      { sourcePeerType: 2, source: carol6, sourcePeerMask: HOST6, dest: bob6, toPDUs: 1 },
      { sourcePeerType: 2, source: '2001:db8::8000:0:0:1', sourcePeerMask: HOST6, dest: bob6, toPDUs: 1 },
    ],
    otherwise: 'Each pair of IPv6 hosts must have one flow, with their whole addresses.',
  }),

  ruleCase({
    id: 'attributes/ipv6-prefixes',
    title: 'An IPv6 address is tested and saved under a 16-octet mask',
    level: 'must',
    requirements: ['PeerAddress.ipv6', 'test.mask-and-compare'],
    needs: ['ipv6'],
    rules: `
      SourcePeerAddress & ffff:ffff:ffff:: = 2001:db8::: GotoAct, near;
      Null & 0 = 0: GotoAct, kind1;
      near: DestPeerAddress & ffff:ffff:ffff:ffff:ff80:: = 0: CountPkt, 0;
      ${kinds(1)}`,
    send: [udp(alice6, host('2001:db8:1:2:ffff::1')), udp(bob6, host('2001:db8:1:2:ff80::2')), udp(carol6, bob6)],
    flows: [
      { dest: '2001:db8:1:2:ff80::', destPeerMask: 'ffff:ffff:ffff:ffff:ff80::', toPDUs: 2 },
      { flowKind: 1, toPDUs: 1 },
    ],
    otherwise: 'Two senders are in 2001:db8::/48, and both their receivers in one /73.',
  }),

  ruleCase({
    id: 'attributes/ipv6-transport',
    title: 'TCP and UDP over IPv6 have their transport types and ports',
    level: 'must',
    requirements: ['TransportAddress.ports', 'TransportType.protocol-number'],
    needs: ['ipv6'],
    rules: savingTransport,
    send: [tcp(alice6, bob6), udp(alice6, bob6)],
    flows: [6, 17].map((type) => ({ sourceTransType: type, ...ports, toPDUs: 1 })),
    otherwise: "The transport type must be the IPv6 header's Next Header, and the ports must follow its 40 octets.",
  }),

  ruleCase({
    id: 'attributes/ipv6-extension-headers',
    title: 'Whether the transport header is found behind IPv6 extension headers',
    level: 'info',
    requirements: ['TransportType.extension-headers'],
    needs: ['ipv6'],
    rules: savingTransport,
    send: [udp(alice6, bob6, { extensions: ['hopByHop', 'routing', 'destination'] })],
    either: {
      'Extension headers are passed over.': [{ sourceTransType: 17, ...ports, toPDUs: 1 }],
      'The first extension header is taken for the transport.': [{ sourceTransType: 0, ...noPorts, toPDUs: 1 }],
    },
    otherwise: 'The meter stops within the chain of extension headers, or reads one as ports.',
  }),

  ruleCase({
    id: 'attributes/ipv6-later-fragment-has-no-ports',
    title: 'The payload of a later IPv6 fragment is not read as ports',
    level: 'must',
    requirements: ['TransportAddress.not-payload'],
    needs: ['ipv6'],
    rules: savingPorts,
    send: ipv6Fragments,
    either: { ...laterFragments, 'No IPv6 fragment has ports.': [{ ...noPorts, toPDUs: 3 }] },
    otherwise: 'Only the first fragment has a UDP header. Port 42405 is the payload of a later one.',
  }),
];
