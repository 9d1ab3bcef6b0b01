// The rule sets that `--rules` knows by name: the five-tuple, the standard ones of RFC 2722 section 6.4, and two
// matrices that need a routing table.
import { formatHex } from '../../mib/address';
import { attributeWidth, MAX_OPERAND } from '../../mib/rule';
import { IPV6_OCTETS, MIN_OPERAND } from './attributes';

const ones = (octets: number) => new Array<string>(octets).fill('FF').join('-');

/** RFC 2123 section 3 advises saving a type for both ends, for meters that keep the two apart. */
const bothEnds = (attribute: string, mask: string) => [`Source${attribute} & ${mask}`, `Dest${attribute} & ${mask}`];

const adjacent = [...bothEnds('AdjacentType', '255'), ...bothEnds('AdjacentAddress', ones(6))];
const peerType = bothEnds('PeerType', '255');
const peerAddress = bothEnds('PeerAddress', ones(MAX_OPERAND));
const transport = [...bothEnds('TransType', '255'), ...bothEnds('TransAddress', '255.255')];

/** A rule file that counts every packet under the given attributes. */
function saving(...saved: string[]): string {
  const pushes = saved.map(
    (each, index) => `${each} = 0: ${index < saved.length - 1 ? 'PushPktToAct, Next' : 'CountPkt, 0'};`,
  );
  return ['Null & 0 = 0: GotoAct, Next;', ...pushes].join('\n');
}

/** The same, with each attribute whole. */
export function savingWhole(selectors: readonly number[]): string {
  const mask = (selector: number) => ones(Math.max(MIN_OPERAND, attributeWidth(selector)));
  return saving('Null & 0', ...selectors.map((selector) => `${selector} & ${mask(selector)}`));
}

const asNumbers = bothEnds('ASN', '255.255.255.255');

/** Rules that save one end's address under the length of its route, and go on at `then`. */
function savingNetwork(end: string, then: string): string[] {
  const lengths = Array.from({ length: 8 * IPV6_OCTETS + 1 }, (_, length) => length);
  const mask = (length: number) =>
    formatHex(
      new Uint8Array(IPV6_OCTETS)
        .fill(0xff, 0, length >> 3)
        .fill(0xff00 >> (length & 7), length >> 3, (length >> 3) + 1),
    );
  return [
    ...lengths.map((length) => `${end}Prefix & 255 = ${length}: PushRuleToAct, ${end}${length};`),
    'Null & 0 = 0: Ignore, 0;',
    ...lengths.map((length) => `${end}${length}: ${end}PeerAddress & ${mask(length)} = 0: PushPktToAct, ${then};`),
  ];
}

const netMatrix = [
  ...savingNetwork('Source', 'other_end'),
  'other_end: Null & 0 = 0: Goto, Next;',
  ...savingNetwork('Dest', 'the_rest'),
  `the_rest: ${saving(...peerType, ...asNumbers)}`,
].join('\n');

/** The text of each, by name. */
export const builtInRuleFiles: ReadonlyMap<string, string> = new Map([
  ['five-tuple', saving(...peerType, ...peerAddress, ...transport)],
  ['protocol', saving(...peerType)],
  ['adjacent', saving(...adjacent)],
  ['end-systems', saving(...peerType, ...peerAddress)],
  ['transport', saving(...peerType, ...transport)],
  ['as-matrix', saving(...asNumbers)],
  ['net-matrix', netMatrix],
]);
