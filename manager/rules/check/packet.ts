// A packet as the rules see it, and the flags of `meterkit rules explain` that describe one.
import { formatHex, formatPeerAddress, parseIpAddress } from '../../../mib/address';
import { AdjacentType, PeerType, RuleAttribute } from '../../../mib/enumerations';
import { isVariable, MAX_OPERAND } from '../../../mib/rule';
import { parseEndpoint } from '../../../text/endpoint';
import { didYouMean } from '../../../text/suggest';
import { UserError } from '../../../text/user-error';
import {
  fixedWidth,
  IPV4_OCTETS,
  IPV6_OCTETS,
  isComputed,
  isPeerAddress,
  isType,
  MIN_OPERAND,
  twinOf,
} from '../attributes';
import { firstOctet, prefix, toBits, toOctets } from '../bits';
import { isMeasured } from '../measures';
import { alignOperand, loneNumber, readLiteral } from '../operand';
import { printValue } from '../print';
import { Mistake } from '../problems';
import { Scanner } from '../scanner';
import { attributeName, attributes, Names, valueNames } from '../vocabulary';

/** Values by attribute, under `slotOf`. One that is missing is 0. */
export type Packet = ReadonlyMap<number, bigint>;

export interface PacketFlags {
  readonly source?: string;
  readonly dest?: string;
  readonly protocol?: string;
  /** Each is `ATTRIBUTE=VALUE`. */
  readonly with?: readonly string[];
}

const { sourcePeerType, sourcePeerAddress, destPeerAddress, sourceTransType, sourceTransAddress, destTransAddress } =
  RuleAttribute;

const TCP = 6;
const PROTOCOLS_WITH_PORTS = [TCP, 17, 132];
const ENDS = [
  { flag: 'source', address: sourcePeerAddress, port: sourceTransAddress, host: 1, usualPort: 49152 },
  { flag: 'dest', address: destPeerAddress, port: destTransAddress, host: 2, usualPort: 80 },
] as const;

const packetAttributes = new Names(
  attributes.entries.filter(([, selector]) => {
    const isOfRules = selector === RuleAttribute.null || selector === RuleAttribute.matchingStoD;
    return !isOfRules && !isVariable(selector) && !isComputed(selector) && !isMeasured(selector);
  }),
);

/** A packet has one interface and one of each type, which stand for both ends. */
export function slotOf(selector: number): number {
  const isShared = isType(selector) || selector === RuleAttribute.destInterface;
  return isShared ? Math.min(selector, twinOf(selector)) : selector;
}

export function valueIn(packet: Packet, selector: number): bigint {
  return packet.get(slotOf(selector)) ?? 0n;
}

export function reversed(packet: Packet): Packet {
  return new Map(Array.from(packet, ([selector, value]) => [slotOf(twinOf(selector)), value]));
}

const octetIn = (packet: Packet, selector: number) => toOctets(valueIn(packet, selector), 1)[0];
const portBits = (port: number) => toBits(Uint8Array.of(port >> 8, port & 0xff));

/** A TCP packet between addresses that are set aside for documentation. */
export function ordinaryPacket(peerType: number = PeerType.ipv4): Map<number, bigint> {
  const packet = new Map<number, bigint>([
    [RuleAttribute.sourceInterface, firstOctet(1)],
    [RuleAttribute.sourceAdjacentType, firstOctet(AdjacentType.ethernet)],
    [sourcePeerType, firstOctet(peerType)],
    [sourceTransType, firstOctet(TCP)],
  ]);
  for (const { address, port, host, usualPort } of ENDS) {
    const text = peerType === PeerType.ipv6 ? `2001:db8::${host}` : `192.0.2.${host}`;
    packet.set(address, toBits(parseIpAddress(text) as Uint8Array)).set(port, portBits(usualPort));
  }
  return packet;
}

function ipAddressLength(packet: Packet): number | undefined {
  const peerType = octetIn(packet, sourcePeerType);
  if (peerType === PeerType.ipv4) return IPV4_OCTETS;
  return peerType === PeerType.ipv6 ? IPV6_OCTETS : undefined;
}

/** The packet without what no real one could carry: address bits past its length, and ports where there are none. */
export function realistic(packet: Packet): Packet {
  const addressLength = ipAddressLength(packet);
  if (addressLength === undefined) return packet;
  const real = new Map(packet);
  for (const { address, port } of ENDS) {
    real.set(address, valueIn(packet, address) & prefix(8 * addressLength));
    if (!PROTOCOLS_WITH_PORTS.includes(octetIn(packet, sourceTransType))) real.set(port, 0n);
  }
  return real;
}

