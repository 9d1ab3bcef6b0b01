// The Pattern Matching Engine (RFC 2722 section 4.4).
import type { Case } from '../../case';
import { brokenRuleSetCases } from './broken-rule-sets';
import { endingCases } from './endings';
import { patternQueueCases } from './pattern-queue';
import { runOfTestsCases } from './runs-of-tests';
import { subroutineCases } from './subroutines';
import { testIndicatorCases } from './test-indicator';
import { testCases } from './tests';
import { variableCases } from './variables';

export const opcodeCases: Case[] = [
  ...testCases,
  ...endingCases,
  ...testIndicatorCases,
  ...patternQueueCases,
  ...subroutineCases,
  ...variableCases,
  ...runOfTestsCases,
  ...brokenRuleSetCases,
];
