import { returningCases } from './returning';
import { switchingCases } from './switching';

export const standbyCases = [...switchingCases, ...returningCases];
