// The rule sets that `--rules` knows by name: the five-tuple, and the standard ones of RFC 2722 section 6.4.
import { MAX_OPERAND } from '../../mib/rule';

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

/** The text of each, by name. */
export const builtInRuleFiles: ReadonlyMap<string, string> = new Map([
  ['five-tuple', saving(...peerType, ...peerAddress, ...transport)],
  ['protocol', saving(...peerType)],
  ['adjacent', saving(...adjacent)],
  ['end-systems', saving(...peerType, ...peerAddress)],
  ['transport', saving(...peerType, ...transport)],
]);
