// Every wrong meter, area by area.
import type { Fault } from './fault';
import { recoveryFaults } from './recovery';

export const faults: readonly Fault[] = [recoveryFaults].flat();
