// Names that any agent has, or that none has, and requests whose whole response a case wants to see.
import { type Binding, instance } from '../../../manager/snmp/binding';
import type { SnmpClient } from '../../../manager/snmp/client';
import type { Request, Response } from '../../../manager/snmp/pdu';
import { hostMib } from '../../../mib/host-mib';
import { nameOid } from '../../../mib/names';
import { MAX_SUBIDENTIFIER, type Oid } from '../../../mib/oid';
import { expectEqual } from '../../fixture/expect';

export const sysDescr = instance(hostMib.sysDescr);
export const sysObjectID = instance(hostMib.sysObjectID);
export const sysUpTime = instance(hostMib.sysUpTime);

export const noSuchObject: Oid = [1, 3, 6, 1, 2, 1, 1, 999, 0];
export const noSuchInstance = instance(hostMib.sysUpTime, 1);
export const pastTheEnd: Oid = [2, 39, MAX_SUBIDENTIFIER];

/** The bindings of a response that must report no error. */
export async function answerTo(snmp: SnmpClient, request: Request): Promise<readonly Binding[]> {
  const response = await snmp.channel.exchange(request);
  expectStatus(response, 'noError', 0);
  return response.bindings;
}

export function expectStatus(response: Response, status: Response['status'], errorIndex: number): void {
  expectEqual('The error-status', response.status, status);
  expectEqual(`The error-index that goes with ${status}`, response.errorIndex, errorIndex);
}

export function expectNames(bindings: readonly Binding[], names: readonly Oid[]): void {
  const found = bindings.map(({ oid }) => nameOid(oid));
  expectEqual('The list of names in the response', found, names.map(nameOid));
}

export function expectTypes(bindings: readonly Binding[], types: readonly Binding['type'][]): void {
  const found = bindings.map(({ type }) => type);
  expectEqual('The list of types in the response', found, [...types]);
}
