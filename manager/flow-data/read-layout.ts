// Where the values stand in a line. A #Format record, a CSV header and the keys of a JSON object all come down to this.
import type { FlowAttributeName } from '../../mib/enumerations';
import { allAttributeNames, attributeSyntax } from '../../mib/flow';
import { isMeasure, type MeasureName } from '../../mib/measures';
import { formatAttributes } from '../rules/vocabulary';
import { distributionNames, isDistribution, parametersColumn } from './distributions';

/** In the order in which every array of counters holds them. */
export const COUNTERS = ['toPDUs', 'toOctets', 'fromPDUs', 'fromOctets'] as const satisfies FlowAttributeName[];

/** What an octet can be, as bits. */
export const Octet = { blank: 1, ending: 2, notDigit: 4, notAddress: 8 } as const;

/** For each kind of value: the octets that it cannot hold, and what messages call it. */
export const KINDS = {
  number: { barred: Octet.notDigit, noun: 'a whole number' },
  address: { barred: Octet.notAddress, noun: 'an address' },
  list: { barred: Octet.notDigit, noun: 'a list of whole numbers' },
  other: { barred: 0, noun: 'text' },
} as const;

export interface Field {
  /** As the file spells it. */
  readonly name: string;
  readonly attribute?: FlowAttributeName;
  readonly kind: (typeof KINDS)[keyof typeof KINDS];
  /** What stands before the value, without blanks. */
  readonly before: Buffer;
  /** The bits of each octet, where `ending` marks those that end this value. */
  readonly octets: Uint8Array;
  /** The next separator, if the value may hold it too, as in `ADDRESS:PORT`; its last one then ends the value. */
  readonly endsAtLast?: number;
}

export interface Layout {
  readonly fields: readonly Field[];
  /** What follows the last value. */
  readonly after: Buffer;
  readonly attributes: readonly FlowAttributeName[];
  /** The same for layouts that have the same attributes. */
  readonly signature: string;
  /** The place of an attribute among the fields, or -1. */
  readonly place: Readonly<Record<FlowAttributeName, number>>;
  readonly counterPlaces: readonly number[];
  readonly measures: readonly MeasureName[];
  /** The place of each distribution's parameters. */
  readonly parameterPlace: ReadonlyMap<MeasureName, number>;
  /** Whether a value may be empty, as it may where every value has a separator. */
  readonly delimited: boolean;
}

const distributionByParameters = new Map(distributionNames.map((name) => [parametersColumn(name).toLowerCase(), name]));

function kindOf(name: string, attribute?: FlowAttributeName): Field['kind'] {
  if (attribute ? isDistribution(attribute) : distributionByParameters.has(name.toLowerCase())) return KINDS.list;
  if (!attribute) return KINDS.other;
  return attributeSyntax(attribute).type === 'OctetString' ? KINDS.address : KINDS.number;
}

const isAddressCharacter = (character: string) => /[\da-f.:-]/i.test(character);

function octetBits(blanks: string, ending: string): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, octet) => {
    const character = String.fromCharCode(octet);
    return (
      (blanks.includes(character) ? Octet.blank : 0) |
      (ending.includes(character) ? Octet.ending : 0) |
      (/\d/.test(character) ? 0 : Octet.notDigit) |
      (isAddressCharacter(character) ? 0 : Octet.notAddress)
    );
  });
}

/** Few layouts differ in more than their names, and a file may have a new one on every line. */
const knownBits = new Map<string, Uint8Array>();

function sharedOctetBits(blanks: string, ending: string): Uint8Array {
  const key = `${blanks}\n${ending}`;
  const bits = knownBits.get(key) ?? octetBits(blanks, ending);
  knownBits.set(key, bits);
  return bits;
}

/** @param separators One more than the names: what stands before each value, and after the last. */
export function layoutOf(names: readonly string[], separators: readonly string[], delimited: boolean): Layout {
  const blanks = delimited && separators.includes('\t') ? ' \r' : ' \r\t';
  const literals = separators.map((text) => Buffer.from([...text].filter((each) => !blanks.includes(each)).join('')));
  const fields = names.map((name, i): Field => {
    const attribute = formatAttributes.find(name);
    const kind = kindOf(name, attribute);
    const next = literals[i + 1].toString('latin1', 0, 1);
    const shared = kind === KINDS.address && isAddressCharacter(next) && !/^\s/.test(separators[i + 1]);
    const ending = (shared ? '' : next) + (delimited && kind === KINDS.other ? '\r' : blanks);
    const octets = sharedOctetBits(blanks, ending);
    return { name, attribute, kind, before: literals[i], octets, endsAtLast: shared ? next.charCodeAt(0) : undefined };
  });
  const placeOf = (name: string) => fields.findIndex(({ attribute }) => attribute === name);
  const place = Object.fromEntries(allAttributeNames.map((name) => [name, placeOf(name)])) as Layout['place'];
  const attributes = [...new Set(fields.flatMap(({ attribute }) => attribute ?? []))];
  const parameterPlace = new Map<MeasureName, number>();
  names.forEach((name, i) => {
    const distribution = distributionByParameters.get(name.toLowerCase());
    if (distribution) parameterPlace.set(distribution, i);
  });
  return {
    fields,
    after: literals[names.length],
    attributes,
    signature: attributes.join(),
    place,
    counterPlaces: COUNTERS.map(placeOf),
    measures: attributes.filter(isMeasure),
    parameterPlace,
    delimited,
  };
}
