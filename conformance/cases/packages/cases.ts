import { contentCases } from './contents';
import { findingCases } from './finding';

export const packageCases = [...contentCases, ...findingCases];