/** A value or mask of one of the packet's attributes, as people write it. */
export function showValue(packet: Packet, selector: number, bits: bigint): string {
  const width = fixedWidth(selector) ?? (isPeerAddress(selector) ? ipAddressLength(packet) : undefined);
  if (width === undefined) {
    const octets = toOctets(bits, MAX_OPERAND);
    return formatHex(octets.subarray(0, Math.max(MIN_OPERAND, octets.findLastIndex(Boolean) + 1)));
  }
  const octets = toOctets(bits, Math.max(MIN_OPERAND, width));
  if (isPeerAddress(selector)) return formatPeerAddress(octets);
  return width === 2 ? String((octets[0] << 8) | octets[1]) : printValue(selector, octets);
}

/** The flags that `packetOf` turns back into this packet. */
export function flagsOf(packet: Packet): string[] {
  const show = (selector: number) => showValue(packet, selector, valueIn(packet, selector));
  const isIp = ipAddressLength(packet) !== undefined;
  const [source, dest] = ENDS.map(({ address, port }) => {
    if (!isIp) return undefined;
    const host = show(address);
    if (valueIn(packet, port) === 0n && !PROTOCOLS_WITH_PORTS.includes(octetIn(packet, sourceTransType))) return host;
    return `${host.includes(':') ? `[${host}]` : host}:${show(port)}`;
  });
  const protocol = show(sourceTransType);
  const implied = packetOf({ source, dest, protocol });
  const others = packetAttributes.entries
    .filter(([, selector]) => slotOf(selector) === selector && valueIn(packet, selector) !== valueIn(implied, selector))
    .flatMap(([name, selector]) => ['--with', `${name}=${show(selector)}`]);
  return [...(source && dest ? ['--source', source, '--dest', dest] : []), '--protocol', protocol, ...others];
}

export function packetOf(flags: PacketFlags): Packet {
  const given = ENDS.flatMap((end) => {
    const text = flags[end.flag];
    return text === undefined ? [] : [{ ...end, ...endpointOf(end.flag, text, end.usualPort) }];
  });
  if (given.some(({ octets }) => octets.length !== given[0].octets.length)) {
    throw new UserError('--source and --dest must both be IPv4 or both be IPv6');
  }
  const packet = ordinaryPacket(given[0]?.octets.length === IPV6_OCTETS ? PeerType.ipv6 : PeerType.ipv4);
  for (const { address, port, octets, number } of given)
    packet.set(address, toBits(octets)).set(port, portBits(number));
  if (flags.protocol !== undefined) packet.set(sourceTransType, valueOf(sourceTransType, flags.protocol));
  for (const setting of flags.with ?? []) {
    const [, name, value] = /^\s*(\w+)\s*=(.*)$/.exec(setting) ?? [];
    if (!name) throw new UserError(`--with ${setting}: write ATTRIBUTE=VALUE, such as SourceInterface=2`);
    const selector = packetAttributes.find(name);
    if (selector === undefined) {
      const fix = didYouMean(name, packetAttributes.spellings, `those are ${packetAttributes.spellings.join(', ')}`);
      throw new UserError(`--with ${setting}: ${name} is not an attribute of a packet: ${fix}`);
    }
    packet.set(slotOf(selector), valueOf(selector, value));
  }
  return realistic(packet);
}

function endpointOf(flag: string, text: string, usualPort: number): { octets: Uint8Array; number: number } {
  const { host, port } = parseEndpoint(text, usualPort);
  const octets = parseIpAddress(host);
  if (!octets) throw new UserError(`--${flag} ${text}: give an IP address, such as 192.0.2.1:80 or [2001:db8::1]:80`);
  return { octets, number: port };
}

function valueOf(selector: number, text: string): bigint {
  const name = attributeName(selector);
  const token = new Scanner({ name, text }).next();
  if (token.text !== text.trim() || token.kind === 'end') throw new UserError(`${name}: "${text}" is not one value`);
  try {
    const literal = readLiteral(token, valueNames(selector));
    const width = fixedWidth(selector) ?? MAX_OPERAND;
    if (literal.octets.length > width)
      throw new Mistake(token, `"${text}" is too wide`, `the most is ${8 * width} bits`);
    return toBits(alignOperand(selector, loneNumber(token, 0), literal).value);
  } catch (error) {
    throw error instanceof Mistake ? new UserError(`${name}: ${error.message}: ${error.fix}`) : error;
  }
}
