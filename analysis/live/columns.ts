// The columns in which the live tools list flows, and the order that each gives them.
import type { Attributes } from '../../manager/flow-data/read-record';
import { parseIpAddress } from '../../mib/address';
import type { FlowAttributeName } from '../../mib/enumerations';
import { protocolOf } from '../groups';
import { compact, duration } from '../page/units';
import { CHANGING } from '../rates/differences';
import { type LiveFlow, type LiveTable, octetsIn, packetsIn } from './table';

export interface Column {
  readonly id: string;
  readonly title: string;
  /** Figures sort from the largest down, and the rest from the least up. */
  readonly isFigure: boolean;
  readonly text: (flow: LiveFlow) => string;
  readonly rank: (flow: LiveFlow) => number | string;
}

type Side = 'source' | 'dest';

export const bitRate = ({ rates }: LiveFlow) => 8 * octetsIn(rates);
export const packetRate = ({ rates }: LiveFlow) => packetsIn(rates);

function figure(id: string, title: string, rank: (flow: LiveFlow) => number, text = compact): Column {
  return { id, title, isFigure: true, rank, text: (flow) => text(rank(flow)) };
}

const rate = (value: number) => (value > 0 ? compact(value) : '-');

export const FIGURES: readonly Column[] = [
  figure('bps', 'bit/s', bitRate, rate),
  figure('pps', 'pkt/s', packetRate, rate),
  figure('octets', 'octets', ({ totals }) => octetsIn(totals)),
  figure('packets', 'packets', ({ totals }) => packetsIn(totals)),
  figure('lifetime', 'lifetime', ({ lifetime }) => lifetime, duration),
];

function prefixLength(mask: Attributes[FlowAttributeName]): string {
  const octets = parseIpAddress(String(mask));
  const bits = octets?.reduce((sum, octet) => sum + octet.toString(2).replaceAll('0', '').length, 0);
  return bits === undefined || bits === 8 * octets!.length ? '' : `/${bits}`;
}

/** Such as `[2001:db8::1]:443` or `198.18.0.0/16`. */
export function endOf(flow: Attributes, side: Side): string {
  const peer = flow[`${side}PeerAddress`];
  const address = peer === undefined ? '*' : `${peer}${prefixLength(flow[`${side}PeerMask`])}`;
  const port = flow[`${side}TransAddress`];
  if (!port) return address;
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}

/** Addresses sort by their octets, which takes too long to work out for every comparison or every poll. */
function endColumn(side: Side): Column {
  const ranks = new WeakMap<LiveFlow, string>();
  function rank(flow: LiveFlow): string {
    const known = ranks.get(flow);
    if (known !== undefined) return known;
    const address = String(flow.attributes[`${side}PeerAddress`]);
    const octets = parseIpAddress(address) ?? Buffer.from(address);
    const port = Number(flow.attributes[`${side}TransAddress`]);
    const made =
      String.fromCharCode(octets.length) + Buffer.from(octets).toString('latin1') + String.fromCharCode(port);
    ranks.set(flow, made);
    return made;
  }
  const title = side === 'dest' ? 'destination' : side;
  return { id: side, title, isFigure: false, rank, text: ({ attributes }) => endOf(attributes, side) };
}

const ENDS = { source: endColumn('source'), dest: endColumn('dest') };

function wordColumn(id: string, value: (flow: Attributes) => number | string | undefined): Column {
  const rank = ({ attributes }: LiveFlow) => value(attributes) ?? '';
  return { id, title: id, isFigure: false, rank, text: (flow) => String(rank(flow)) };
}

const PROTOCOL = wordColumn('protocol', protocolOf);

/** What a flow is: its protocol and ends, then whatever else its rule set saves. */
export function identityColumns({ attributes }: LiveTable): Column[] {
  const hasEnds = attributes.some((name) => /(Peer|Trans)Address$/.test(name));
  const rest = attributes.filter((name) => !CHANGING.includes(name) && !/Peer|Trans|Type$|^firstTime$/.test(name));
  return [
    PROTOCOL,
    ...(hasEnds ? [ENDS.source, ENDS.dest] : []),
    ...rest.map((name) => wordColumn(name, (flow) => flow[name])),
  ];
}

/** Flows that are equal in the column stand by their octets, so that an idle meter still shows its largest first. */
export function sorted(flows: readonly LiveFlow[], { rank, isFigure }: Column, reverse: boolean): LiveFlow[] {
  const ranks = flows.map(rank);
  const octets = Float64Array.from(flows, ({ totals }) => octetsIn(totals));
  const sign = isFigure === reverse ? 1 : -1;
  const places = flows.map((_, place) => place);
  places.sort((a, b) => (ranks[a] === ranks[b] ? octets[b] - octets[a] : ranks[a] < ranks[b] ? -sign : sign));
  return places.map((place) => flows[place]);
}

export function findColumn(table: LiveTable, id: string): Column {
  return [...FIGURES, ...identityColumns(table)].find((column) => column.id === id) ?? FIGURES[0];
}

export function total(flows: readonly LiveFlow[], value: (flow: LiveFlow) => number): number {
  return flows.reduce((sum, flow) => sum + value(flow), 0);
}
