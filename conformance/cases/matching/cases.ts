// Two-way matching (RFC 2722 section 4.3), and what makes two packets one flow.
import type { Case } from '../../case';
import { diagramCases } from './diagram';
import { identityCases } from './identity';
import { reversedKeyCases } from './reversed-key';
import { wholeRuleSetCases } from './whole-rule-sets';

export const matchingCases: Case[] = [...diagramCases, ...reversedKeyCases, ...identityCases, ...wholeRuleSetCases];
