// What may go wrong around a case that is not the case's to judge: a wire that loses packets, a meter that is gone.
import type { SnmpClient } from '../../manager/snmp/client';
import { meterMib as mib } from '../../mib/meter-mib';
import { formatEndpoint } from '../../text/endpoint';
import { UserError } from '../../text/user-error';
import type { Setting } from '../fixture/context';
import { CannotTell } from '../outcomes';
import { answersWithin } from './reach';

const LAST_CALL_MS = 2000;

function lostPackets(client: SnmpClient, index: number): Promise<number | undefined> {
  return client.find(mib.flowInterfaceLostPackets, index).catch(() => undefined);
}

/**
 * Call it before a case.
 * @returns What to ask after a mismatch: why it proves nothing, if the meter did not get all the packets.
 */
export async function watchForLoss(setting: Setting): Promise<() => Promise<Error | undefined>> {
  const { running, client, profile, marks } = setting;
  const { wire } = running;
  if (!wire || marks.scope !== 'traffic') return () => Promise.resolve(undefined);
  // Such a case may itself make the meter lose packets, for want of room or time.
  const before = marks.disturbs ? undefined : await lostPackets(client, profile.interface);
  return async () => {
    const unsent = await wire.confirmSent().catch((error: Error) => error);
    if (unsent) return unsent;
    if (before === undefined) return undefined;
    const lost = (((await lostPackets(client, profile.interface)) ?? before) - before) >>> 0;
    const advice = 'lower "burst" or set "packetsPerSecond" in the target file';
    return lost > 0 ? new CannotTell(`the meter says that it lost packets during the case: ${advice}`) : undefined;
  };
}

/** The kit cannot restart a meter that it did not start, so the run ends, where each case would else wait in vain. */
export async function requireStillThere({ target, running, marks }: Setting, interrupted: AbortSignal): Promise<void> {
  if ((await answersWithin(running.snmp, LAST_CALL_MS, interrupted)) || interrupted.aborted) return;
  throw new UserError(
    `${target.name} at ${formatEndpoint(running.snmp.endpoint)} stopped answering during ${marks.id}. ` +
      'Once it is back, the next run clears what this one has left in it',
  );
}
