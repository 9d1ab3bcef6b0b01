import { accessCases } from './access';
import { usmRefusalCases } from './usm-refusals';
import { usmServiceCases } from './usm-service';
import { viewCases } from './views';

export const securityCases = [...usmServiceCases, ...usmRefusalCases, ...accessCases, ...viewCases];
