// Set (RFC 3416 section 4.2.5).
import { BerReader, MalformedError } from '../../mib/ber-reader';
import type { MibObject } from '../../mib/define';
import { compareOids, formatOid, type Oid } from '../../mib/oid';
import { type ErrorName, labelOf, MAX_INTEGER32, type Range, TypeTag, type Value, within } from '../../mib/smi';
import { copyState } from '../control/state';
import type { Meter } from '../meter';
import type { Objects } from './objects';
import type { Binding } from './pdu';
import type { Scope } from './scope';
import { type Change, Refusal, RowWrite, type Writer } from './writer';

const INTEGER32: Range = [-MAX_INTEGER32 - 1, MAX_INTEGER32];
const UNSIGNED32: Range = [0, 0xffffffff];

function fitsSyntax({ syntax: { labels, range } }: MibObject, value: number): boolean {
  if (labels) return labelOf(labels, value) !== undefined;
  return !range || within(value, range);
}

/** Steps 3 to 6. Every object that can be set here is a string or a 32-bit number. */
function decodeValue({ tag, encoded }: Binding, object: MibObject, writer: Writer): Value | ErrorName {
  const { type, size } = object.syntax;
  if (tag !== TypeTag[type]) return 'wrongType';
  const reader = new BerReader(encoded);
  if (type === 'OctetString') {
    const octets = reader.contents();
    // Copied, or a short string would keep its whole datagram alive.
    return !size || within(octets.length, size) ? Uint8Array.from(octets) : 'wrongLength';
  }
  try {
    const value = reader.integer(tag);
    if (!within(value, type === 'Integer32' ? INTEGER32 : UNSIGNED32)) return 'wrongValue';
    return (writer.takes?.(object, value) ?? fitsSyntax(object, value)) ? value : 'wrongValue';
  } catch (error) {
    if (error instanceof MalformedError) return 'wrongEncoding';
    throw error;
  }
}

interface Assignment {
  readonly object: MibObject;
  readonly index: Oid;
  readonly value: Value;
  readonly writer: Writer;
}

/** Steps 1 to 7: all that can be judged of a binding alone. */
function validate(binding: Binding, objects: Objects, scope: Scope): Assignment | ErrorName {
  if (scope.access === 'read-only') return 'noAccess';
  const { place, index } = objects.locate(binding.oid);
  const { object, writer } = index ? objects.views[place] : {};
  if (!index || !object || !writer) return 'notWritable';
  if (!writer.permits(scope, index)) return 'noAccess';
  const value = decodeValue(binding, object, writer);
  if (typeof value === 'string') return value;
  return writer.couldExist(index) ? { object, index, value, writer } : 'noCreation';
}

/** The writes to each table's rows, with the tables in the order of their OIDs. */
function byRow(assignments: readonly Assignment[]): Map<Writer, Map<string, RowWrite>> {
  const inOrder = assignments.toSorted((a, b) => compareOids(a.object.oid, b.object.oid));
  const tables = new Map(inOrder.map(({ writer }) => [writer, new Map<string, RowWrite>()]));
  assignments.forEach(({ writer, index, object, value }, i) => {
    const rows = tables.get(writer)!;
    const name = formatOid(index);
    if (!rows.has(name)) rows.set(name, new RowWrite(index));
    rows.get(name)!.add(object, value, i + 1);
  });
  return tables;
}

/** Assigns all the bindings as if at once, or throws a Refusal and changes nothing. */
export function set(bindings: readonly Binding[], scope: Scope, objects: Objects, meter: Meter): void {
  const assignments = bindings.map((binding, i) => {
    const outcome = validate(binding, objects, scope);
    if (typeof outcome === 'string') throw new Refusal(outcome, i + 1);
    return outcome;
  });

  const before = meter.control.state;
  const change: Change = { before, draft: copyState(before), now: meter.uptime(), scope, checks: [], effects: [] };
  for (const [writer, rows] of byRow(assignments)) {
    for (const write of rows.values()) writer.stage(write, change);
  }
  for (const check of change.checks) check();

  meter.adopt(change.draft);
  for (const effect of change.effects) effect();
}
