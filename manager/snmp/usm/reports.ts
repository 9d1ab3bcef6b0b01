// What an agent means by a Report-PDU: the counter in it names the cause (RFC 3412 section 7.1, RFC 3414 section 3.2).
import { type EngineCounter, engineCounters } from '../../../mib/engine-mib';
import { startsWith } from '../../../mib/oid';
import type { UserCredentials } from '../credentials';
import type { Response } from '../pdu';

export function counterOf({ bindings: [first] }: Response): EngineCounter | undefined {
  const names = Object.keys(engineCounters) as EngineCounter[];
  return first && names.find((name) => startsWith(first.oid, engineCounters[name].oid));
}

/** Follows the agent's address in a sentence. */
export function explainReport(counter: EngineCounter | undefined, { user, auth, privKey }: UserCredentials): string {
  switch (counter) {
    case 'usmStatsUnknownUserNames':
      return `has no user "${user}": check the name, and its letter case`;
    case 'usmStatsWrongDigests':
      return `refuses the authentication key of "${user}": check the pass phrase, and that the user has ${auth}`;
    case 'usmStatsDecryptionErrors':
      return `cannot decrypt what "${user}" sends: check the privacy key, and that the user has AES-128`;
    case 'usmStatsUnsupportedSecLevels':
      return privKey === undefined
        ? `does not take "${user}" without privacy: give the privacy key too`
        : `does not take "${user}" with privacy: leave out the privacy key`;
    case 'usmStatsNotInTimeWindows':
      return 'refuses even its own time as stale: its boot count may be at its end, which takes a new engine id';
    case 'usmStatsUnknownEngineIDs':
      return 'refuses the engine id that it gave itself';
    default:
      return `sends ${counter ? `the report ${counter}` : 'an unknown report'} in place of a response`;
  }
}
