// Running one case to its verdict.
import { ReaderGoneError } from '../../manager/readers';
import { TableFullError } from '../../manager/rows';
import { isRefusal, NoAnswerError, ProtocolError } from '../../manager/snmp/errors';
import { MalformedError } from '../../mib/ber-reader';
import type { Case } from '../case';
import { CannotTell, HeldUp, Mismatch, NotApplicable, Skip } from '../outcomes';
import { featureNames, lackOfMeterMib, type Profile } from '../probe/profile';
import type { Files } from '../report/evidence';
import type { CaseResult } from '../report/report';
import { isTrouble } from '../report/verdicts';
import type { RunningMeter, Target } from '../targets/target';
import { hideSecrets, secretsOfMeter } from './secrets';
import type { Attempt, Station } from './station';

const BROKEN = { must: 'fail', should: 'warn', info: 'info' } as const;

/** Where datagrams go astray, a failure counts once it has come this often with no Set seen to be repeated. */
const CLEAN_FAILURES = 2;
const MOST_ATTEMPTS = 8;

/** Cases make a few dozen flows without asking for room. In a smaller table one could start a flood for the next. */
const LEAST_TABLE = 100;

type Outcome = Pick<CaseResult, 'verdict' | 'message' | 'details' | 'notApplicable'>;

/** Why the case cannot run against this meter, if it cannot. */
function obstacle({ scope, disturbs, needs }: Case, target: Target, running: RunningMeter, profile: Profile) {
  if (scope !== 'agent' && !profile.meterMib) return new Skip(lackOfMeterMib(profile));
  if (scope === 'traffic' && !running.send) return new Skip('the target has no way to receive traffic');
  if (scope === 'traffic' && profile.maxFlows > 0 && profile.maxFlows < LEAST_TABLE) {
    return new Skip(`the cases with traffic need a table of ${LEAST_TABLE} flows`);
  }
  if (disturbs === 'meter' && !target.disposable) return new Skip('it might crash a meter that the kit did not start');
  if (disturbs && !target.mayDisturb) return new Skip('it would disturb a meter in service');
  if (scope === 'traffic' && profile.trafficProblem) return new CannotTell(profile.trafficProblem);
  const lacking = needs.find((feature) => !profile.features.includes(feature));
  return lacking && new NotApplicable(`the meter has no ${featureNames[lacking]}`);
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

function outcomeOf({ level }: Case, error: Error): Outcome {
  const { message } = error;
  if (error instanceof Mismatch) return { verdict: BROKEN[level], message, details: [...error.details] };
  if (error instanceof NotApplicable) return { verdict: 'skip', message, notApplicable: true };
  // No RFC says how much a meter must hold, or how large a message it must make.
  const outOfRoom = error instanceof TableFullError || isRefusal(error, 'resourceUnavailable', 'tooBig');
  if (error instanceof Skip || outOfRoom) return { verdict: 'skip', message };
  const meterAtFault = [ProtocolError, MalformedError, ReaderGoneError].some((kind) => error instanceof kind);
  if (meterAtFault || isRefusal(error)) return { verdict: BROKEN[level], message: sentence(message) };
  if (error instanceof CannotTell || error instanceof NoAnswerError) return { verdict: 'error', message };
  return { verdict: 'error', message: `the case itself is at fault: ${message}`, details: error.stack?.split('\n') };
}

export function judge(testCase: Case, { error, warnings }: Pick<Attempt, 'error' | 'warnings'>): Outcome {
  if (error) return outcomeOf(testCase, error);
  if (warnings.length > 0) return { verdict: 'warn', message: [...new Set(warnings)].join('\n') };
  return { verdict: testCase.level === 'info' ? 'info' : 'pass' };
}

/**
 * A Set that the network doubles, or that is sent again, is carried out twice, and the second answer may be the one
 * that arrives. A right meter then looks wrong by chance, but a wrong meter looks wrong every time.
 */
async function attemptFairly(testCase: Case, station: Station, profile: Profile): Promise<Attempt> {
  for (let attempts = 1, cleanFailures = 0; ; attempts++) {
    const attempt = await station.attempt(testCase, profile);
    if (attempt.error instanceof HeldUp && attempts < MOST_ATTEMPTS) continue;
    const looksWrong = attempt.error && outcomeOf(testCase, attempt.error).verdict === BROKEN[testCase.level];
    if (!looksWrong || !station.unreliable) return attempt;
    if (!attempt.repeatedSet) cleanFailures++;
    if (cleanFailures === CLEAN_FAILURES || attempts === MOST_ATTEMPTS) return attempt;
  }
}

function withoutSecrets(outcome: Outcome, secrets: readonly string[]): Outcome {
  const { message, details } = outcome;
  return {
    ...outcome,
    ...(message && { message: hideSecrets(message, secrets) }),
    ...(details && { details: details.map((line) => hideSecrets(line, secrets)) }),
  };
}

/** The files come with a failure, a warning or an error. */
export async function runCase(
  testCase: Case,
  station: Station,
  profile: Profile,
): Promise<{ result: CaseResult; files?: Files }> {
  const { id, title, level, requirements } = testCase;
  const heading = { id, title, level, requirements: [...requirements] };
  const running = await station.meter();
  const blocked = obstacle(testCase, station.target, running, profile);
  if (blocked) return { result: { ...heading, ...outcomeOf(testCase, blocked), notes: [], milliseconds: 0 } };

  const began = performance.now();
  const attempt = await attemptFairly(testCase, station, profile);
  const { error, cleanUpError, recorder } = attempt;
  const secrets = secretsOfMeter(running);
  const notes = [...new Set(attempt.notes)];
  if (cleanUpError) notes.push(`The kit could not clean up: ${cleanUpError.message}.`);
  const result = {
    ...heading,
    ...withoutSecrets(judge(testCase, attempt), secrets),
    notes: notes.map((note) => hideSecrets(note, secrets)),
    milliseconds: Math.round(performance.now() - began),
  };
  if (!isTrouble(result)) return { result };
  return { result, files: { ...(error instanceof Mismatch && error.files), ...recorder.files() } };
}
