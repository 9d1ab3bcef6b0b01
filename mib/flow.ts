// A flow as a reader sees it: attribute values by name.
import type { MibObject } from './define';
import { type BasicAttributeName, FlowAttribute, type FlowAttributeName } from './enumerations';
import { ExtensionAttribute, extensions } from './extensions';
import { meterMib as mib } from './meter-mib';
import type { Syntax, ValueOfType } from './smi';

/** Each attribute's column in the flow table, which gives its type. */
export const flowColumns = {
  flowIndex: mib.flowDataIndex,
  flowStatus: mib.flowDataStatus,
  flowTimeMark: mib.flowDataTimeMark,
  sourceInterface: mib.flowDataSourceInterface,
  sourceAdjacentType: mib.flowDataSourceAdjacentType,
  sourceAdjacentAddress: mib.flowDataSourceAdjacentAddress,
  sourceAdjacentMask: mib.flowDataSourceAdjacentMask,
  sourcePeerType: mib.flowDataSourcePeerType,
  sourcePeerAddress: mib.flowDataSourcePeerAddress,
  sourcePeerMask: mib.flowDataSourcePeerMask,
  sourceTransType: mib.flowDataSourceTransType,
  sourceTransAddress: mib.flowDataSourceTransAddress,
  sourceTransMask: mib.flowDataSourceTransMask,
  destInterface: mib.flowDataDestInterface,
  destAdjacentType: mib.flowDataDestAdjacentType,
  destAdjacentAddress: mib.flowDataDestAdjacentAddress,
  destAdjacentMask: mib.flowDataDestAdjacentMask,
  destPeerType: mib.flowDataDestPeerType,
  destPeerAddress: mib.flowDataDestPeerAddress,
  destPeerMask: mib.flowDataDestPeerMask,
  destTransType: mib.flowDataDestTransType,
  destTransAddress: mib.flowDataDestTransAddress,
  destTransMask: mib.flowDataDestTransMask,
  pduScale: mib.flowDataPDUScale,
  octetScale: mib.flowDataOctetScale,
  ruleSet: mib.flowDataRuleSet,
  toOctets: mib.flowDataToOctets,
  toPDUs: mib.flowDataToPDUs,
  fromOctets: mib.flowDataFromOctets,
  fromPDUs: mib.flowDataFromPDUs,
  firstTime: mib.flowDataFirstTime,
  lastActiveTime: mib.flowDataLastActiveTime,
  sourceSubscriberID: mib.flowDataSourceSubscriberID,
  destSubscriberID: mib.flowDataDestSubscriberID,
  sessionID: mib.flowDataSessionID,
  sourceClass: mib.flowDataSourceClass,
  destClass: mib.flowDataDestClass,
  flowClass: mib.flowDataClass,
  sourceKind: mib.flowDataSourceKind,
  destKind: mib.flowDataDestKind,
  flowKind: mib.flowDataKind,
} satisfies Record<BasicAttributeName, MibObject>;

/** RFC 2720's, in the order of their numbers. */
export const flowAttributeNames = Object.keys(FlowAttribute) as BasicAttributeName[];

const definitions = { ...flowColumns, ...extensions };

/** Of RFC 2720's attributes and RFC 2724's. */
export const attributeNumbers = { ...FlowAttribute, ...ExtensionAttribute };
export const allAttributeNames = Object.keys(attributeNumbers) as FlowAttributeName[];

export function attributeSyntax(name: FlowAttributeName) {
  return definitions[name].syntax as Syntax<(typeof definitions)[FlowAttributeName]['syntax']['type']>;
}

export function isBasic(name: FlowAttributeName): name is BasicAttributeName {
  return name in flowColumns;
}

/** Counters are bigints, addresses and masks are octets, and the rest are numbers. */
export type FlowValue = number | bigint | Uint8Array;

/** The attributes that were read of one flow. */
export type Flow = { [Name in FlowAttributeName]?: ValueOfType[(typeof definitions)[Name]['syntax']['type']] };
