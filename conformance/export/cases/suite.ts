// Every case on an exporter.
import type { ExportCase } from '../fixture';
import { countingCases } from './counting';
import { headerCases } from './headers';
import { messageCases } from './messages';
import { timeCases } from './time';

/** The cases that wait come first, so that the others run meanwhile. */
export const exportSuite: readonly ExportCase[] = [timeCases, countingCases, headerCases, messageCases].flat();
