import { meterMib as mib } from '../../../mib/meter-mib';
import { defineDefaultCase } from '../defaults';
import { aftermathCases } from './aftermath';
import { freeingCases } from './freeing';
import { keepingCases } from './keeping';
import { recordCases } from './records';

const usualTimeout = defineDefaultCase({
  id: 'recovery/default-time-out',
  title: 'The inactivity time-out starts as 600 seconds',
  requirement: 'flowInactivityTimeout.default',
  object: mib.flowInactivityTimeout,
  value: 600,
});

export const recoveryCases = [...keepingCases, ...freeingCases, ...aftermathCases, ...recordCases, usualTimeout];
