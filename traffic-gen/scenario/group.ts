// Conversations of one kind: a scenario's settings, with their defaults, ready to draw from.
import { UserError } from '../../text/user-error';
import { Protocol } from '../packet';
import type { Random } from '../random';
import { AddressPool, type Network, parseNetwork } from './address-pool';
import { Conversation, type Habits } from './conversation';
import type { GroupSettings, Size } from './scenario';
import { WeightedChoice } from './weighted-choice';

const USUAL_CLIENTS = ['198.18.0.0/16', '2001:db8:c::/112'];
const USUAL_SERVERS = ['198.19.0.0/22', '2001:db8:5::/118'];
const USUAL_PORTS = { tcp: [443], udp: [443], icmp: [0] };

/** The "simple IMIX" of device tests. */
const USUAL_SIZES: Size[] = [
  { length: 60, weight: 7 },
  { length: 590, weight: 4 },
  { length: 1514, weight: 1 },
];

/** The dynamic ports (RFC 6335). */
const CLIENT_PORTS = { first: 49152, count: 16384 };

/** A prime: stepping by it visits every host of a pool once, in a scattered order. */
const STRIDE = 7919;

interface Family {
  readonly clients: AddressPool;
  readonly servers: AddressPool;
}

export class Group {
  private readonly ipv4: Family;
  private readonly ipv6: Family;
  private readonly ipv6Share: number;
  private readonly ports: readonly number[];
  private readonly vlans: readonly number[];
  private readonly habits: Habits;

  /** @param place Names the group in an error. */
  constructor(
    private readonly settings: GroupSettings,
    place: string,
  ) {
    const { protocol = 'tcp', replyShare = 0.5, sizes = USUAL_SIZES, replySizes = sizes } = settings;
    const networks = (key: string, texts: readonly string[]) => texts.map((t) => parseNetwork(t, `${place}.${key}`));
    const clients = networks('clients', settings.clients ?? USUAL_CLIENTS);
    const servers = networks('servers', settings.servers ?? USUAL_SERVERS);
    this.ipv4 = { clients: poolOf(clients, 1), servers: poolOf(servers, 1) };
    this.ipv6 = { clients: poolOf(clients, 4), servers: poolOf(servers, 4) };
    this.ipv6Share = settings.ipv6Share ?? (lackingEnd(this.ipv4) && !lackingEnd(this.ipv6) ? 1 : 0);
    if (this.ipv6Share < 1) demandBothEnds(this.ipv4, 'IPv4', place);
    if (this.ipv6Share > 0) demandBothEnds(this.ipv6, 'IPv6', place);
    this.ports = settings.ports ?? USUAL_PORTS[protocol];
    this.vlans = settings.vlans ?? [100];
    this.habits = {
      protocol: Protocol[protocol],
      replyShare,
      requestLength: lengthChooser(sizes),
      replyLength: lengthChooser(replySizes),
    };
  }

  /** How busy each conversation is, by Zipf's law. Together they make the group's weight. */
  weights(): Float64Array {
    const { conversations, weight = 1, skew = 1 } = this.settings;
    const weights = new Float64Array(conversations).map((_, rank) => (rank + 1) ** -skew);
    const total = weights.reduce((sum, each) => sum + each);
    return weights.map((each) => (each * weight) / total);
  }

  /** Each serial number has a client address and port of its own, until the clients have used up their ports. */
  open(serial: number, random: Random): Conversation {
    const { vlanShare = this.settings.vlans ? 1 : 0, packetsPerConversation } = this.settings;
    const { clients, servers } = random.chance(this.ipv6Share) ? this.ipv6 : this.ipv4;
    const client = ((serial % clients.size) * (clients.size % STRIDE === 0 ? 1 : STRIDE)) % clients.size;
    const portsUsed = Math.floor(serial / clients.size);
    const ends = {
      client: clients.host(client),
      clientPort: CLIENT_PORTS.first + ((client * STRIDE + portsUsed) % CLIENT_PORTS.count),
      server: servers.host(popularIndex(servers.size, random)),
      serverPort: random.pick(this.ports),
      vlan: random.chance(vlanShare) ? random.pick(this.vlans) : 0,
    };
    const dataPackets = packetsPerConversation === undefined ? Infinity : geometric(packetsPerConversation, random);
    return new Conversation(this.habits, ends, dataPackets, random);
  }
}

function poolOf(networks: Network[], words: number): AddressPool {
  return new AddressPool(networks.filter((network) => network.words.length === words));
}

function lackingEnd(family: Family): keyof Family | undefined {
  return (['clients', 'servers'] as const).find((end) => family[end].size === 0);
}

function demandBothEnds(family: Family, name: string, place: string): void {
  const end = lackingEnd(family);
  if (end) throw new UserError(`${place}.${end} has no ${name} network: add one, or change ipv6Share`);
}

function lengthChooser(sizes: readonly Size[]): (random: Random) => number {
  const lengths = sizes.map(({ length }) => length);
  if (lengths.length === 1) return () => lengths[0];
  const choice = new WeightedChoice(sizes.map(({ weight = 1 }) => weight));
  return (random) => lengths[choice.draw(random)];
}

/** Low indexes are likelier, much as by Zipf's law. */
function popularIndex(size: number, random: Random): number {
  return Math.min(size, Math.floor((size + 1) ** random.fraction())) - 1;
}

/** At least 1. */
function geometric(mean: number, random: Random): number {
  return 1 + Math.floor(Math.log(1 - random.fraction()) / Math.log(1 - 1 / mean));
}
