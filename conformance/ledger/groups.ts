// Which requirements bear on which of the MIB's conformance groups.
import type { MibObject } from '../../mib/define';
import type { ObjectGroup } from '../../mib/groups';
import { meterMib } from '../../mib/meter-mib';
import { type Requirement, subjectOf } from './requirement';

/** RFC 2720 leaves the meaning of these objects to sections of RFC 2722. */
const OBJECT_OF_SECTION: Readonly<Record<string, string>> = {
  '3.1': 'flowDataTable',
  '3.3': 'flowDataTable',
  '4': 'flowDataTable',
  '4.1': 'flowDataTable',
  '4.2': 'flowDataTable',
  '4.3': 'flowDataTable',
  '4.4': 'flowRuleAction',
  '4.5': 'flowInactivityTimeout',
  '4.6': 'flowManagerHighWaterMark',
  '6.1': 'flowRuleSetInfoTable',
  '6.3': 'flowManagerInfoTable',
  '6.4': 'flowRuleSetInfoTable',
};

export function isInGroup(requirement: Requirement, { mandatory, objects }: ObjectGroup): boolean {
  const subject =
    (requirement.source === 'RFC 2722' && OBJECT_OF_SECTION[requirement.section]) || subjectOf(requirement);
  const isAbout = ({ name, syntax }: MibObject) => subject === name || subject === syntax.convention;
  // A table and its index belong to its mandatory group, not to a group that only adds a few columns.
  const tables = mandatory ? objects.flatMap(({ table }) => table ?? []) : [];
  const index = Object.values<MibObject>(meterMib).filter(
    ({ table, access }) => access === 'not-accessible' && table && tables.includes(table),
  );
  return [...objects, ...index].some(isAbout) || tables.some(({ name }) => name === subject);
}
