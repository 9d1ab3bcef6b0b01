// METERKIT-MIB, as `meterkit mib METERKIT-MIB` prints it.
import type { MibObject, MibTable } from './define';
import { meterMib } from './meter-mib';
import { ALERT_LOG_ROWS, meterkitMib, meterkitObjects, meterkitTables } from './meterkit-mib';
import type { MibModule } from './module-printer';
import { meterkitMIB, type NotificationName, notifications } from './notifications';

const descriptions = {
  meterkitMIB:
    'Packet traces, alerts and notifications for an RTFM meter, after RFC 2724 and RFC 2722 section 6.3. This module belongs to meterkit. Its place under the experimental arc is not registered.',
  meterkitMaxTraceRows: "The rows that one flow's trace keeps.",
  meterkitMeasureMemory: 'The octets that distributions, TCP streams and traces are reckoned to take now.',
  meterkitUnmeasuredPackets: 'The packets that were counted, but for whose measures there was no memory left.',
  meterkitCrossings: 'The times that any flow has crossed any mark. It is the index of the latest crossing.',
  meterkitTraceTable: 'The latest packets of each flow whose rules push PacketTrace. The rows go with their flow.',
  meterkitTraceRuleSet: "The flow's rule set.",
  meterkitTraceFlow: "The flow's index in the flow table.",
  meterkitTraceRow:
    "The packet's place among the flow's traced packets. A reader that finds numbers left out has missed those packets.",
  meterkitTraceTime: "The capture's time stamp, in microseconds since 1970.",
  meterkitTraceDirection: "Forward is from the flow's source to its destination.",
  meterkitTraceSequence: 'The sequence number of a TCP segment or an ICMP echo; else 0.',
  meterkitTraceFlags: "A TCP segment's flags; else 0.",
  meterkitTraceOctets: "What the packet added to the flow's octets.",
  meterkitAlertTable: 'High-water marks. Each holds for every flow of one rule set, both directions together.',
  meterkitAlertIndex: "The alert's number.",
  meterkitAlertRuleSet: 'The rule set whose flows are watched. It need not exist yet.',
  meterkitAlertQuantity:
    "What is watched. Rates are for one second. Age is in seconds, from a flow's first packet to its latest.",
  meterkitAlertMark: 'A flow crosses the mark with the packet that takes it above this value.',
  meterkitAlertScale: 'The power of ten by which the mark is multiplied.',
  meterkitAlertInterval:
    'The seconds over which a rate is taken. A flow can cross again after one whole interval at or below the mark.',
  meterkitAlertOwner: 'Who set the alert.',
  meterkitAlertStatus: 'A row needs a rule set, a quantity and a mark. No other column can be set while it is active.',
  meterkitCrossingTable: `The latest ${ALERT_LOG_ROWS} crossings, for a reader that gets no notifications.`,
  meterkitCrossingIndex: "The crossing's number since the meter started.",
  meterkitCrossingTime: 'When it happened.',
  meterkitCrossingAlert: 'The alert whose mark was crossed.',
  meterkitCrossingRuleSet: "The flow's rule set.",
  meterkitCrossingFlow: "The flow's index in the flow table.",
  meterkitCrossingFirstTime: "The flow's FirstTime, which tells it from other flows that have had its index.",
  meterkitCrossingQuantity: 'What the alert watches.',
  meterkitCrossingValue: "The flow's value just after the crossing, rounded up.",
  meterkitStandby: 'A task has passed its high-water mark, and runs its standby rule set.',
  meterkitFlood: 'The flow table has passed the flood mark.',
  meterkitReaderTimedOut: 'A reader has stopped collecting, and its row is removed.',
  meterkitShutdown: 'The meter was told to stop. Its flows go with it.',
  meterkitAlert: "A flow has crossed an alert's mark.",
  meterkitTraceGroup: 'Traces, and the memory for all measures.',
  meterkitAlertGroup: 'Alerts and their crossings.',
};

const objects: MibObject[] = Object.values(meterkitMib);
const columnsOf = (table: MibTable) =>
  objects.filter((object) => object.table === table && object.access !== 'not-accessible');
const notification = (name: NotificationName, ...carried: MibObject[]) => ({
  name,
  oid: notifications[name],
  objects: carried,
});

const { meterkitMaxTraceRows, meterkitMeasureMemory, meterkitUnmeasuredPackets, meterkitCrossings } = meterkitMib;
const { trace, alert, crossing } = meterkitTables;
const conformance = [...meterkitMIB, 2];

export const meterkitModule: MibModule = {
  name: 'METERKIT-MIB',
  identity: 'meterkitMIB',
  oid: meterkitMIB,
  path: `iso org(3) dod(6) internet(1) experimental(3) ${meterkitMIB.at(-1)}`,
  updated: '202612210000Z',
  nodes: {
    meterkitNotifications: [...meterkitMIB, 0],
    meterkitObjects,
    meterkitMIBConformance: conformance,
    meterkitMIBCompliances: [...conformance, 1],
    meterkitMIBGroups: [...conformance, 2],
  },
  objects,
  groups: [
    {
      name: 'meterkitTraceGroup',
      number: 1,
      objects: [meterkitMaxTraceRows, meterkitMeasureMemory, meterkitUnmeasuredPackets, ...columnsOf(trace)],
      mandatory: true,
    },
    {
      name: 'meterkitAlertGroup',
      number: 2,
      objects: [meterkitCrossings, ...columnsOf(alert), ...columnsOf(crossing)],
      mandatory: true,
    },
  ],
  notifications: [
    notification('meterkitStandby', meterMib.flowManagerStandbyRuleSet, meterMib.flowActiveFlows),
    notification('meterkitFlood', meterMib.flowActiveFlows),
    notification('meterkitReaderTimedOut', meterMib.flowReaderOwner),
    notification('meterkitShutdown'),
    notification('meterkitAlert', ...columnsOf(crossing)),
  ],
  imports: {
    'SNMPv2-TC': ['RowStatus', 'TimeStamp'],
    'FLOW-METER-MIB': ['flowActiveFlows', 'flowManagerStandbyRuleSet', 'flowReaderOwner'],
  },
  displayHints: {},
  descriptions,
};
