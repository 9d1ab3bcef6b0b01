// Every statement of the RFCs that bears on a meter. Each has a case, or the reason why it cannot have one.
import { exportLedger } from '../export/ledger';
import type { Requirement } from './requirement';
import { rfc2579 } from './rfc2579';
import { rfc2720Attributes } from './rfc2720-attributes';
import { rfc2720Control } from './rfc2720-control';
import { rfc2720Objects } from './rfc2720-objects';
import { rfc2720Reading } from './rfc2720-reading';
import { rfc2722Control } from './rfc2722-control';
import { rfc2722Matching } from './rfc2722-matching';
import { rfc2724 } from './rfc2724';
import { rfc3412 } from './rfc3412';
import { rfc3414 } from './rfc3414';
import { rfc3416 } from './rfc3416';
import { rfc3417 } from './rfc3417';
import { rfc3584 } from './rfc3584';
import { rfc4502 } from './rfc4502';

export const ledger: readonly Requirement[] = [
  rfc2720Control,
  rfc2720Reading,
  rfc2720Attributes,
  rfc2720Objects,
  rfc2722Matching,
  rfc2722Control,
  rfc2724,
  rfc2579,
  rfc3412,
  rfc3414,
  rfc3416,
  rfc3417,
  rfc3584,
  rfc4502,
].flat();

const byId = new Map([...ledger, ...exportLedger].map((requirement) => [requirement.id, requirement]));

export function findRequirement(id: string): Requirement | undefined {
  return byId.get(id);
}
