// From a data record's information elements to flow records. NetFlow v9's field types have the same numbers.
import { formatPeerAddress } from '../../../mib/address';
import { unsigned } from './cursor';
import { type FlowRecord, type Header, timeOfUptime } from './message';

/** IANA's numbers. */
const Element = {
  octetDeltaCount: 1,
  packetDeltaCount: 2,
  protocolIdentifier: 4,
  tcpControlBits: 6,
  sourceTransportPort: 7,
  sourceIPv4Address: 8,
  destinationTransportPort: 11,
  destinationIPv4Address: 12,
  sourceIPv6Address: 27,
  destinationIPv6Address: 28,
  octetTotalCount: 85,
  packetTotalCount: 86,
  systemInitTimeMilliseconds: 160,
} as const;

/** The elements that give a flow's start and its end, in each of the ways of telling time. */
const Times = {
  start: { upTime: 22, seconds: 150, milliseconds: 152, microseconds: 154, nanoseconds: 156, delta: 158 },
  end: { upTime: 21, seconds: 151, milliseconds: 153, microseconds: 155, nanoseconds: 157, delta: 159 },
} as const;

/** RFC 5103 section 6.1. */
export const REVERSE_ENTERPRISE = 29305;

const NTP_ERA_SECONDS = 2_208_988_800;

/** A record's values, by element. */
export type Values = Map<number, Uint8Array>;

export interface Clocks {
  readonly header: Header;
  /** When an IPFIX exporter's uptime was 0, if it has said so. */
  readonly initTime?: number;
}

function numberIn(values: Values, element: number): number | undefined {
  const octets = values.get(element);
  return octets && unsigned(octets);
}

export const initTimeIn = (values: Values) => numberIn(values, Element.systemInitTimeMilliseconds);

/** A template may hold both versions, and then fills the one that a flow lacks with zeros. */
function addressesIn(values: Values): (string | undefined)[] {
  const pairs = [
    { length: 4, ends: [Element.sourceIPv4Address, Element.destinationIPv4Address] },
    { length: 16, ends: [Element.sourceIPv6Address, Element.destinationIPv6Address] },
  ]
    .map(({ length, ends }) => ends.flatMap((end) => (values.get(end)?.length === length ? [values.get(end)!] : [])))
    .filter((pair) => pair.length === 2);
  const pair = pairs.find((ends) => ends.some((address) => address.some(Boolean))) ?? pairs[0] ?? [];
  return pair.map((address) => formatPeerAddress(address));
}

function timeIn(values: Values, which: keyof typeof Times, { header, initTime }: Clocks): number | undefined {
  const elements = Times[which];
  const read = (element: number, toTime: (value: number) => number | undefined) => {
    const value = numberIn(values, element);
    return value === undefined ? undefined : toTime(value);
  };
  const fromNtp = (value: number) => Math.round(1000 * (value / 2 ** 32 - NTP_ERA_SECONDS));
  const fromUptime = (value: number) => {
    if (header.uptime !== undefined) return timeOfUptime(value, header);
    const origin = initTimeIn(values) ?? initTime;
    return origin === undefined ? undefined : origin + value;
  };
  return (
    numberIn(values, elements.milliseconds) ??
    read(elements.microseconds, fromNtp) ??
    read(elements.nanoseconds, fromNtp) ??
    read(elements.delta, (value) => header.exportTime - value / 1000) ??
    read(elements.seconds, (value) => 1000 * value) ??
    read(elements.upTime, fromUptime)
  );
}

function countsIn(values: Values): FlowRecord {
  const isTotal = !values.has(Element.packetDeltaCount) && values.has(Element.packetTotalCount);
  return {
    packets: numberIn(values, isTotal ? Element.packetTotalCount : Element.packetDeltaCount),
    octets: numberIn(values, isTotal ? Element.octetTotalCount : Element.octetDeltaCount),
    tcpFlags: numberIn(values, Element.tcpControlBits),
    ...(isTotal && { isTotal }),
  };
}

/** One flow record, or two if the data record counts the reverse direction too. */
export function flowsIn(forward: Values, reverse: Values, clocks: Clocks): FlowRecord[] {
  const [source, dest] = addressesIn(forward);
  const protocol = numberIn(forward, Element.protocolIdentifier);
  const sourcePort = numberIn(forward, Element.sourceTransportPort);
  const destPort = numberIn(forward, Element.destinationTransportPort);
  const [start, end] = [timeIn(forward, 'start', clocks), timeIn(forward, 'end', clocks)];
  const there = { source, dest, protocol, sourcePort, destPort, ...countsIn(forward), start, end };
  const counts = countsIn(reverse);
  if (counts.packets === undefined) return [there];
  const times = { start: timeIn(reverse, 'start', clocks) ?? start, end: timeIn(reverse, 'end', clocks) ?? end };
  const ends = { source: dest, dest: source, protocol, sourcePort: destPort, destPort: sourcePort };
  return [there, { ...ends, ...counts, ...times, isReverse: true }];
}
