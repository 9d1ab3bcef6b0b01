// Every wrong meter, area by area.
import { attributeFaults } from './attributes';
import { behaviourFaults } from './behaviour';
import { countFaults } from './counts';
import type { Fault } from './fault';
import { matchingFaults } from './matching';
import { objectFaults } from './objects';
import { opcodeFaults } from './opcodes';
import { readingFaults } from './reading';
import { recoveryFaults } from './recovery';
import { rowFaults } from './rows';
import { securityFaults } from './security';
import { snmpFaults } from './snmp';
import { taskFaults } from './tasks';

export const faults: readonly Fault[] = [
  snmpFaults,
  securityFaults,
  rowFaults,
  taskFaults,
  opcodeFaults,
  attributeFaults,
  matchingFaults,
  countFaults,
  readingFaults,
  recoveryFaults,
  behaviourFaults,
  objectFaults,
].flat();
