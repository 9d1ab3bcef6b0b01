// What may lie between Ethernet and IP. A meter need not look through these; one that does must find the whole packet.
import { tcp, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import type { Link } from '../../../traffic-gen/packet';
import type { Feature } from '../../probe/profile';
import { ruleCase } from '../rule-case';
import { both, HOST, MAC, PORT, saving } from '../rule-parts';

const links: { feature: Feature; name: string; link: Link }[] = [
  { feature: 'vlan', name: 'a VLAN tag', link: { vlans: [7] } },
  { feature: 'qinq', name: 'two VLAN tags', link: { vlans: [7, 8] } },
  { feature: 'mpls', name: 'an MPLS label', link: { mpls: [100] } },
  { feature: 'pppoe', name: 'PPPoE', link: { framing: 'pppoe' } },
  { feature: 'snap', name: 'LLC and SNAP', link: { framing: 'snap' } },
];

const found = {
  sourceAdjacentAddress: alice.mac,
  destAdjacentAddress: bob.mac,
  source: alice,
  dest: bob,
  sourceTransAddress: alice.port,
  destTransAddress: bob.port,
};

export const linkCases = links.map(({ feature, name, link }) =>
  ruleCase({
    id: `attributes/behind-${feature}`,
    title: `A packet behind ${name} has the attributes of a plain one`,
    level: 'must',
    requirements: ['match-key.any-framing'],
    needs: [feature],
    rules: saving(
      ...both('AdjacentAddress', MAC),
      ...both('PeerAddress', HOST),
      ...both('TransType'),
      ...both('TransAddress', PORT),
    ),
    send: [udp(alice, bob, link), udp(bob, alice, link), tcp(alice, bob, link)],
    flows: [
      { ...found, sourceTransType: 17, toPDUs: 1, fromPDUs: 1 },
      { ...found, sourceTransType: 6, toPDUs: 1 },
    ],
    otherwise: `The meter finds the source address behind ${name}, so it must find the other attributes there too.`,
  }),
);
