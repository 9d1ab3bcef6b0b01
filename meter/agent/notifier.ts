// Notifications, as SNMPv2-Trap PDUs (RFC 3416 section 4.2.6) under a community or a user.
import { hostMib } from '../../mib/host-mib';
import { meterMib as mib } from '../../mib/meter-mib';
import { type NotificationName, notifications, snmpTrapOID } from '../../mib/notifications';
import { MAX_INTEGER32 } from '../../mib/smi';
import { objectIdentifier } from '../../mib/syntaxes';
import type { Endpoint } from '../../text/endpoint';
import type { ControlEvent, Crossing } from '../control/events';
import { TICKS_PER_SECOND } from '../control/state';
import type { Meter } from '../meter';
import { encodeCommunityMessage } from './community';
import { announcement, PduType, type Response, type Said, Version } from './pdu';
import type { SnmpEngine } from './usm/engine';
import { encodeScopedPdu } from './usm/model';
import { crossingColumns } from './views/alerts';

export type Receiver = { readonly address: Endpoint } & ({ readonly community: string } | { readonly user: string });

export interface NotifierSetup {
  readonly receivers: readonly Receiver[];
  readonly engine?: SnmpEngine;
  readonly maxMessage: number;
  readonly send: (datagram: Uint8Array, to: Endpoint) => void;
}

/** A low mark on a large table must not make the meter a source of floods. The log still has the others. */
export const MAX_ALERTS_PER_SECOND = 1000;

export class Notifier {
  private id = 0;
  private second = 0;
  private alertsInSecond = 0;

  constructor(
    private readonly meter: Meter,
    private readonly setup: NotifierSetup,
  ) {}

  tell(event: ControlEvent): void {
    const activeFlows = { object: mib.flowActiveFlows, index: [0], value: this.meter.flows.size };
    switch (event.kind) {
      case 'standby': {
        const standby = { object: mib.flowManagerStandbyRuleSet, index: [event.task], value: event.standby };
        return this.notify('meterkitStandby', standby, activeFlows);
      }
      case 'flood':
        return this.notify('meterkitFlood', activeFlows);
      case 'readerTimedOut':
        return this.notify('meterkitReaderTimedOut', {
          object: mib.flowReaderOwner,
          index: [event.reader],
          value: event.owner,
        });
    }
  }

  alert(crossing: Crossing): void {
    const second = Math.floor(crossing.time / TICKS_PER_SECOND);
    this.alertsInSecond = second === this.second ? this.alertsInSecond + 1 : 1;
    this.second = second;
    if (this.alertsInSecond > MAX_ALERTS_PER_SECOND) return;
    const index = [crossing.number];
    this.notify(
      'meterkitAlert',
      ...crossingColumns.map(([object, read]) => ({ object, index, value: read(crossing) })),
    );
  }

  notify(name: NotificationName, ...details: Said[]): void {
    const said = announcement([
      { object: hostMib.sysUpTime, index: [0], value: this.meter.uptime() },
      { object: { oid: snmpTrapOID, syntax: objectIdentifier }, index: [0], value: notifications[name] },
      ...details,
    ]);
    for (const receiver of this.setup.receivers) this.setup.send(this.encode(receiver, said), receiver.address);
  }

  private encode(receiver: Receiver, said: Response): Uint8Array {
    const id = (this.id = (this.id % MAX_INTEGER32) + 1);
    if ('community' in receiver) {
      return encodeCommunityMessage(Version.V2c, Buffer.from(receiver.community), PduType.Trap, id, said);
    }
    const engine = this.setup.engine!;
    const user = engine.userNamed(Buffer.from(receiver.user))!;
    const header = { id, maxSize: this.setup.maxMessage, level: user.level };
    return engine.secured(header, user, encodeScopedPdu(engine.identity.id, PduType.Trap, id, said));
  }
}
