// Every object of RFC 2720. The agent, the manager and the generated cases all work from this table.
import { columns, scalars, table } from './define';
import { CounterWrap, FlowStatus } from './enumerations';
import type { Oid } from './oid';
import { TruthValue } from './smi';
import * as syntax from './syntaxes';

export const flowMIB: Oid = [1, 3, 6, 1, 2, 1, 40];
export const flowControl: Oid = [...flowMIB, 1];
export const flowData: Oid = [...flowMIB, 2];
export const flowRules: Oid = [...flowMIB, 3];

export const meterTables = {
  ruleSetInfo: table('flowRuleSetInfoTable', [...flowControl, 1], ['flowRuleInfoIndex']),
  interface: table('flowInterfaceTable', [...flowControl, 2], ['ifIndex']),
  readerInfo: table('flowReaderInfoTable', [...flowControl, 3], ['flowReaderIndex']),
  managerInfo: table('flowManagerInfoTable', [...flowControl, 4], ['flowManagerIndex']),
  data: table('flowDataTable', [...flowData, 1], ['flowDataRuleSet', 'flowDataTimeMark', 'flowDataIndex']),
  columnActivity: table(
    'flowColumnActivityTable',
    [...flowData, 2],
    ['flowColumnActivityAttribute', 'flowColumnActivityTime', 'flowColumnActivityIndex'],
  ),
  dataPackage: table(
    'flowDataPackageTable',
    [...flowData, 3],
    ['flowPackageSelector', 'flowPackageRuleSet', 'flowPackageTime', 'flowPackageIndex'],
  ),
  rule: table('flowRuleTable', [...flowRules, 1], ['flowRuleSet', 'flowRuleIndex']),
};

const deprecated = { deprecated: true } as const;

