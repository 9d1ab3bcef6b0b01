// The terms in which objects are defined (RFC 2578, RFC 2579) and the errors of operations on them (RFC 3416).
import type { Oid } from './oid';

/** The types that a value can have, with their BER tags. */
export const TypeTag = {
  Integer32: 0x02,
  OctetString: 0x04,
  ObjectIdentifier: 0x06,
  IpAddress: 0x40,
  Counter32: 0x41,
  Gauge32: 0x42,
  TimeTicks: 0x43,
  Opaque: 0x44,
  Counter64: 0x46,
} as const;
export type SmiType = keyof typeof TypeTag;

/** What a binding holds in place of a value: nothing in a request, or an exception in a response. */
export const NoValueTag = { unSpecified: 0x05, noSuchObject: 0x80, noSuchInstance: 0x81, endOfMibView: 0x82 } as const;
export type NoValue = keyof typeof NoValueTag;

/** How a value of each type is held. */
export interface ValueOfType {
  Integer32: number;
  OctetString: Uint8Array;
  ObjectIdentifier: Oid;
  IpAddress: Uint8Array;
  Counter32: number;
  Gauge32: number;
  TimeTicks: number;
  Opaque: Uint8Array;
  Counter64: bigint;
}
export type Value = ValueOfType[SmiType];
export type TypedValue = { [T in SmiType]: { readonly type: T; readonly value: ValueOfType[T] } }[SmiType];

export type Range = readonly [least: number, most: number];
export type Enumeration = Readonly<Record<string, number>>;

export interface Syntax<T extends SmiType = SmiType> {
  readonly type: T;
  /** The name of the textual convention, if it is one. */
  readonly convention?: string;
  readonly range?: Range;
  /** Of a string, in octets. */
  readonly size?: Range;
  readonly labels?: Enumeration;
}

export type Access = 'not-accessible' | 'read-only' | 'read-write' | 'read-create';

export const MAX_INTEGER32 = 0x7fffffff;

export const TruthValue = { true: 1, false: 2 } as const;

export const RowStatus = {
  active: 1,
  notInService: 2,
  notReady: 3,
  createAndGo: 4,
  createAndWait: 5,
  destroy: 6,
} as const;

export const ErrorStatus = {
  noError: 0,
  tooBig: 1,
  noSuchName: 2,
  badValue: 3,
  readOnly: 4,
  genErr: 5,
  noAccess: 6,
  wrongType: 7,
  wrongLength: 8,
  wrongEncoding: 9,
  wrongValue: 10,
  noCreation: 11,
  inconsistentValue: 12,
  resourceUnavailable: 13,
  commitFailed: 14,
  undoFailed: 15,
  authorizationError: 16,
  notWritable: 17,
  inconsistentName: 18,
} as const;
export type ErrorName = keyof typeof ErrorStatus;

/** The label that an enumeration gives to a number. */
export function labelOf<E extends Enumeration>(enumeration: E, value: number): (keyof E & string) | undefined {
  return Object.keys(enumeration).find((label) => enumeration[label] === value);
}

export function within(value: number, [least, most]: Range): boolean {
  return value >= least && value <= most;
}
