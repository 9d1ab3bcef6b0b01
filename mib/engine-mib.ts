// What an SNMPv3 engine serves: its identity (RFC 3411), and the counters that its reports carry (RFC 3412 to 3414).
import { scalars } from './define';
import type { Oid } from './oid';
import { MAX_INTEGER32 } from './smi';
import * as syntax from './syntaxes';

const snmpModules: Oid = [1, 3, 6, 1, 6, 3];

export const engineIdentity = scalars([...snmpModules, 10, 2, 1], {
  snmpEngineID: [1, syntax.octets(5, 32), 'read-only'],
  snmpEngineBoots: [2, syntax.integer(1, MAX_INTEGER32), 'read-only'],
  snmpEngineTime: [3, syntax.integer(0, MAX_INTEGER32), 'read-only'],
  snmpEngineMaxMessageSize: [4, syntax.integer(484, MAX_INTEGER32), 'read-only'],
});

export const engineCounters = {
  ...scalars([...snmpModules, 11, 2, 1], {
    snmpUnknownSecurityModels: [1, syntax.counter32, 'read-only'],
    snmpInvalidMsgs: [2, syntax.counter32, 'read-only'],
    snmpUnknownPDUHandlers: [3, syntax.counter32, 'read-only'],
  }),
  ...scalars([...snmpModules, 12, 1], {
    snmpUnavailableContexts: [4, syntax.counter32, 'read-only'],
    snmpUnknownContexts: [5, syntax.counter32, 'read-only'],
  }),
  ...scalars([...snmpModules, 15, 1, 1], {
    usmStatsUnsupportedSecLevels: [1, syntax.counter32, 'read-only'],
    usmStatsNotInTimeWindows: [2, syntax.counter32, 'read-only'],
    usmStatsUnknownUserNames: [3, syntax.counter32, 'read-only'],
    usmStatsUnknownEngineIDs: [4, syntax.counter32, 'read-only'],
    usmStatsWrongDigests: [5, syntax.counter32, 'read-only'],
    usmStatsDecryptionErrors: [6, syntax.counter32, 'read-only'],
  }),
};
export type EngineCounter = keyof typeof engineCounters;
