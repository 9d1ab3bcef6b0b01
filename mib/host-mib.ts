// What a meter serves beside the Meter MIB: the system, snmp and set groups (RFC 3418), and its interfaces (RFC 2863).
import { columns, scalars, table } from './define';
import type { Oid } from './oid';
import * as syntax from './syntaxes';

const mib2: Oid = [1, 3, 6, 1, 2, 1];
const system: Oid = [...mib2, 1];
const interfaces: Oid = [...mib2, 2];
const snmp: Oid = [...mib2, 11];
const snmpSet: Oid = [1, 3, 6, 1, 6, 3, 1, 1, 6];

export const hostTables = {
  sysOR: table('sysORTable', [...system, 9], ['sysORIndex']),
  interface: table('ifTable', [...interfaces, 2], ['ifIndex']),
};

export const InterfaceStatus = { up: 1, down: 2, testing: 3 } as const;
export const InterfaceType = { other: 1, ethernetCsmacd: 6 } as const;
export const Switch = { enabled: 1, disabled: 2 } as const;

export const hostMib = {
  ...scalars(system, {
    sysDescr: [1, syntax.displayString, 'read-only'],
    sysObjectID: [2, syntax.objectIdentifier, 'read-only'],
    sysUpTime: [3, syntax.timeTicks, 'read-only'],
    sysContact: [4, syntax.displayString, 'read-write'],
    sysName: [5, syntax.displayString, 'read-write'],
    sysLocation: [6, syntax.displayString, 'read-write'],
    sysServices: [7, syntax.integer(0, 127), 'read-only'],
    sysORLastChange: [8, syntax.timeStamp, 'read-only'],
  }),
  ...columns(hostTables.sysOR, {
    sysORID: [2, syntax.objectIdentifier, 'read-only'],
    sysORDescr: [3, syntax.displayString, 'read-only'],
    sysORUpTime: [4, syntax.timeStamp, 'read-only'],
  }),
  ...scalars(interfaces, {
    ifNumber: [1, syntax.integer32, 'read-only'],
  }),
  ...columns(hostTables.interface, {
    ifIndex: [1, syntax.rowIndex, 'read-only'],
    ifDescr: [2, syntax.displayString, 'read-only'],
    ifType: [3, syntax.integer32, 'read-only'],
    ifAdminStatus: [7, syntax.enumerated(InterfaceStatus), 'read-write'],
    ifOperStatus: [8, syntax.integer32, 'read-only'],
    ifLastChange: [9, syntax.timeTicks, 'read-only'],
    ifInOctets: [10, syntax.counter32, 'read-only'],
    ifInDiscards: [13, syntax.counter32, 'read-only'],
    ifInErrors: [14, syntax.counter32, 'read-only'],
    ifInUnknownProtos: [15, syntax.counter32, 'read-only'],
  }),
  ...scalars(snmp, {
    snmpInPkts: [1, syntax.counter32, 'read-only'],
    snmpInBadVersions: [3, syntax.counter32, 'read-only'],
    snmpInBadCommunityNames: [4, syntax.counter32, 'read-only'],
    snmpInBadCommunityUses: [5, syntax.counter32, 'read-only'],
    snmpInASNParseErrs: [6, syntax.counter32, 'read-only'],
    snmpEnableAuthenTraps: [30, syntax.enumerated(Switch), 'read-write'],
    snmpSilentDrops: [31, syntax.counter32, 'read-only'],
    snmpProxyDrops: [32, syntax.counter32, 'read-only'],
  }),
  ...scalars(snmpSet, {
    snmpSetSerialNo: [1, syntax.testAndIncr, 'read-write'],
  }),
};
