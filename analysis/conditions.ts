// Conditions on a flow's attributes, such as `port=80,443 host!=10.0.0.0/8`: for tags, --where and the view's filter.
import type { Attributes } from '../manager/flow-data/read-record';
import { formatAttributes, valueNames } from '../manager/rules/vocabulary';
import { formatPeerAddress, parseIpAddress } from '../mib/address';
import type { FlowAttributeName } from '../mib/enumerations';
import { allAttributeNames, attributeNumbers, attributeSyntax } from '../mib/flow';
import { didYouMean } from '../text/suggest';
import { UserError } from '../text/user-error';

export type Condition = (flow: Attributes) => boolean;
type Test = (value: number | string) => boolean;

/** Names for an attribute at either end of a flow. */
const EITHER_END = new Map<string, readonly FlowAttributeName[]>([
  ['host', ['sourcePeerAddress', 'destPeerAddress']],
  ['network', ['sourcePeerAddress', 'destPeerAddress']],
  ['as', ['sourceASN', 'destASN']],
  ['port', ['sourceTransAddress', 'destTransAddress']],
  ['protocol', ['sourceTransType', 'destTransType']],
  ['mac', ['sourceAdjacentAddress', 'destAdjacentAddress']],
  ['interface', ['sourceInterface', 'destInterface']],
  ['class', ['sourceClass', 'destClass', 'flowClass']],
  ['kind', ['sourceKind', 'destKind', 'flowKind']],
]);

function attributesNamed(name: string): readonly FlowAttributeName[] {
  const attribute = formatAttributes.find(name);
  const found = attribute ? [attribute] : EITHER_END.get(name.toLowerCase());
  if (found?.some((each) => attributeSyntax(each).type === 'Counter64')) {
    throw new UserError(`${name} is a counter: a condition tests what a flow is, such as its addresses or ports`);
  }
  if (found) return found;
  const short = [...EITHER_END.keys()];
  const fix = didYouMean(name, [...short, ...allAttributeNames], `use a flow attribute, or ${short.join(', ')}`);
  throw new UserError(`"${name}" is not an attribute: ${fix}`);
}

export function maskedTo(address: Uint8Array, bits: number): Uint8Array {
  return address.map((octet, i) => octet & (0xff00 >> Math.max(0, Math.min(8, bits - 8 * i))));
}

function networkTest(text: string): Test | undefined {
  const [, written, length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseIpAddress(written ?? '');
  if (!address || Number(length) > 8 * address.length) return undefined;
  if (length === undefined) {
    const spellings = [formatPeerAddress(address), written.toLowerCase()];
    return (value) => spellings.includes(value as string);
  }
  const network = maskedTo(address, Number(length));
  const mask = maskedTo(
    address.map(() => 0xff),
    Number(length),
  );
  return (value) => {
    const octets = parseIpAddress(String(value));
    return octets?.length === mask.length && mask.every((bits, i) => (octets[i] & bits) === network[i]);
  };
}

function hexTest(text: string): Test | undefined {
  const hex = text.toUpperCase().replaceAll(':', '-');
  return /^[\dA-F]{2}(-[\dA-F]{2})+$/.test(hex) ? (value) => value === hex : undefined;
}

function numberTest(attribute: FlowAttributeName, text: string): Test {
  const [, least, most = least] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  if (least !== undefined) return (value) => Number(value) >= Number(least) && Number(value) <= Number(most);
  const names = valueNames(attributeNumbers[attribute]);
  const named = names.find(text);
  if (named !== undefined) return (value) => value === named;
  const fix = didYouMean(text, names.spellings, 'give a number, or a range such as 1024-65535');
  throw new UserError(`"${text}" is not a value of ${attribute}: ${fix}`);
}

function valueTest(attribute: FlowAttributeName, text: string): Test {
  const { type, convention } = attributeSyntax(attribute);
  if (type !== 'OctetString' || convention === 'TransportAddress') return numberTest(attribute, text);
  const test = networkTest(text) ?? hexTest(text);
  if (test) return test;
  throw new UserError(`"${text}" is not an address: write 192.0.2.1, 2001:db8::/32 or 00-00-5E-00-53-01, say`);
}

function parseTerm(term: string): Condition {
  const [, name, negation, values] = /^([^=!]+)(!?)==?(.+)$/.exec(term) ?? [];
  if (name === undefined) throw new UserError(`"${term}" is not a condition: write ATTRIBUTE=VALUE, such as port=443`);
  const attributes = attributesNamed(name);
  const tests = values.split(',').map((text) => valueTest(attributes[0], text));
  const holds = (value?: number | string) => value !== undefined && tests.some((test) => test(value));
  return (flow) => attributes.some((attribute) => holds(flow[attribute])) !== (negation === '!');
}

export function termsOf(text: string): string[] {
  const words = text.split(/\s+/).join(' ');
  return words
    .replace(/ ?(!=|=|,) ?/g, '$1')
    .split(' ')
    .filter(Boolean);
}

/** All the terms must hold. With none, every flow passes. */
export function parseCondition(text: string): Condition {
  const terms = termsOf(text).map(parseTerm);
  return (flow) => terms.every((term) => term(flow));
}
