// Values at and beyond the edges of an object's syntax.
import type { Assignment, Binding } from '../../../manager/snmp/binding';
import type { Oid } from '../../../mib/oid';
import { type ErrorName, MAX_INTEGER32, type Syntax, within } from '../../../mib/smi';

/** Why a value is outside a syntax, if it is. */
export function breach({ range, size, labels }: Syntax, { value }: Binding): string | undefined {
  if (value instanceof Uint8Array && size && !within(value.length, size)) {
    return `its length must be from ${size[0]} to ${size[1]}`;
  }
  if (typeof value !== 'number') return undefined;
  if (range && !within(value, range)) return `it must be from ${range[0]} to ${range[1]}`;
  if (labels && !Object.values(labels).includes(value)) return 'the enumeration has no such number';
  return undefined;
}

/** Any value of the syntax's type. */
export function anyValue(oid: Oid, { type, size, range, labels }: Syntax): Assignment {
  if (type === 'OctetString') return { oid, type, value: new Uint8Array(size?.[0] ?? 1) };
  if (type === 'Counter64') return { oid, type, value: 0n };
  return { oid, type, value: range?.[0] ?? Object.values(labels ?? {})[0] ?? 0 } as Assignment;
}

export function otherType(oid: Oid, { type }: Syntax): Assignment {
  return type === 'OctetString'
    ? { oid, type: 'Integer32', value: 1 }
    : { oid, type: 'OctetString', value: Uint8Array.of(1) };
}

/** @param text What a string starts with, as far as its length allows. */
function stringOf(oid: Oid, length: number, text: string): Assignment {
  return { oid, type: 'OctetString', value: Buffer.from(text.padEnd(length, 'x').slice(0, length)) };
}

const integer = (oid: Oid, value: number): Assignment => ({ oid, type: 'Integer32', value });

/** The ends of a range or size. */
export function edges(oid: Oid, { range, size }: Syntax, text: string): Assignment[] {
  if (size) return size.map((length) => stringOf(oid, length, text));
  return (range ?? []).map((value) => integer(oid, value));
}

/** The values just outside a syntax, each with the error that it must meet. */
export function outsiders(oid: Oid, { range, size, labels }: Syntax, text: string): [Assignment, ErrorName][] {
  if (size) {
    const lengths = [size[0] - 1, size[1] + 1].filter((length) => length >= 0);
    return lengths.map((length) => [stringOf(oid, length, text), 'wrongLength']);
  }
  const numbers = Object.values(labels ?? {});
  // Not the number after the last label, which a later RFC may assign.
  const values = range ? [range[0] - 1, range[1] + 1] : [Math.min(...numbers) - 1, 1000];
  return values.filter((value) => value <= MAX_INTEGER32).map((value) => [integer(oid, value), 'wrongValue']);
}
