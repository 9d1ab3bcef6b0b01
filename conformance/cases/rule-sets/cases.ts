import { declareRulesReady } from '../../../manager/rule-sets';
import { assign } from '../../../manager/snmp/binding';
import { meterMib as mib } from '../../../mib/meter-mib';
import { hostPairs } from '../../fixture/rule-sets';
import { rowStatusCases } from '../row-status';
import { downloadCases } from './download';
import { flowCases } from './flows';
import { openPointCases } from './open-points';
import { protectionCases } from './protection';

const rowCases = rowStatusCases({
  area: 'rule-sets',
  table: 'ruleSet',
  active: async ({ meter }) => (await meter.download(hostPairs)).number,
  columns: (_, number) => [assign(mib.flowRuleInfoSize, number, 3), assign(mib.flowRuleInfoName, number, 'case')],
  async finish({ meter, snmp }, number) {
    await meter.fill(number, hostPairs);
    await declareRulesReady(snmp, number);
  },
});

export const ruleSetCases = [...downloadCases, ...rowCases, ...protectionCases, ...flowCases, ...openPointCases];
