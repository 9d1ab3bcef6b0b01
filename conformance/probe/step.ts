import type { Job } from '../runner/station';
import type { Feature, Profile, Stated } from './profile';

/** One thing that the probe learns. It runs like a case, and writes its finding into the fixture's profile. */
export interface Step {
  readonly learns: string;
  /** If a target's file states all of these, the step is left out. */
  readonly finds?: readonly (Exclude<keyof Stated, 'features'> | Feature)[];
  readonly scope: Job['scope'];
  readonly run: (...args: Parameters<Job['run']>) => Promise<void>;
}

export function record(profile: Profile, feature: Feature, present: boolean): void {
  if (present) profile.features.push(feature);
}
