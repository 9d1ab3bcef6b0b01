// Every case of the kit, area by area.
import type { Case } from '../case';
import { attributeCases } from './attributes/cases';
import { countCases } from './counts/cases';
import { matchingCases } from './matching/cases';
import { opcodeCases } from './opcodes/cases';
import { ruleSetCases } from './rule-sets/cases';
import { snmpCases } from './snmp/cases';
import { taskCases } from './tasks/cases';

export const suite: readonly Case[] = [
  snmpCases,
  ruleSetCases,
  taskCases,
  opcodeCases,
  attributeCases,
  matchingCases,
  countCases,
].flat();
