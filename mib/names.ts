import type { MibObject } from './define';
import { hostMib } from './host-mib';
import { meterMib } from './meter-mib';
import { meterkitMib } from './meterkit-mib';
import { formatOid, type Oid, startsWith } from './oid';

const objects: MibObject[] = [...Object.values(meterMib), ...Object.values(hostMib), ...Object.values(meterkitMib)];

/** The object that an OID names, or names an instance of. */
export function objectOf(oid: Oid): MibObject | undefined {
  return objects.find((object) => startsWith(oid, object.oid));
}

/** An OID for people, such as `flowRuleMask.2.7`. One outside the known objects stays in numbers. */
export function nameOid(oid: Oid): string {
  const object = objectOf(oid);
  return object ? [object.name, ...oid.slice(object.oid.length)].join('.') : formatOid(oid);
}
