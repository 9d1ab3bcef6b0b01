// FLOW-METER-MIB, as `meterkit mib` prints it.
import { descriptions } from './descriptions';
import { objectGroups } from './groups';
import { flowControl, flowData, flowMIB, flowRules, meterMib } from './meter-mib';
import type { MibModule } from './module-printer';

const conformance = [...flowMIB, 4];

export const meterModule: MibModule = {
  name: 'FLOW-METER-MIB',
  identity: 'flowMIB',
  oid: flowMIB,
  path: 'iso org(3) dod(6) internet(1) mgmt(2) mib-2(1) 40',
  // The revision that RFC 2720 published.
  updated: '199910250000Z',
  nodes: {
    flowControl,
    flowData,
    flowRules,
    flowMIBConformance: conformance,
    flowMIBCompliances: [...conformance, 1],
    flowMIBGroups: [...conformance, 2],
  },
  objects: Object.values(meterMib),
  groups: objectGroups,
  // TimeFilter is defined in the module itself: importing it would bring in RMON2-MIB and all that it needs.
  imports: { 'SNMPv2-TC': ['RowStatus', 'TimeStamp', 'TruthValue'], 'IF-MIB': ['ifIndex'] },
  displayHints: { UTF8OwnerString: '127t', TimeFilter: 'd' },
  descriptions,
};
