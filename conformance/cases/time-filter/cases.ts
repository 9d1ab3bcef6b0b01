import { markCases } from './marks';
import { walkCases } from './walks';

export const timeFilterCases = [...markCases, ...walkCases];
