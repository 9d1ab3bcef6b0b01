// Meters that answer every request, and never rightly. Each gives its port on loopback.
import { createHash } from 'node:crypto';
import type { MibObject } from '../../mib/define';
import { objectOf } from '../../mib/names';
import { bindingAgent, mockAgent } from './agent.fixture';

export const HOSTILE_TEXT = '<script>alert(1)</script>]]>&"\x1b[2J\x1b]0;title\x07\u009b31m\u202e\r\nPASS forged';

/** What must never reach a terminal. */
export const CONTROLS = /[^\P{Cc}\n]|\u202e|^PASS forged/mu;

function usualValue({ syntax: { type } }: MibObject, text: string) {
  if (type === 'OctetString') return { type, value: Buffer.from(text) };
  if (type === 'ObjectIdentifier') return { type, value: [1, 3, 6] };
  return { type, value: type === 'Counter64' ? 1n : 1 };
}

/** Has every instance that is asked for, and so many rows in each column. */
function meterWith(rows: number, valueFor: (object: MibObject) => object) {
  return bindingAgent((name, isNext) => {
    const object = objectOf(name);
    if (!object) return { oid: name, type: isNext ? 'endOfMibView' : 'noSuchObject' };
    if (!isNext) return { oid: name, ...valueFor(object) };
    const oid = name.length > object.oid.length ? name.with(-1, name[name.length - 1] + 1) : [...name, 1];
    return oid[oid.length - 1] > rows ? { oid: name, type: 'endOfMibView' } : { oid, ...valueFor(object) };
  });
}

export const wrongMeters = {
  rubbish: () => mockAgent((datagram) => [createHash('sha512').update(datagram).digest()]),
  'wrong types': () => meterWith(2, () => ({ type: 'IpAddress', value: Uint8Array.of(192, 0, 2, 1) })),
  'endless tables': () => meterWith(Infinity, (object) => usualValue(object, 'row')),
  'endless tables of long strings': () =>
    meterWith(Infinity, (object) => usualValue(object, object.table ? 'x'.repeat(60_000) : '')),
  'hostile strings': () => meterWith(2, (object) => usualValue(object, HOSTILE_TEXT)),
};
