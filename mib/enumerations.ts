// The enumerations of RFC 2720, under the MIB's own labels.
import type { ExtensionName } from './extensions';

export const PeerType = { ipv4: 1, ipv6: 2, nsap: 3, ipx: 11, appletalk: 12, decnet: 13 } as const;

export const AdjacentType = {
  ip: 1,
  nsap: 3,
  ethernet: 7,
  tokenring: 9,
  ipx: 11,
  appletalk: 12,
  decnet: 13,
  fddi: 15,
} as const;

/** What a flow record holds. Numbers 2 and 3 are the other way round from their columns in the flow table. */
export const FlowAttribute = {
  flowIndex: 1,
  flowStatus: 2,
  flowTimeMark: 3,
  sourceInterface: 4,
  sourceAdjacentType: 5,
  sourceAdjacentAddress: 6,
  sourceAdjacentMask: 7,
  sourcePeerType: 8,
  sourcePeerAddress: 9,
  sourcePeerMask: 10,
  sourceTransType: 11,
  sourceTransAddress: 12,
  sourceTransMask: 13,
  destInterface: 14,
  destAdjacentType: 15,
  destAdjacentAddress: 16,
  destAdjacentMask: 17,
  destPeerType: 18,
  destPeerAddress: 19,
  destPeerMask: 20,
  destTransType: 21,
  destTransAddress: 22,
  destTransMask: 23,
  pduScale: 24,
  octetScale: 25,
  ruleSet: 26,
  toOctets: 27,
  toPDUs: 28,
  fromOctets: 29,
  fromPDUs: 30,
  firstTime: 31,
  lastActiveTime: 32,
  sourceSubscriberID: 33,
  destSubscriberID: 34,
  sessionID: 35,
  sourceClass: 36,
  destClass: 37,
  flowClass: 38,
  sourceKind: 39,
  destKind: 40,
  flowKind: 41,
} as const;
export type BasicAttributeName = keyof typeof FlowAttribute;
/** With those that RFC 2724 adds. */
export type FlowAttributeName = BasicAttributeName | ExtensionName;

/** What a rule can test. */
export const RuleAttribute = {
  null: 0,
  sourceInterface: FlowAttribute.sourceInterface,
  sourceAdjacentType: FlowAttribute.sourceAdjacentType,
  sourceAdjacentAddress: FlowAttribute.sourceAdjacentAddress,
  sourcePeerType: FlowAttribute.sourcePeerType,
  sourcePeerAddress: FlowAttribute.sourcePeerAddress,
  sourceTransType: FlowAttribute.sourceTransType,
  sourceTransAddress: FlowAttribute.sourceTransAddress,
  destInterface: FlowAttribute.destInterface,
  destAdjacentType: FlowAttribute.destAdjacentType,
  destAdjacentAddress: FlowAttribute.destAdjacentAddress,
  destPeerType: FlowAttribute.destPeerType,
  destPeerAddress: FlowAttribute.destPeerAddress,
  destTransType: FlowAttribute.destTransType,
  destTransAddress: FlowAttribute.destTransAddress,
  sourceSubscriberID: FlowAttribute.sourceSubscriberID,
  destSubscriberID: FlowAttribute.destSubscriberID,
  sessionID: FlowAttribute.sessionID,
  sourceClass: FlowAttribute.sourceClass,
  destClass: FlowAttribute.destClass,
  flowClass: FlowAttribute.flowClass,
  sourceKind: FlowAttribute.sourceKind,
  destKind: FlowAttribute.destKind,
  flowKind: FlowAttribute.flowKind,
  matchingStoD: 50,
  v1: 51,
  v2: 52,
  v3: 53,
  v4: 54,
  v5: 55,
} as const;
export type RuleAttributeName = keyof typeof RuleAttribute;

/** The opcodes of the Pattern Matching Engine (RFC 2722 section 4.4). */
export const Action = {
  ignore: 1,
  noMatch: 2,
  count: 3,
  countPkt: 4,
  return: 5,
  gosub: 6,
  gosubAct: 7,
  assign: 8,
  assignAct: 9,
  goto: 10,
  gotoAct: 11,
  pushRuleTo: 12,
  pushRuleToAct: 13,
  pushPktTo: 14,
  pushPktToAct: 15,
  popTo: 16,
  popToAct: 17,
} as const;
export type ActionName = keyof typeof Action;

export const FlowStatus = { inactive: 1, current: 2 } as const;

export const CounterWrap = { wrap: 1, scale: 2 } as const;
