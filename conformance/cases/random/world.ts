// The few hosts and ports of one trial. Rules and packets draw on the same ones, so that tests often succeed.
import { RuleAttribute } from '../../../mib/enumerations';
import { icmp, tcp, udp } from '../../../traffic-gen/builders';
import { at, host } from '../../../traffic-gen/hosts';
import type { Packet } from '../../../traffic-gen/packet';
import type { Random } from '../../../traffic-gen/random';

// Near one another, so that a mask makes some alike and leaves others apart.
const IPV4 = ['198.18.0.1', '198.18.0.2', '198.18.0.130', '198.18.1.1', '198.19.0.1', '192.0.2.1', '203.0.113.255'];
const IPV6 = ['::1', '::2', '::1:0:1', '::8000:0:0:1', ':1::1', ':ffff::ffff'].map((tail) => `2001:db8${tail}`);
const MACS = ['02-00-00-00-00-01', '02-00-00-00-00-02', '02-00-00-00-80-01', '82-01-00-00-00-01'];
const PORTS = [22, 80, 256, 1023, 1024, 0x8050, 65535];

const HOSTS = 4;
const PORTS_IN_USE = 3;
const CONVERSATIONS = 24;

/** Packets of one version of IP, each followed by its reply. */
export function randomConversations(random: Random, ipv6: boolean): Packet[] {
  const addresses = random.shuffled(ipv6 ? IPV6 : IPV4).slice(0, HOSTS);
  const hosts = addresses.map((address) => host(address, { mac: random.pick(MACS) }));
  const ports = random.shuffled(PORTS).slice(0, PORTS_IN_USE);
  return Array.from({ length: CONVERSATIONS }).flatMap(() => {
    const [from, to] = random.shuffled(hosts).map((each) => at(each, random.pick(ports)));
    const build = random.pick([udp, udp, tcp, tcp, icmp]);
    return [
      build(from, to, { payload: random.between(20, 120) }),
      build(to, from, { payload: random.between(20, 120) }),
    ];
  });
}

/** The attributes that every meter has, and has alike, by their names at either end. */
export const addressParts = ['AdjacentAddress', 'PeerAddress', 'TransAddress'] as const;
export const typeParts = ['PeerType', 'TransType'] as const;
export type Part = (typeof addressParts)[number] | (typeof typeParts)[number];

export const selectorOf = (side: 'source' | 'dest', part: Part) => RuleAttribute[`${side}${part}`];
