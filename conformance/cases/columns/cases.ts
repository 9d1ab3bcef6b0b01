import { formatCases } from './formats';
import { rowCases } from './rows';

export const columnCases = [...formatCases, ...rowCases];
