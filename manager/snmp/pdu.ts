// Requests, and responses as the agent sent them. net-snmp's own view of a response hides the error-index, regroups a
// GetBulk and turns a negative counter into a large one, so responses are read here from their octets.
import { BerReader, MalformedError } from '../../mib/ber-reader';
import { nameOid } from '../../mib/names';
import type { Oid } from '../../mib/oid';
import { type ErrorName, ErrorStatus, labelOf, MAX_INTEGER32, NoValueTag, TypeTag } from '../../mib/smi';
import { type Assignment, type Binding, describeBinding } from './binding';
import { ProtocolError } from './errors';

export type Request =
  | { readonly type: 'Get' | 'GetNext'; readonly names: readonly Oid[] }
  | { readonly type: 'GetBulk'; readonly names: readonly Oid[]; nonRepeaters: number; maxRepetitions: number }
  | { readonly type: 'Set'; readonly bindings: readonly Assignment[] };

export interface Response {
  readonly requestId: number;
  readonly status: ErrorName;
  readonly errorIndex: number;
  readonly bindings: readonly Binding[];
  /** The size of the whole message. */
  readonly octets: number;
}

// prettier-ignore
export const PduTag = {
  Get: 0xa0, GetNext: 0xa1, Response: 0xa2, Set: 0xa3, GetBulk: 0xa5, Trap: 0xa7, Report: 0xa8,
} as const;

const MAX_UNSIGNED32 = 0xffffffff;
const TYPE_OF_TAG = new Map(
  Object.entries({ ...TypeTag, ...NoValueTag }).map(([type, tag]) => [tag as number, type as Binding['type']]),
);

function readValue(oid: Oid, reader: BerReader): Binding {
  const { tag } = reader;
  const type = TYPE_OF_TAG.get(tag);
  switch (type) {
    case undefined:
      throw new MalformedError(`tag 0x${tag.toString(16)} is no SNMP type`);
    case 'Integer32':
      return { oid, type, value: reader.integerWithin(-MAX_INTEGER32 - 1, MAX_INTEGER32) };
    case 'Counter32':
    case 'Gauge32':
    case 'TimeTicks':
      return { oid, type, value: reader.integerWithin(0, MAX_UNSIGNED32, tag) };
    case 'Counter64':
      return { oid, type, value: reader.counter64() };
    case 'ObjectIdentifier':
      return { oid, type, value: reader.oid() };
    case 'OctetString':
    case 'IpAddress':
    case 'Opaque':
      return { oid, type, value: reader.contents(tag) };
    default:
      reader.contents(tag);
      return { oid, type };
  }
}

function readBinding(reader: BerReader): Binding {
  const oid = reader.oid();
  try {
    const binding = readValue(oid, reader);
    reader.expectEnd();
    return binding;
  } catch (error) {
    throw new MalformedError(`${nameOid(oid)}: ${(error as Error).message}`);
  }
}

/** Reads the next element of a message, which is a Response-PDU or has its form. */
export function decodePdu(message: BerReader, tag: number, octets = message.octets.length): Response {
  const pdu = message.enter(tag);
  const requestId = pdu.integer();
  const code = pdu.integer();
  const status = labelOf(ErrorStatus, code);
  if (status === undefined) throw new MalformedError(`${code} is no error-status`);
  const errorIndex = pdu.integer();
  const bindings: Binding[] = [];
  for (const list = pdu.enter(); !list.done;) bindings.push(readBinding(list.enter()));
  return { requestId, status, errorIndex, bindings, octets };
}

/**
 * Reads an SNMPv1 or SNMPv2c message that holds a Response-PDU.
 * @param octets Its size on the wire, if it came in another wrapper.
 */
export function decodeResponse(datagram: Uint8Array, octets = datagram.length): Response {
  try {
    // A plain view: slices of a Buffer cost several times as much, and compare unequal to plain octets.
    const message = new BerReader(new Uint8Array(datagram.buffer, datagram.byteOffset, datagram.length)).enter();
    message.integer(); // version
    message.contents(); // community
    return decodePdu(message, PduTag.Response, octets);
  } catch (error) {
    throw error instanceof MalformedError ? new ProtocolError(`a response is malformed: ${error.message}`) : error;
  }
}

export function namesOf(request: Request): readonly Oid[] {
  return request.type === 'Set' ? request.bindings.map(({ oid }) => oid) : request.names;
}

const MOST_SHOWN = 4;

/** Such as `Set flowFloodMark.0 = 101`. With an error-index, only the binding that it points to. */
export function describeRequest(request: Request, errorIndex = 0): string {
  const parts = request.type === 'Set' ? request.bindings.map(describeBinding) : request.names.map(nameOid);
  const more = parts.length > MOST_SHOWN ? ` and ${parts.length - MOST_SHOWN} more` : '';
  return `${request.type} ${parts[errorIndex - 1] ?? parts.slice(0, MOST_SHOWN).join(', ') + more}`;
}
