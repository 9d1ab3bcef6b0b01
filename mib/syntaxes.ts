// The base types, and the textual conventions that the Meter MIB defines or imports.
import { Action, AdjacentType, FlowAttribute, PeerType, RuleAttribute } from './enumerations';
import { type Enumeration, MAX_INTEGER32, RowStatus, type SmiType, type Syntax, TruthValue } from './smi';

export const integer32: Syntax<'Integer32'> = { type: 'Integer32' };
export const octetString: Syntax<'OctetString'> = { type: 'OctetString' };
export const objectIdentifier: Syntax<'ObjectIdentifier'> = { type: 'ObjectIdentifier' };
export const counter32: Syntax<'Counter32'> = { type: 'Counter32' };
export const counter64: Syntax<'Counter64'> = { type: 'Counter64' };
export const timeTicks: Syntax<'TimeTicks'> = { type: 'TimeTicks' };

export const integer = (least: number, most: number): Syntax<'Integer32'> => ({ ...integer32, range: [least, most] });
export const octets = (least: number, most: number): Syntax<'OctetString'> => ({ ...octetString, size: [least, most] });
export const enumerated = (labels: Enumeration): Syntax<'Integer32'> => ({ ...integer32, labels });

export const rowIndex = integer(1, MAX_INTEGER32);

function convention<T extends SmiType>(name: string, syntax: Syntax<T>): Syntax<T> {
  return { ...syntax, convention: name };
}

// RFC 2579
export const displayString = convention('DisplayString', octets(0, 255));
export const rowStatus = convention('RowStatus', enumerated(RowStatus));
export const testAndIncr = convention('TestAndIncr', integer(0, MAX_INTEGER32));
export const timeStamp = convention('TimeStamp', timeTicks);
export const truthValue = convention('TruthValue', enumerated(TruthValue));

// RFC 4502
export const timeFilter = convention('TimeFilter', timeTicks);

// RFC 2720
export const ownerString = convention('UTF8OwnerString', octets(0, 127));
export const peerType = convention('PeerType', enumerated(PeerType));
export const peerAddress = convention('PeerAddress', octets(3, 20));
export const adjacentType = convention('AdjacentType', enumerated(AdjacentType));
export const adjacentAddress = convention('AdjacentAddress', octets(3, 20));
export const transportType = convention('TransportType', integer(1, 255));
export const transportAddress = convention('TransportAddress', octets(2, 2));
export const ruleAddress = convention('RuleAddress', octets(2, 20));
export const flowAttributeNumber = convention('FlowAttributeNumber', enumerated(FlowAttribute));
export const ruleAttributeNumber = convention('RuleAttributeNumber', enumerated(RuleAttribute));
export const actionNumber = convention('ActionNumber', enumerated(Action));
