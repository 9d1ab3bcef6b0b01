// Templates, and the data records that they describe: RFC 3954 sections 5 and 6, RFC 7011 sections 3.4 and 7.
import { type Cursor, FormatError } from './cursor';
import { REVERSE_ENTERPRISE, type Values } from './elements';

export const FIRST_TEMPLATE_ID = 256;
const ENTERPRISE_BIT = 0x8000;
const VARIABLE_LENGTH = 0xffff;
const LONG_FORM = 255;
/** Of a field specifier without an enterprise number. */
const SPECIFIER = 4;

interface Field {
  readonly element: number;
  readonly enterprise: number;
  /** It is missing if each record gives its own. */
  readonly length?: number;
}

export interface Template {
  readonly id: number;
  readonly isOptions: boolean;
  /** None, if this withdraws the template. */
  readonly fields: readonly Field[];
  readonly shortestRecord: number;
}

function readField(set: Cursor, isIpfix: boolean): Field {
  const [type, length] = [set.number(2), set.number(2)];
  if (!isIpfix) return { element: type, enterprise: 0, length };
  return {
    element: type & ~ENTERPRISE_BIT,
    enterprise: type & ENTERPRISE_BIT ? set.number(4) : 0,
    length: length === VARIABLE_LENGTH ? undefined : length,
  };
}

function readFieldCount(set: Cursor, isIpfix: boolean, isOptions: boolean): number {
  const first = set.number(2);
  if (!isOptions) return first;
  // NetFlow v9 gives the octets of the scope's specifiers and of the others'.
  if (!isIpfix) return Math.floor((first + set.number(2)) / SPECIFIER);
  if (first > 0 && set.number(2) === 0) throw new FormatError('an options template has no scope field');
  return first;
}

export function* templatesIn(set: Cursor, isIpfix: boolean, isOptions: boolean): Generator<Template> {
  while (set.left >= SPECIFIER) {
    const id = set.number(2);
    if (id === 0 && !set.take(set.left).some(Boolean)) return; // padding
    const fields: Field[] = [];
    for (let count = readFieldCount(set, isIpfix, isOptions); count > 0; count--) fields.push(readField(set, isIpfix));
    const shortestRecord = fields.reduce((sum, { length = 1 }) => sum + length, 0);
    if (fields.length > 0 && id < FIRST_TEMPLATE_ID) throw new FormatError(`a template has the reserved id ${id}`);
    // This also bounds the work that a datagram can cause.
    if (shortestRecord < fields.length / 2) throw new FormatError(`template ${id} is mostly of fields with no octets`);
    yield { id, isOptions, fields, shortestRecord };
  }
}

function readLength(set: Cursor): number {
  const length = set.number(1);
  return length === LONG_FORM ? set.number(2) : length;
}

/** What is too short for a record is padding. Of an element that is repeated, the first counts. */
export function* recordsIn(set: Cursor, { fields, shortestRecord }: Template): Generator<[Values, Values]> {
  while (set.left >= shortestRecord) {
    const forward: Values = new Map();
    const reverse: Values = new Map();
    for (const { element, enterprise, length = readLength(set) } of fields) {
      const value = set.take(length);
      const values = enterprise === 0 ? forward : enterprise === REVERSE_ENTERPRISE ? reverse : undefined;
      if (values && !values.has(element)) values.set(element, value);
    }
    yield [forward, reverse];
  }
}
