// What each OBJECT-TYPE of RFC 2720 says in its SYNTAX and MAX-ACCESS, taken from the MIB's table.
import { isWritable, type MibObject } from '../../mib/define';
import { isMandatory } from '../../mib/groups';
import { meterMib } from '../../mib/meter-mib';
import { must, section } from './requirement';

function accessOf(object: MibObject): string {
  if (object.access === 'not-accessible') return 'is part of an index, and cannot be read';
  return isWritable(object) ? 'can be written, with values of its type and range only' : 'cannot be written';
}

export const rfc2720Objects = Object.values<MibObject>(meterMib).flatMap((object) => {
  const { name, syntax, access } = object;
  const presence = isMandatory(object) ? 'is served' : 'is, if served,';
  return section('RFC 2720', '4', {
    ...(access !== 'not-accessible' && {
      [`${name}.syntax`]: must(`${name} ${presence} as ${syntax.convention ?? syntax.type}, within its range.`),
    }),
    [`${name}.access`]: must(`${name} ${accessOf(object)}.`),
  });
});
