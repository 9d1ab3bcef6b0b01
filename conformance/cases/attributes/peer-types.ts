// The peer types other than IP. A meter need not know them; one that does must lay out their addresses as the MIB says.
import { PeerType } from '../../../mib/enumerations';
import { arp, ethernet } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import type { Clnp, Ddp, Decnet, Ipx } from '../../../traffic-gen/packet';
import { ruleCase } from '../rule-case';
import { both, kinds, MAC, saving, savingPorts } from '../rule-parts';

const payload = 32;

const clnp: Clnp = {
  kind: 'clnp',
  source: '49-00-01-02-03-04-05-06-07-08-09-0A-0B-0C-0D-0E-0F-10-11-01',
  dest: '49-00-01-02-03-04-05-06-07-08-09-0A-0B-0C-0D-0E-0F-10-11-02',
  payload,
};
const ipx: Ipx = {
  kind: 'ipx',
  source: `00-00-0A-01-${alice.mac}`,
  dest: `00-00-0B-02-${bob.mac}`,
  sourcePort: 0x4001,
  destPort: 0x4002,
  packetType: 4,
  payload,
};
const ddp: Ddp = { kind: 'ddp', source: '1000.5', dest: '2000.6', sourcePort: 129, destPort: 130, ddpType: 3, payload };
const decnet: Decnet = { kind: 'decnet', source: '5.700', dest: '63.2', header: 'long', payload };

const peers = [
  { type: 'nsap', name: 'CLNS', network: clnp, source: clnp.source, dest: clnp.dest, layout: 'the NSAP' },
  {
    type: 'ipx',
    name: 'IPX',
    network: ipx,
    source: ipx.source,
    dest: ipx.dest,
    layout: '4 octets of network, 6 of host',
  },
  {
    type: 'appletalk',
    name: 'AppleTalk',
    network: ddp,
    source: '03-E8-05',
    dest: '07-D0-06',
    layout: '2 octets of network, 1 of host',
  },
  {
    type: 'decnet',
    name: 'DECnet',
    network: decnet,
    source: '05-02-BC',
    dest: '3F-00-02',
    layout: '1 octet of area, 2 of host',
  },
] as const;

export const peerTypeCases = [
  ...peers.map(({ type, name, network, source, dest, layout }) =>
    ruleCase({
      id: `attributes/${type}-addresses`,
      title: `${name} has peer type ${PeerType[type]}, and its addresses are ${layout}`,
      level: 'must',
      requirements: [`PeerAddress.${type}`, 'PeerType.address-family'],
      needs: [type],
      // The adjacent addresses are there for a long peer address to spill into.
      rules: saving(
        ...both('AdjacentAddress', MAC),
        ...both('PeerType'),
        ...both('PeerAddress', source.replace(/\w\w/g, 'FF')),
      ),
      send: [
        ethernet(alice, bob, network),
        ethernet(bob, alice, { ...network, source: network.dest, dest: network.source }),
      ],
      flows: [
        { sourceAdjacentAddress: alice.mac, sourcePeerType: PeerType[type], source, dest, toPDUs: 1, fromPDUs: 1 },
      ],
      otherwise: `A packet and its reply must make one flow, whose addresses are ${layout}.`,
    }),
  ),

  ruleCase({
    id: 'attributes/nsap-under-a-zero-mask',
    title: 'A test with a zero mask succeeds on the longest address too, alone or in a run',
    level: 'must',
    requirements: ['flowRuleMask.zero-succeeds'],
    needs: ['nsap'],
    rules: `
      DestPeerAddress & ${clnp.dest.replace(/\w\w/g, '00')} = ${clnp.source}: Goto, run;
      Null & 0 = 0: GotoAct, kind2;
      run: ${`SourcePeerAddress & ${clnp.source.replace(/\w\w/g, 'FF')} = ${clnp.dest}: Ignore, 0;\n`.repeat(8)}
      SourcePeerAddress & ${clnp.source.replace(/\w\w/g, '00')} = ${clnp.dest}: GotoAct, kind1;
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: [ethernet(alice, bob, clnp)],
    flows: [{ flowKind: 1, toPDUs: 1 }],
    otherwise: 'Twenty octets of zero mask must pass any value: FlowKind 2 failed alone, and FlowKind 3 in a run.',
  }),

  ...(
    [
      { type: 'ipx', name: 'IPX', network: ipx },
      { type: 'appletalk', name: 'AppleTalk', network: ddp },
    ] as const
  ).map(({ type, name, network }) =>
    ruleCase({
      id: `attributes/${type}-sockets`,
      title: `Whether the sockets of ${name} are transport addresses`,
      level: 'info',
      requirements: ['TransportAddress.other-protocols'],
      needs: [type],
      rules: savingPorts,
      send: [ethernet(alice, bob, network)],
      either: {
        'The sockets are read.': [{ sourceTransAddress: network.sourcePort, destTransAddress: network.destPort }],
        'The transport addresses are 0.': [{ sourceTransAddress: 0, destTransAddress: 0 }],
      },
      otherwise: 'The transport addresses are neither the sockets nor 0.',
    }),
  ),

  ruleCase({
    id: 'attributes/unknown-peer-type',
    title: 'What becomes of a frame with none of the peer types',
    level: 'info',
    requirements: ['PeerType.other-protocols'],
    rules: saving(...both('PeerType')),
    send: [arp(alice, bob), ethernet(alice, bob, { kind: 'other', etherType: 0x88b5, payload })],
    either: {
      'It is counted, with peer type 0.': [{ sourcePeerType: 0, toPDUs: 2 }],
      'It is not counted.': [],
    },
    otherwise: 'The meter has a peer type of its own for ARP or for unknown protocols.',
  }),
];
