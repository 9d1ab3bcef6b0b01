// Before the cases, the probe learns how the meter uses the freedoms that the RFCs give it.
import { CredentialsError, isRefusal, NoAnswerError } from '../../manager/snmp/errors';
import { UserError } from '../../text/user-error';
import type { Station } from '../runner/station';
import { applyStated, assumedProfile, type Profile } from './profile';
import type { Step } from './step';
import { behaviourSteps, ownModuleStep } from './steps-behaviour';
import { agentStep, controlSteps, writingStep } from './steps-control';
import { barrierStep, trafficSteps } from './steps-traffic';

/** A step that goes wrong leaves the assumption standing, for the cases to show what is wrong. */
async function take(step: Step, station: Station, profile: Profile): Promise<Error | undefined> {
  const { stated = {} } = station.target;
  if (step.finds?.every((fact) => fact in stated || fact in (stated.features ?? {}))) return undefined;
  const job = { id: `probe/${step.learns}`, scope: step.scope, run: step.run };
  const { error } = await station.attempt(job, profile);
  if (error) profile.doubts.push(`${step.learns}: ${error.message}`);
  applyStated(profile, stated);
  return error;
}

export async function probe(station: Station): Promise<Profile> {
  const { name } = station.target;
  const profile = assumedProfile();
  const shutOut = await take(agentStep, station, profile);
  if (shutOut instanceof NoAnswerError || shutOut instanceof CredentialsError) {
    throw new UserError(`${name}: ${shutOut.message}`);
  }
  if (!profile.meterMib) return profile;

  const refusal = await take(writingStep, station, profile);
  if (isRefusal(refusal, 'noAccess', 'authorizationError')) {
    throw new UserError(`${name} lets the kit read but not write (${refusal.status}): give credentials that may write`);
  }
  for (const step of [...controlSteps, ownModuleStep]) await take(step, station, profile);
  if (!(await station.meter()).send) return profile;

  const problem = await take(barrierStep, station, profile);
  if (problem) return { ...profile, trafficProblem: `the probe saw no packet counted: ${problem.message}` };
  for (const step of [...trafficSteps, ...behaviourSteps]) {
    await take(step, station, profile);
    if (profile.trafficProblem) break;
  }
  return profile;
}
