// Variable bindings: building them from the MIB's objects, checking their types, and showing them.
import { formatHex } from '../../mib/address';
import type { MibObject, ValueOf } from '../../mib/define';
import { nameOid, objectOf } from '../../mib/names';
import { formatOid, type Oid } from '../../mib/oid';
import { labelOf, type NoValue, type TypedValue } from '../../mib/smi';
import { ProtocolError } from './errors';

export type Assignment = { readonly oid: Oid } & TypedValue;
export type Binding = Assignment | { readonly oid: Oid; readonly type: NoValue; readonly value?: undefined };

/** What follows an object's OID in the name of an instance. A scalar's is 0. */
export type Index = number | Oid;

/** Text stands for its UTF-8 octets. */
export type Settable<O extends MibObject> = ValueOf<O> | (ValueOf<O> extends Uint8Array ? string : never);

export function instance(object: MibObject, index: Index = 0): Oid {
  return object.oid.concat(index);
}

export function assign<O extends MibObject>(object: O, index: Index, value: Settable<O>): Assignment {
  const held = typeof value === 'string' ? Buffer.from(value) : value;
  return { oid: instance(object, index), type: object.syntax.type, value: held } as Assignment;
}

/** The value of an instance of `object`; undefined for an exception. */
export function valueOf<O extends MibObject>(object: O, binding: Binding): ValueOf<O> | undefined {
  if (binding.type === object.syntax.type) return binding.value as ValueOf<O>;
  if (binding.value === undefined && binding.type !== 'unSpecified') return undefined;
  throw new ProtocolError(`${nameOid(binding.oid)} has type ${binding.type}, but the MIB says ${object.syntax.type}`);
}

export function textOf(octets: Uint8Array = new Uint8Array()): string {
  return Buffer.from(octets).toString();
}

const LONGEST_SHOWN = 40;

function describeOctets(octets: Uint8Array): string {
  const shown = octets.subarray(0, LONGEST_SHOWN);
  const text = shown.every((octet) => octet >= 0x20 && octet < 0x7f) ? `"${textOf(shown)}"` : formatHex(shown);
  return shown.length < octets.length ? `${text}… (${octets.length} octets)` : text;
}

/** Such as `flowRuleInfoStatus.2 = active(1)`. */
export function describeBinding({ oid, type, value }: Binding): string {
  const name = nameOid(oid);
  if (value === undefined) return `${name} = ${type}`;
  if (value instanceof Uint8Array) return `${name} = ${describeOctets(value)}`;
  if (typeof value === 'object') return `${name} = ${formatOid(value)}`;
  const label = labelOf(objectOf(oid)?.syntax.labels ?? {}, Number(value));
  return `${name} = ${label ? `${label}(${value})` : value}`;
}
