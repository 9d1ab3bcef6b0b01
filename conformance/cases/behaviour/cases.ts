import { distributionCases } from './distributions';
import { keyCases } from './keys';
import { ownModuleCases } from './own-module';
import { timeCases } from './times';

export const behaviourCases = [...distributionCases, ...timeCases, ...keyCases, ...ownModuleCases];