export const meterMib = {
  ...columns(meterTables.ruleSetInfo, {
    flowRuleInfoIndex: [1, syntax.rowIndex, 'not-accessible'],
    flowRuleInfoSize: [2, syntax.integer32, 'read-create'],
    flowRuleInfoOwner: [3, syntax.ownerString, 'read-create'],
    flowRuleInfoTimeStamp: [4, syntax.timeStamp, 'read-only'],
    flowRuleInfoStatus: [5, syntax.rowStatus, 'read-create'],
    flowRuleInfoName: [6, syntax.octets(0, 127), 'read-create'],
    flowRuleInfoRulesReady: [7, syntax.truthValue, 'read-create', deprecated],
    flowRuleInfoFlowRecords: [8, syntax.integer32, 'read-only'],
  }),
  ...columns(meterTables.interface, {
    flowInterfaceSampleRate: [1, syntax.integer32, 'read-write', { defaultValue: 1 }],
    flowInterfaceLostPackets: [2, syntax.counter32, 'read-only'],
  }),
  ...columns(meterTables.readerInfo, {
    flowReaderIndex: [1, syntax.rowIndex, 'not-accessible'],
    flowReaderTimeout: [2, syntax.integer32, 'read-create'],
    flowReaderOwner: [3, syntax.ownerString, 'read-create'],
    flowReaderLastTime: [4, syntax.timeStamp, 'read-create'],
    flowReaderPreviousTime: [5, syntax.timeStamp, 'read-only'],
    flowReaderStatus: [6, syntax.rowStatus, 'read-create'],
    flowReaderRuleSet: [7, syntax.rowIndex, 'read-create'],
  }),
  ...columns(meterTables.managerInfo, {
    flowManagerIndex: [1, syntax.rowIndex, 'not-accessible'],
    flowManagerCurrentRuleSet: [2, syntax.integer32, 'read-create'],
    flowManagerStandbyRuleSet: [3, syntax.integer32, 'read-create', { defaultValue: 0 }],
    flowManagerHighWaterMark: [4, syntax.integer(0, 100), 'read-create'],
    flowManagerCounterWrap: [5, syntax.enumerated(CounterWrap), 'read-create', { ...deprecated, defaultValue: 1 }],
    flowManagerOwner: [6, syntax.ownerString, 'read-create'],
    flowManagerTimeStamp: [7, syntax.timeStamp, 'read-only'],
    flowManagerStatus: [8, syntax.rowStatus, 'read-create'],
    flowManagerRunningStandby: [9, syntax.truthValue, 'read-create', { defaultValue: TruthValue.false }],
  }),
  ...scalars(flowControl, {
    flowFloodMark: [5, syntax.integer(0, 100), 'read-write', { defaultValue: 95 }],
    flowInactivityTimeout: [6, syntax.integer32, 'read-write', { defaultValue: 600 }],
    flowActiveFlows: [7, syntax.integer32, 'read-only'],
    flowMaxFlows: [8, syntax.integer32, 'read-only'],
    flowFloodMode: [9, syntax.truthValue, 'read-write'],
  }),
  ...columns(meterTables.data, {
    flowDataIndex: [1, syntax.rowIndex, 'not-accessible'],
    flowDataTimeMark: [2, syntax.timeFilter, 'not-accessible'],
    flowDataStatus: [3, syntax.enumerated(FlowStatus), 'read-only', deprecated],
    flowDataSourceInterface: [4, syntax.integer32, 'read-only'],
    flowDataSourceAdjacentType: [5, syntax.adjacentType, 'read-only'],
    flowDataSourceAdjacentAddress: [6, syntax.adjacentAddress, 'read-only'],
    flowDataSourceAdjacentMask: [7, syntax.adjacentAddress, 'read-only'],
    flowDataSourcePeerType: [8, syntax.peerType, 'read-only'],
    flowDataSourcePeerAddress: [9, syntax.peerAddress, 'read-only'],
    flowDataSourcePeerMask: [10, syntax.peerAddress, 'read-only'],
    flowDataSourceTransType: [11, syntax.transportType, 'read-only'],
    flowDataSourceTransAddress: [12, syntax.transportAddress, 'read-only'],
    flowDataSourceTransMask: [13, syntax.transportAddress, 'read-only'],
    flowDataDestInterface: [14, syntax.integer32, 'read-only'],
    flowDataDestAdjacentType: [15, syntax.adjacentType, 'read-only'],
    flowDataDestAdjacentAddress: [16, syntax.adjacentAddress, 'read-only'],
    flowDataDestAdjacentMask: [17, syntax.adjacentAddress, 'read-only'],
    flowDataDestPeerType: [18, syntax.peerType, 'read-only'],
    flowDataDestPeerAddress: [19, syntax.peerAddress, 'read-only'],
    flowDataDestPeerMask: [20, syntax.peerAddress, 'read-only'],
    flowDataDestTransType: [21, syntax.transportType, 'read-only'],
    flowDataDestTransAddress: [22, syntax.transportAddress, 'read-only'],
    flowDataDestTransMask: [23, syntax.transportAddress, 'read-only'],
    flowDataPDUScale: [24, syntax.integer(0, 255), 'read-only'],
    flowDataOctetScale: [25, syntax.integer(0, 255), 'read-only'],
    flowDataRuleSet: [26, syntax.integer(1, 255), 'not-accessible'],
    flowDataToOctets: [27, syntax.counter64, 'read-only'],
    flowDataToPDUs: [28, syntax.counter64, 'read-only'],
    flowDataFromOctets: [29, syntax.counter64, 'read-only'],
    flowDataFromPDUs: [30, syntax.counter64, 'read-only'],
    flowDataFirstTime: [31, syntax.timeStamp, 'read-only'],
    flowDataLastActiveTime: [32, syntax.timeStamp, 'read-only'],
    flowDataSourceSubscriberID: [33, syntax.octets(4, 20), 'read-only'],
    flowDataDestSubscriberID: [34, syntax.octets(4, 20), 'read-only'],
    flowDataSessionID: [35, syntax.octets(4, 10), 'read-only'],
    flowDataSourceClass: [36, syntax.integer(1, 255), 'read-only'],
    flowDataDestClass: [37, syntax.integer(1, 255), 'read-only'],
    flowDataClass: [38, syntax.integer(1, 255), 'read-only'],
    flowDataSourceKind: [39, syntax.integer(1, 255), 'read-only'],
    flowDataDestKind: [40, syntax.integer(1, 255), 'read-only'],
    flowDataKind: [41, syntax.integer(1, 255), 'read-only'],
  }),
  ...columns(meterTables.columnActivity, {
    flowColumnActivityAttribute: [1, syntax.flowAttributeNumber, 'read-only', deprecated],
    flowColumnActivityTime: [2, syntax.timeFilter, 'read-only', deprecated],
    flowColumnActivityIndex: [3, syntax.rowIndex, 'read-only', deprecated],
    flowColumnActivityData: [4, syntax.octets(3, 1000), 'read-only', deprecated],
  }),
  ...columns(meterTables.dataPackage, {
    flowPackageSelector: [1, syntax.octetString, 'not-accessible'],
    flowPackageRuleSet: [2, syntax.integer(1, 255), 'not-accessible'],
    flowPackageTime: [3, syntax.timeFilter, 'not-accessible'],
    flowPackageIndex: [4, syntax.rowIndex, 'not-accessible'],
    flowPackageData: [5, syntax.octetString, 'read-only'],
  }),
  ...columns(meterTables.rule, {
    flowRuleSet: [1, syntax.rowIndex, 'not-accessible'],
    flowRuleIndex: [2, syntax.rowIndex, 'not-accessible'],
    flowRuleSelector: [3, syntax.ruleAttributeNumber, 'read-write'],
    flowRuleMask: [4, syntax.ruleAddress, 'read-write'],
    flowRuleMatchedValue: [5, syntax.ruleAddress, 'read-write'],
    flowRuleAction: [6, syntax.actionNumber, 'read-write'],
    flowRuleParameter: [7, syntax.integer(1, 65535), 'read-write'],
  }),
};
