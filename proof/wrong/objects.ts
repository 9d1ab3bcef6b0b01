// The type, access and range of objects. Most of these spoil every object at once, to try each generated case.
import type { MibObject } from '../../mib/define';
import { isWritable } from '../../mib/define';
import { meterMib } from '../../mib/meter-mib';
import { eachView, responder, retrieve, set } from '../files';
import { fault } from './fault';

const casesOn = (aspect: string, isWanted: (object: MibObject) => boolean) =>
  Object.values<MibObject>(meterMib)
    .filter(isWanted)
    .map(({ name }) => `objects/${name}/${aspect}`)
    .join(' ');

export const objectFaults = [
  fault(
    'objects/active-flows-is-a-gauge',
    'Serves ActiveFlows as a Gauge32',
    'objects/flowActiveFlows/syntax',
    eachView(`views.map((view) => view.object.name !== 'flowActiveFlows' ? view
      : { ...view, object: { ...view.object, syntax: { type: 'Gauge32' } } })`),
  ),
  fault(
    'objects/lost-packets-missing',
    'Has no flowInterfaceLostPackets',
    'objects/flowInterfaceLostPackets/syntax',
    eachView(`views.filter(({ object }) => object.name !== 'flowInterfaceLostPackets')`),
  ),
  fault(
    'objects/ranges-unchecked',
    'Checks no range and no size',
    'objects/flowFloodMark/range objects/*/range',
    set.replace('writer.takes?.(object, value) ?? fitsSyntax(object, value)', 'true'),
    set.replace(`: 'wrongLength'`, ': Uint8Array.from(octets)'),
  ),
  fault(
    'objects/wrong-type-is-bad-value',
    "Says SNMPv1's badValue for wrongType",
    casesOn('access', isWritable),
    set.replace(`return 'wrongType'`, `return 'badValue'`),
  ),
  fault(
    'objects/writes-are-swallowed',
    'Accepts a Set of a read-only object, and does nothing',
    casesOn('access', ({ access }) => access === 'read-only'),
    responder.wrap(
      'Responder.respond',
      `(request, asker) => {
      const response = original(request, asker);
      return response.status === 'notWritable' ? { ...response, status: 'noError', position: 0 } : response;
    }`,
    ),
  ),
  fault(
    'objects/indexes-can-be-read',
    'Answers a Get of an index column',
    casesOn('access', ({ access }) => access === 'not-accessible'),
    retrieve.wrap(
      'Retriever.get',
      `(oid, asker) => {
      const { startsWith } = require('../../mib/oid');
      const objects = Object.values(require('../../mib/meter-mib').meterMib);
      const object = objects.find((one) => one.access === 'not-accessible' && startsWith(oid, one.oid));
      if (!object) return original(oid, asker);
      return this.addValue({ object }, oid.slice(object.oid.length), object.syntax.type === 'OctetString' ? Uint8Array.of(28) : oid.at(-1));
    }`,
    ),
  ),
];
