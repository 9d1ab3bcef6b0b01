import { getCases } from './get';
import { getBulkCases } from './get-bulk';
import { messageCases } from './messages';
import { setCases } from './set';
import { tooBigCases } from './too-big';
import { version1Cases } from './version-1';

export const snmpCases = [...getCases, ...getBulkCases, ...setCases, ...tooBigCases, ...messageCases, ...version1Cases];
