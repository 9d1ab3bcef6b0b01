// Every case of the kit, area by area.
import type { Case } from '../case';
import { attributeCases } from './attributes/cases';
import { behaviourCases } from './behaviour/cases';
import { columnCases } from './columns/cases';
import { countCases } from './counts/cases';
import { floodCases } from './flood/cases';
import { managerCases } from './managers/cases';
import { matchingCases } from './matching/cases';
import { objectCases } from './objects/cases';
import { opcodeCases } from './opcodes/cases';
import { packageCases } from './packages/cases';
import { readerCases } from './readers/cases';
import { recoveryCases } from './recovery/cases';
import { randomCases } from './random/cases';
import { ruleSetCases } from './rule-sets/cases';
import { samplingCases } from './sampling/cases';
import { securityCases } from './security/cases';
import { snmpCases } from './snmp/cases';
import { standbyCases } from './standby/cases';
import { taskCases } from './tasks/cases';
import { timeFilterCases } from './time-filter/cases';

export const suite: readonly Case[] = [
  snmpCases,
  ruleSetCases,
  taskCases,
  opcodeCases,
  attributeCases,
  matchingCases,
  countCases,
  timeFilterCases,
  packageCases,
  columnCases,
  readerCases,
  recoveryCases,
  standbyCases,
  floodCases,
  samplingCases,
  managerCases,
  securityCases,
  behaviourCases,
  objectCases,
  randomCases(),
].flat();
