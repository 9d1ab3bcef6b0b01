// The notifications that the reference meter sends (RFC 2722 section 6.3 asks for them; RFC 2720 defines none).
import type { Oid } from './oid';

/** Ours, under the experimental arc, and not registered. */
export const meterkitMIB: Oid = [1, 3, 6, 1, 3, 2720];

const snmpMIBObjects: Oid = [1, 3, 6, 1, 6, 3, 1, 1];

/** The second binding of every notification, which says what it is (RFC 3416 section 4.2.6). */
export const snmpTrapOID: Oid = [...snmpMIBObjects, 4, 1];

export const notifications = {
  coldStart: [...snmpMIBObjects, 5, 1],
  authenticationFailure: [...snmpMIBObjects, 5, 5],
  meterkitStandby: [...meterkitMIB, 0, 1],
  meterkitFlood: [...meterkitMIB, 0, 2],
  meterkitReaderTimedOut: [...meterkitMIB, 0, 3],
  meterkitShutdown: [...meterkitMIB, 0, 4],
  meterkitAlert: [...meterkitMIB, 0, 5],
} satisfies Record<string, Oid>;
export type NotificationName = keyof typeof notifications;
