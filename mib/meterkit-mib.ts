// Our own objects, for what RFC 2724 describes and no MIB defines: packet traces and alerts.
import { columns, scalars, table } from './define';
import { meterkitMIB } from './notifications';
import type { Syntax } from './smi';
import * as syntax from './syntaxes';

/** The rows that a flow's trace keeps (RFC 2724 section 2.3). */
export const MAX_TRACE_ROWS = 2000;
export const MAX_ALERTS = 64;
/** The crossings that the log keeps. */
export const ALERT_LOG_ROWS = 10_000;

export const TraceDirection = { forward: 1, backward: 2 } as const;

/** Both directions together. Rates are for a second, and age is in seconds. */
export const AlertQuantity = { octets: 1, packets: 2, bitRate: 3, packetRate: 4, age: 5 } as const;

export const meterkitObjects = [...meterkitMIB, 1];

const gauge32: Syntax<'Gauge32'> = { type: 'Gauge32' };
const serial: Syntax<'Gauge32'> = { ...gauge32, range: [1, 0xffffffff] };
const ruleSet = syntax.integer(1, 255);
const quantity = syntax.enumerated(AlertQuantity);

export const meterkitTables = {
  trace: table(
    'meterkitTraceTable',
    [...meterkitObjects, 5],
    ['meterkitTraceRuleSet', 'meterkitTraceFlow', 'meterkitTraceRow'],
  ),
  alert: table('meterkitAlertTable', [...meterkitObjects, 6], ['meterkitAlertIndex']),
  crossing: table('meterkitCrossingTable', [...meterkitObjects, 7], ['meterkitCrossingIndex']),
};

export const meterkitMib = {
  ...scalars(meterkitObjects, {
    meterkitMaxTraceRows: [1, syntax.rowIndex, 'read-only'],
    meterkitMeasureMemory: [2, gauge32, 'read-only'],
    meterkitUnmeasuredPackets: [3, syntax.counter32, 'read-only'],
    meterkitCrossings: [4, syntax.counter32, 'read-only'],
  }),
  ...columns(meterkitTables.trace, {
    meterkitTraceRuleSet: [1, ruleSet, 'not-accessible'],
    meterkitTraceFlow: [2, syntax.rowIndex, 'not-accessible'],
    meterkitTraceRow: [3, serial, 'not-accessible'],
    meterkitTraceTime: [4, syntax.counter64, 'read-only'],
    meterkitTraceDirection: [5, syntax.enumerated(TraceDirection), 'read-only'],
    meterkitTraceSequence: [6, gauge32, 'read-only'],
    meterkitTraceFlags: [7, syntax.integer(0, 255), 'read-only'],
    meterkitTraceOctets: [8, gauge32, 'read-only'],
  }),
  ...columns(meterkitTables.alert, {
    meterkitAlertIndex: [1, syntax.integer(1, MAX_ALERTS), 'not-accessible'],
    meterkitAlertRuleSet: [2, ruleSet, 'read-create'],
    meterkitAlertQuantity: [3, quantity, 'read-create'],
    meterkitAlertMark: [4, gauge32, 'read-create'],
    meterkitAlertScale: [5, syntax.integer(0, 6), 'read-create', { defaultValue: 0 }],
    meterkitAlertInterval: [6, syntax.integer(1, 3600), 'read-create', { defaultValue: 10 }],
    meterkitAlertOwner: [7, syntax.octets(0, 127), 'read-create'],
    meterkitAlertStatus: [8, syntax.rowStatus, 'read-create'],
  }),
  ...columns(meterkitTables.crossing, {
    meterkitCrossingIndex: [1, serial, 'not-accessible'],
    meterkitCrossingTime: [2, syntax.timeStamp, 'read-only'],
    meterkitCrossingAlert: [3, syntax.integer(1, MAX_ALERTS), 'read-only'],
    meterkitCrossingRuleSet: [4, ruleSet, 'read-only'],
    meterkitCrossingFlow: [5, syntax.rowIndex, 'read-only'],
    meterkitCrossingFirstTime: [6, syntax.timeStamp, 'read-only'],
    meterkitCrossingQuantity: [7, quantity, 'read-only'],
    meterkitCrossingValue: [8, syntax.counter64, 'read-only'],
  }),
};
