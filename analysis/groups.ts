// The ways to group flows. Reports, extracts and the live tools all work from these two tables.
import type { Attributes } from '../manager/flow-data/read-record';
import { formatAttributes, valueNames } from '../manager/rules/vocabulary';
import { formatPeerAddress, parseIpAddress } from '../mib/address';
import { type FlowAttributeName, PeerType, RuleAttribute } from '../mib/enumerations';
import { flowAttributeNames } from '../mib/flow';
import { didYouMean } from '../text/suggest';
import { UserError } from '../text/user-error';
import { maskedTo } from './conditions';
import { type Tag, tagOf } from './tags';

/** The lengths of a network's prefix. */
export interface Prefixes {
  readonly ipv4: number;
  readonly ipv6: number;
}

/** Something that each end of a flow has, and so an axis of a matrix. */
export interface End {
  readonly id: string;
  readonly title: string;
  readonly source: FlowAttributeName;
  readonly dest: FlowAttributeName;
  readonly key?: (value: string, prefixes: Prefixes) => string;
  /** The attributes that give the lengths of the two ends' routes, which replace the user's prefixes. */
  readonly lengths?: readonly [source: FlowAttributeName, dest: FlowAttributeName];
}

function networkOf(address: string, { ipv4, ipv6 }: Prefixes): string {
  // The usual case, without parsing.
  if (ipv4 === 24 && address.includes('.') && !address.includes(':')) {
    return `${address.slice(0, address.lastIndexOf('.'))}.0/24`;
  }
  const octets = parseIpAddress(address);
  if (!octets) return address;
  const bits = octets.length === 4 ? ipv4 : ipv6;
  return `${formatPeerAddress(maskedTo(octets, bits))}/${bits}`;
}

export const ENDS: readonly End[] = [
  {
    id: 'network',
    title: 'Networks',
    source: 'sourcePeerAddress',
    dest: 'destPeerAddress',
    key: networkOf,
    lengths: ['sourcePrefix', 'destPrefix'],
  },
  {
    id: 'as',
    title: 'Autonomous systems',
    source: 'sourceASN',
    dest: 'destASN',
    key: (number) => (number === '0' ? 'no AS' : `AS${number}`),
  },
  { id: 'host', title: 'Hosts', source: 'sourcePeerAddress', dest: 'destPeerAddress' },
  { id: 'mac', title: 'MAC addresses', source: 'sourceAdjacentAddress', dest: 'destAdjacentAddress' },
  { id: 'class', title: 'Classes', source: 'sourceClass', dest: 'destClass' },
  { id: 'kind', title: 'Kinds', source: 'sourceKind', dest: 'destKind' },
];

/** A flow's group; or the groups of its source and its destination; or none, if it lacks the attributes. */
export type Keys = readonly [] | readonly [string] | readonly [string, string];

export interface Grouping {
  readonly id: string;
  readonly title: string;
  /** Whether a flow counts at both of its ends. */
  readonly byEnd?: boolean;
  /** Groups to show in this order, however small. */
  readonly fixed?: readonly string[];
  readonly keys: (flow: Attributes) => Keys;
}

export function groupingByEnd({ id, title, source, dest, key, lengths }: End, prefixes: Prefixes): Grouping {
  const keyOf = (value?: number | string, length?: number | string) => {
    if (value === undefined) return 'unknown';
    // An address without a route has length 0. A rule set that masks by route has then masked it away.
    const isRouted = typeof length === 'number' && (length > 0 || value === '0.0.0.0' || value === '::');
    return key ? key(String(value), isRouted ? { ipv4: length, ipv6: length } : prefixes) : String(value);
  };
  const keys = (flow: Attributes): Keys =>
    flow[source] === undefined && flow[dest] === undefined
      ? []
      : [keyOf(flow[source], lengths && flow[lengths[0]]), keyOf(flow[dest], lengths && flow[lengths[1]])];
  return { id, title, byEnd: true, keys };
}

const peerTypes = valueNames(RuleAttribute.sourcePeerType);
const transports = valueNames(RuleAttribute.sourceTransType);
const services = valueNames(RuleAttribute.sourceTransAddress);
/** Where the first of a value's names is not the one in use today. */
const PEER_NAMES: Record<number, string> = { 0: 'non-IP', [PeerType.ipv4]: 'IPv4' };
const SERVICE_NAMES: Record<number, string> = { 53: 'dns', 80: 'http' };

