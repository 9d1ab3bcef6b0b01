import { severalManagerCases } from './managers';
import { severalReaderCases } from './readers';

export const managerCases = [...severalManagerCases, ...severalReaderCases];
