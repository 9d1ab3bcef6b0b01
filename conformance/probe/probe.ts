// Before the cases, the probe learns how the meter uses the freedoms that the RFCs give it.
import { NoAnswerError } from '../../manager/snmp/errors';
import { UserError } from '../../text/user-error';
import type { Station } from '../runner/station';
import { assumedProfile, type Profile } from './profile';
import { agentStep, controlSteps } from './steps-control';
import type { Step } from './step';
import { barrierStep, trafficSteps } from './steps-traffic';

/** A step that goes wrong leaves the assumption standing, for the cases to show what is wrong. */
async function take(step: Step, station: Station, profile: Profile): Promise<Error | undefined> {
  const job = { id: `probe/${step.learns}`, scope: step.scope, run: step.run };
  const { error } = await station.attempt(job, profile);
  if (error) profile.doubts.push(`${step.learns}: ${error.message}`);
  return error;
}

export async function probe(station: Station): Promise<Profile> {
  const profile = assumedProfile();
  const silence = await take(agentStep, station, profile);
  if (silence instanceof NoAnswerError) throw new UserError(`${station.target.name}: ${silence.message}`);
  if (!profile.meterMib) return profile;

  for (const step of controlSteps) await take(step, station, profile);
  if (!(await station.meter()).send) return profile;

  const problem = await take(barrierStep, station, profile);
  if (problem) return { ...profile, trafficProblem: `the probe saw no packet counted: ${problem.message}` };
  for (const step of trafficSteps) await take(step, station, profile);
  return profile;
}
