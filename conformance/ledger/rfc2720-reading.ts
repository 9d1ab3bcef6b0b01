// RFC 2720 on the three ways to read flows, and on what a meter must have.
import { must, open, section, should } from './requirement';

const flowTable = section('RFC 2720', '4', {
  'flowMIBCompliance.mandatory-groups': must('A meter serves the control, flow table, package and rule table groups.'),
  'flowDataTable.lists-all': must('The flow table lists every flow once, by rule set, time mark and index.'),
  'flowDataTable.by-rule-set': must('A flow is found under the rule set that made it, and under no other.'),
  'flowDataTable.time-filtered': must('Under a time mark, every column shows just the flows that changed since then.'),
});

const packages = section('RFC 2720', '4', {
  'flowPackageData.ber-sequence': must("A package is a BER sequence of values, each with its column's type."),
  'flowPackageData.selector-order': must('The values are those that the selector lists, in its order.'),
  'flowPackageData.index': must('The index is the selector with its length, then rule set, time and flow.'),
  'flowPackageData.same-as-table': must("A package holds the flow's present values, as the flow table does."),
  'flowPackageData.unsaved': should('An attribute that no rule saved is zero or empty in a package.'),
  'flowDataPackageTable.valid-selector': must('A selector lists one or more flow attributes, and nothing else.'),
  'flowDataPackageTable.by-rule-set': must('A package exists only for a flow of the rule set in its index.'),
  'flowDataPackageTable.at-or-after': must('A package exists only for a flow last active at or after its time.'),
  'flowDataPackageTable.get-next': must('GetNext and GetBulk give the packages of the following such flows.'),
  'flowDataPackageTable.walk': open('What a walk from above finds, as the selectors are without number.'),
});

const columnActivity = section('RFC 2720', '4', {
  'flowColumnActivityData.pairs': must('The data is a pair of row number and value for each active flow.'),
  'flowColumnActivityData.numbers': must('Row numbers take two octets, counters and times four, high octet first.'),
  'flowColumnActivityData.small-numbers': should('Types and other small numbers take one octet.'),
  'flowColumnActivityData.strings': must('A string has a length octet, and loses its trailing zeros.'),
  'flowColumnActivityData.end': must('Row number 0 follows the last pair of a column.'),
  'flowColumnActivityData.pieces': must('A long column comes in pieces of at most 1,000 octets, and loses no pair.'),
  'flowColumnActivityData.start': should("A piece starts at the flow in its instance's index."),
  'flowColumnActivityData.walk': open('What a walk from above finds, and whether row 0 ends every piece.'),
  'flowColumnActivityTime.at-or-after': must('A column lists just the flows last active at or after its time.'),
  'flowColumnActivityTime.copy': should("The time column holds the flow's LastActiveTime."),
  'flowColumnActivityAttribute.selects': must('The first part of the index is the attribute that is listed.'),
  'flowColumnActivityIndex.flow': must('The last part of the index is that of an active flow.'),
});

const security = section('RFC 2720', '5', {
  'security.access-control': should('Only those who are meant to can read a meter or write to it.'),
  'security.snmpv3': should("A meter offers SNMPv3's user-based security and views."),
});

export const rfc2720Reading = [...flowTable, ...packages, ...columnActivity, ...security];
