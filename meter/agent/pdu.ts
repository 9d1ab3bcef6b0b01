// Protocol data units (RFC 3416 section 3).
import { type BerReader, MalformedError } from '../../mib/ber-reader';
import { BerWriter } from '../../mib/ber-writer';
import type { MibObject } from '../../mib/define';
import type { Oid } from '../../mib/oid';
import { type ErrorName, ErrorStatus, MAX_INTEGER32, NoValueTag, TypeTag, type Value } from '../../mib/smi';

/** Of the message that carries a PDU. */
export const enum Version {
  V1 = 0,
  V2c = 1,
  V3 = 3,
}

export const enum PduType {
  Get = 0xa0,
  GetNext = 0xa1,
  Response = 0xa2,
  Set = 0xa3,
  GetBulk = 0xa5,
  Inform = 0xa6,
  Trap = 0xa7,
  Report = 0xa8,
}

/** SNMPv1's Trap-PDU, which has a shape of its own. */
export const V1_TRAP = 0xa4;

export interface Binding {
  readonly oid: Oid;
  readonly tag: number;
  /** The value with its tag and length, still encoded: only a Set looks into it. */
  readonly encoded: Uint8Array;
}

export interface Request {
  readonly type: PduType;
  readonly id: number;
  readonly nonRepeaters: number;
  readonly maxRepetitions: number;
  readonly bindings: readonly Binding[];
  /** The bindings as they came, which the answer to a Set and any error repeat. */
  readonly encodedBindings: Uint8Array;
}

export interface Response {
  readonly status: ErrorName;
  /** Of the binding at fault, from 1. */
  readonly position: number;
  readonly encodedBindings: Uint8Array;
}

export const TOO_BIG: Response = { status: 'tooBig', position: 0, encodedBindings: new Uint8Array(0) };

/** The most octets that a PDU adds to its bindings: two headers and three numbers. */
export const PDU_OVERHEAD = 4 + 6 + 3 + 4 + 4;

const VALUE_TAGS: ReadonlySet<number> = new Set([...Object.values(TypeTag), ...Object.values(NoValueTag)]);

function decodeBinding(list: BerReader): Binding {
  const binding = list.enter();
  const oid = binding.oid();
  const { tag, position } = binding;
  if (!VALUE_TAGS.has(tag)) throw new MalformedError('a value is of no SNMP type');
  binding.contents(tag);
  binding.expectEnd();
  return { oid, tag, encoded: binding.octets.subarray(position, binding.position) };
}

/** @throws MalformedError */
export function decodePdu(outer: BerReader): Request {
  const type: PduType = outer.tag;
  if (type < PduType.Get || type > PduType.Report || outer.tag === V1_TRAP) throw new MalformedError('no PDU follows');
  const pdu = outer.enter(type);
  outer.expectEnd();
  const integer = () => pdu.integerWithin(-MAX_INTEGER32 - 1, MAX_INTEGER32);
  const [id, nonRepeaters, maxRepetitions] = [integer(), integer(), integer()];
  const list = pdu.enter();
  pdu.expectEnd();
  const encodedBindings = list.octets.subarray(list.position, pdu.position);
  const bindings: Binding[] = [];
  while (!list.done) bindings.push(decodeBinding(list));
  return { type, id, nonRepeaters, maxRepetitions, bindings, encodedBindings };
}

/** Whether a command responder answers it. */
export function isCommand({ type }: Request): boolean {
  return type === PduType.Get || type === PduType.GetNext || type === PduType.GetBulk || type === PduType.Set;
}

export function encodePdu(writer: BerWriter, type: PduType, id: number, response: Response): void {
  const pdu = writer.open(type);
  writer.integer(id);
  writer.integer(ErrorStatus[response.status]);
  writer.integer(response.position);
  const list = writer.open();
  writer.raw(response.encodedBindings);
  writer.close(list);
  writer.close(pdu);
}

/** Times and 32-bit counters wrap here. */
export function encodeBinding(writer: BerWriter, { oid, syntax }: Said['object'], index: Oid, value: Value): void {
  const wraps = syntax.type === 'TimeTicks' || syntax.type === 'Counter32';
  const start = writer.open();
  writer.oid(oid, index);
  writer.value(TypeTag[syntax.type], wraps ? (value as number) >>> 0 : value);
  writer.close(start);
}

/** An instance and its value. */
export interface Said {
  readonly object: Pick<MibObject, 'oid' | 'syntax'>;
  readonly index: Oid;
  readonly value: Value;
}

/** The body of a report or a notification, which has the shape of a response. */
export function announcement(bindings: readonly Said[]): Response {
  const writer = new BerWriter();
  for (const { object, index, value } of bindings) encodeBinding(writer, object, index, value);
  return { status: 'noError', position: 0, encodedBindings: writer.written };
}
