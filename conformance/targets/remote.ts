// The `remote` kind of target: a meter that is running already, and may be in service.
import { meterEndpoint } from '../../manager/meter-address';
import type { SnmpOptions } from '../../manager/snmp/channel';
import { SnmpClient } from '../../manager/snmp/client';
import { isRefusal, ProtocolError } from '../../manager/snmp/errors';
import { formatEndpoint } from '../../text/endpoint';
import { UserError } from '../../text/user-error';
import { launchHere } from '../../traffic-gen/replay/launch';
import { accessOf } from './access';
import { clearLeftovers, noteSettings } from './leftovers';
import { answersWithin } from './reach';
import type { TargetSettings } from './settings';
import type { Target } from './target';
import { assemble } from './undo';
import { wireFeed } from './wire-feed';

export interface RemoteSettings extends TargetSettings {
  readonly address: string;
  readonly replayInterface?: string;
  readonly mayDisturb?: boolean;
}

const USUAL_ANSWER_SECONDS = 5;
const PARTING_PATIENCE_MS = 1000;

/** An agent that refuses this, or answers it wrongly, is for the probe and the cases to judge. */
async function tidy(snmp: SnmpOptions, work: (client: SnmpClient) => Promise<void>): Promise<void> {
  const client = await SnmpClient.connect(snmp);
  try {
    await work(client);
  } catch (error) {
    if (!isRefusal(error) && !(error instanceof ProtocolError)) throw error;
  } finally {
    client.close();
  }
}

/** @param folder Where the target's file is. */
export function remoteTarget(settings: RemoteSettings, folder = '.'): Target {
  const { name, replayInterface, mayDisturb = false, startSeconds = USUAL_ANSWER_SECONDS } = settings;
  const reach = accessOf(settings.snmp, folder)(meterEndpoint(settings.address));
  const { snmp } = reach;

  const start = (interrupted: AbortSignal) =>
    assemble(async (undo) => {
      if (!(await answersWithin(snmp, startSeconds * 1000, interrupted))) {
        interrupted.throwIfAborted();
        throw new UserError(
          `no answer from ${name} at ${formatEndpoint(snmp.endpoint)} in ${startSeconds} s: ` +
            'check the address, the SNMP version and credentials, and that the meter is running',
        );
      }
      await tidy(snmp, clearLeftovers);
      if (mayDisturb) await tidy(snmp, noteSettings);
      // If the meter has fallen silent, the run has said so, and the next one clears up.
      undo(() => tidy({ ...snmp, patienceMs: PARTING_PATIENCE_MS }, clearLeftovers).catch(() => {}));
      const feed =
        replayInterface === undefined
          ? {}
          : await wireFeed(settings, { interface: replayInterface, launch: launchHere }, undo);
      return { ...reach, ...feed, died: new AbortController().signal };
    });

  return { name, kind: 'remote', disposable: false, mayDisturb, stated: settings.profile, start };
}
