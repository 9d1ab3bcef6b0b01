// Finding attribute values in a packet, and those that rules compute.
import {
  afterDecoding,
  eachRule,
  engine,
  everyPacketToEngine,
  flowValue,
  ipv4,
  ipv6,
  patternQueue,
  transport,
} from '../files';
import { fault } from './fault';

const exchanges = (...words: string[]) =>
  afterDecoding(`for (const word of [${words.join()}]) {
    [values[Value.Source + word], values[Value.Dest + word]] = [values[Value.Dest + word], values[Value.Source + word]];
  }`);

/** One of the three types: an expression in the right `type`. */
const typeIs = (shift: string, expression: string) =>
  afterDecoding(`const type = (values[Value.Types] >> TypeShift.${shift}) & 0xff;
    values[Value.Types] ^= (type ^ (${expression})) << TypeShift.${shift};`);

const packetFaults = [
  fault(
    'attributes/macs-in-frame-order',
    "Takes a frame's first address for its source",
    '*-adjacent-address-is-tested adjacent-is-not-peer',
    exchanges('End.Adjacent', 'End.Adjacent + 1'),
  ),
  fault(
    'attributes/dest-tests-the-source',
    'Reads the source address for a test of the dest',
    'dest-peer-address-is-tested',
    eachRule(
      'rule.selector === RuleAttribute.destPeerAddress ? { ...rule, selector: RuleAttribute.sourcePeerAddress } : rule',
    ),
  ),
  fault(
    'attributes/either-end-passes',
    'Lets a test of the source address pass on the dest too',
    'source-peer-address-is-tested',
    everyPacketToEngine,
    engine.before(
      'const passed = test(rule, subject); const answer',
      'if (next > 0 && place.form === Form.Peer && test(rule, subject) === FAILED) subject.read(packet, place, place.reverse);',
    ),
  ),
  fault(
    'attributes/ports-little-endian',
    "Leaves ports in the host's byte order",
    'tcp-ports *-trans-address-is-tested',
    afterDecoding(`for (const end of [Value.Source, Value.Dest]) {
      const port = values[end + End.Port];
      values[end + End.Port] = (port << 8) | ((port >>> 24) << 16);
    }`),
  ),
  fault(
    'attributes/types-always-saved',
    'Saves the transport type in every flow',
    'unsaved-are-zero',
    flowValue(`name === 'sourceTransType' ? value || 17 : value`),
  ),
  fault(
    'attributes/interfaces-from-2',
    'Numbers interfaces otherwise in flows than in its table',
    'source-interface',
    afterDecoding('values[Value.Interface] = 2;'),
  ),
  fault(
    'attributes/dest-interface-unknown',
    'Reports 255 for a dest interface that it does not know',
    'dest-interface',
    flowValue(`name === 'destInterface' ? 255 : value`),
  ),
  fault(
    'attributes/adjacent-type-from-pcap',
    "Takes pcap's link type for the adjacent type",
    'adjacent-type',
    typeIs('Adjacent', '1'),
  ),
  fault(
    'attributes/peer-type-is-ip-version',
    'Takes the IP version for the peer type',
    'peer-type-is-saved *-peer-type-is-tested',
    typeIs('Peer', 'type === 1 ? 4 : type'),
  ),
  fault(
    'attributes/trans-types-of-its-own',
    'Numbers TCP and UDP in a way of its own',
    'trans-type-is-saved *-trans-type-is-tested',
    typeIs('Trans', '{ 6: 2, 17: 3 }[type] ?? type'),
  ),
  fault(
    'attributes/ip-header-is-20-octets',
    'Looks for the ports 20 octets into the IP header',
    'ports-behind-ipv4-options',
    ipv4.replace('at + headerLength', 'at + Header.Least'),
  ),
  fault(
    'attributes/ports-in-every-fragment',
    'Reads ports in every fragment',
    'later-fragment-has-no-ports ipv6-later-fragment-has-no-ports',
    transport.remove('if (!isFirstFragment) return;'),
  ),
  fault(
    'attributes/fragments-have-no-protocol',
    'Gives later fragments transport type 0',
    'fragments-keep-their-protocol',
    transport.wrap(
      'decodeTransport',
      '(packet, protocol, at, isFirst) => original(packet, isFirst ? protocol : 0, at, isFirst)',
    ),
  ),
  fault(
    'attributes/ipv6-in-64-bits',
    'Keeps only the first 64 bits of an IPv6 address',
    'ipv6-addresses ipv6-prefixes packages/ipv6-address',
    afterDecoding(
      'for (const end of [Value.Source, Value.Dest]) if (values[end + End.PeerLength] === 16) values.fill(0, end + End.Peer + 2, end + End.Peer + 4);',
    ),
  ),
  fault(
    'attributes/ipv6-protocol-at-9',
    "Reads IPv6's Next Header where IPv4 has its protocol",
    'ipv6-transport',
    ipv6.replace('at + Header.NextHeader', 'at + 9'),
  ),
  fault(
    'attributes/dest-first-is-overlooked',
    'Takes the first address for the source, also where the header has the dest first',
    'ipx-addresses nsap-addresses appletalk-addresses decnet-addresses',
    afterDecoding(`if (((values[Value.Types] >> TypeShift.Peer) & 0xff) > 2) {
      for (let word = End.Peer; word < End.Adjacent; word++) {
        [values[Value.Source + word], values[Value.Dest + word]] = [values[Value.Dest + word], values[Value.Source + word]];
      }
    }`),
  ),
  fault(
    'attributes/ports-at-a-fixed-place',
    'Finds IP behind any link header, but reads the ports where a plain frame has them',
    'behind-*',
    afterDecoding('if (packet.ipStart > at + 14) packet.setPorts(view.getUint16(at + 34), view.getUint16(at + 36));'),
  ),
];

const computedFaults = [
  fault(
    'attributes/computed-in-seven-bits',
    'Keeps a class or kind in seven bits',
    'flow-kind-is-saved *-class-is-saved *-kind-is-saved',
    flowValue('/Class|Kind/.test(name) ? value & 0x7f : value'),
  ),
  fault(
    'attributes/computed-reads-as-0',
    'Tests a class or kind as 0, whatever was pushed',
    '*-class-is-tested *-kind-is-tested',
    patternQueue.wrap('computedValue', '() => 0'),
  ),
  fault(
    'attributes/computed-sees-the-first',
    'Tests the first push of a class or kind',
    'computed-test-sees-latest',
    patternQueue.replace('queue.findLast(', 'queue.find('),
  ),
  fault(
    'attributes/computed-outlasts-the-packet',
    'Keeps a class from one packet to the next',
    'computed-is-per-packet',
    everyPacketToEngine,
    engine.replace('computedValue(queue, place)', 'computedValue([...(program.pushed ?? []), ...queue], place)'),
    engine.before('if (rule.op === Op.Count)', 'program.pushed = queue;'),
  ),
  fault(
    'attributes/s-to-d-inverted',
    'Has MatchingStoD the wrong way round',
    'matching-s-to-d-in-wire-order matching-s-to-d-reversed',
    engine.replace('reversed ? TruthValue.false', '!reversed ? TruthValue.false'),
  ),
];

export const attributeFaults = [...packetFaults, ...computedFaults];