function peerTypeOf(flow: Attributes): string | undefined {
  const type = flow.sourcePeerType ?? flow.destPeerType;
  if (type === undefined) return undefined;
  const address = String(flow.sourcePeerAddress ?? flow.destPeerAddress ?? '');
  // Files from before RFC 2720 number their peer types otherwise, which shows in a dotted address that is not IPv4's.
  const isOld = type !== PeerType.ipv4 && address.includes('.') && !address.includes(':');
  return (isOld ? undefined : (PEER_NAMES[Number(type)] ?? peerTypes.nameOf(Number(type)))) ?? `peer type ${type}`;
}

function transportOf(flow: Attributes): string | undefined {
  const type = Number(flow.sourceTransType || flow.destTransType);
  return type ? (transports.nameOf(type) ?? `protocol ${type}`) : undefined;
}

/** The transport protocol, or failing that the network's. */
export function protocolOf(flow: Attributes): string | undefined {
  return transportOf(flow) ?? peerTypeOf(flow);
}

/** The port that names the service: a well-known one, or else the lower. A flow may have begun with a reply. */
function serviceOf(flow: Attributes): string | undefined {
  const source = Number(flow.sourceTransAddress) || Infinity;
  const dest = Number(flow.destTransAddress) || Infinity;
  const [low, high] = source < dest ? [source, dest] : [dest, source];
  if (low === Infinity) return undefined;
  const port = services.nameOf(low) === undefined && services.nameOf(high) !== undefined ? high : low;
  const name = SERVICE_NAMES[port] ?? services.nameOf(port);
  const transport = transportOf(flow);
  return `${transport ? `${transport}/` : ''}${port}${name ? ` ${name}` : ''}`;
}

function protocolStackOf(flow: Attributes): string | undefined {
  const [network, transport] = [peerTypeOf(flow), transportOf(flow)];
  return network && transport ? `${network} ${transport}` : (network ?? transport);
}

function conversationOf({ sourcePeerAddress: source, destPeerAddress: dest }: Attributes): string | undefined {
  if (source === undefined || dest === undefined) return undefined;
  return source <= dest ? `${source} - ${dest}` : `${dest} - ${source}`;
}

function grouping(id: string, title: string, key: (flow: Attributes) => number | string | undefined): Grouping {
  return {
    id,
    title,
    keys(flow) {
      const value = key(flow);
      return value === undefined ? [] : [String(value)];
    },
  };
}

/** Every named grouping. */
export function groupings(tags: readonly Tag[], prefixes: Prefixes): Grouping[] {
  const byTag = { ...grouping('tag', 'Tags', (flow) => tagOf(tags, flow)), fixed: tags.map(({ name }) => name) };
  return [
    ...(tags.length > 0 ? [byTag] : []),
    grouping('protocol', 'Protocols', protocolStackOf),
    grouping('port', 'Ports', serviceOf),
    grouping('conversation', 'Conversations', conversationOf),
    grouping('flowClass', 'Flow classes', (flow) => flow.flowClass),
    grouping('flowKind', 'Flow kinds', (flow) => flow.flowKind),
    grouping('ruleSet', 'Rule sets', (flow) => flow.ruleSet),
    ...ENDS.map((end) => groupingByEnd(end, prefixes)),
  ];
}

/** A named grouping, or one by the value of any attribute. */
export function findGrouping(name: string, known: readonly Grouping[]): Grouping {
  const named = known.find(({ id }) => id.toLowerCase() === name.toLowerCase());
  if (named) return named;
  const attribute = formatAttributes.find(name);
  if (attribute) return grouping(attribute, attribute, (flow) => flow[attribute]);
  if (name.toLowerCase() === 'tag') throw new UserError('there are no tags to group by: give --tag or --tags');
  const ids = known.map(({ id }) => id);
  const fix = didYouMean(name, [...ids, ...flowAttributeNames], `give a flow attribute, or one of ${ids.join(', ')}`);
  throw new UserError(`flows cannot be grouped by "${name}": ${fix}`);
}
