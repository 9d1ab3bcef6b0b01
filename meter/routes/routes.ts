// A routing table: what a router would know of each address.
import { End, type Packet, Value } from '../decode/packet';
import { Shift } from '../match/flow-key';
import { NO_PREFIX, type PrefixList, PrefixTable } from './prefix-table';

/** Which AS of a route's path SourceASN and DestASN stand for. */
export type AsChoice = 'origin' | 'peer';

export interface AsPath {
  /** From 1; 0 where the table gives an origin and no path. */
  readonly id: number;
  readonly text: string;
  readonly hops: number;
  readonly origin: number;
  readonly peer: number;
}

export interface Route {
  readonly length: number;
  readonly asNumber: number;
  readonly path: AsPath;
}

const IPV4_LENGTH = 4;
const IPV6_LENGTH = 16;

export const emptyList = (): PrefixList => ({ addresses: [], lengths: [], values: [] });

export class Routes {
  private readonly ipv4: PrefixTable;
  private readonly ipv6: PrefixTable;
  /** By path. */
  private readonly asNumbers: Int32Array;
  private readonly address = new Int32Array(IPV6_LENGTH / 4);

  /** The lists' values are places in `paths`. Where a prefix has several, the shortest stays. */
  constructor(
    ipv4: PrefixList,
    ipv6: PrefixList,
    private readonly paths: readonly AsPath[],
    choice: AsChoice,
  ) {
    const hops = (path: number) => paths[path].hops;
    this.ipv4 = new PrefixTable(IPV4_LENGTH / 4, ipv4, hops);
    this.ipv6 = new PrefixTable(IPV6_LENGTH / 4, ipv6, hops);
    this.asNumbers = Int32Array.from(paths, (path) => path[choice]);
  }

  get size(): number {
    return this.ipv4.size + this.ipv6.size;
  }

  /** Gives both ends of a packet their prefix length and AS number, which are 0 without a route. */
  fill({ values, ipStart }: Packet): void {
    this.fillEnd(values, Value.Source, ipStart >= 0);
    this.fillEnd(values, Value.Dest, ipStart >= 0);
  }

  private fillEnd(values: Int32Array, end: Value, isIp: boolean): void {
    const length = values[end + End.PeerLength];
    const table = length === IPV4_LENGTH ? this.ipv4 : this.ipv6;
    const prefix = isIp ? table.find(values, end + End.Peer, 8 * length) : NO_PREFIX;
    values[end + End.Prefix] = prefix === NO_PREFIX ? 0 : table.lengths[prefix] << Shift.Prefix;
    // A longer address has the AS number's word for itself.
    if (length <= IPV6_LENGTH)
      values[end + End.AsNumber] = prefix === NO_PREFIX ? 0 : this.asNumbers[table.values[prefix]];
  }

  /** The route of an IP address of which only the first `known` bits are known. */
  find(octets: Uint8Array, known: number): Route | undefined {
    this.address.fill(0);
    octets.forEach((octet, i) => (this.address[i >> 2] |= octet << (24 - 8 * (i & 3))));
    const table = octets.length === IPV4_LENGTH ? this.ipv4 : this.ipv6;
    const prefix = table.find(this.address, 0, known);
    if (prefix === NO_PREFIX) return undefined;
    const path = table.values[prefix];
    return { length: table.lengths[prefix], asNumber: this.asNumbers[path] >>> 0, path: this.paths[path] };
  }
}

export const NO_ROUTES = new Routes(emptyList(), emptyList(), [], 'origin');
