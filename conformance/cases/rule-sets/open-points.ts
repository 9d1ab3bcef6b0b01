// Where RFC 2720 leaves a download open, and a manager's author will want to know what this meter does.
import { assign } from '../../../manager/snmp/binding';
import { Action } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { labelOf, RowStatus, TruthValue } from '../../../mib/smi';
import { defineCase } from '../../case';
import { trySet } from '../../fixture/expect';
import { hostPairs } from '../../fixture/rule-sets';

export const openPointCases = [
  defineCase({
    id: 'rule-sets/rule-never-set',
    title: 'A rule that was never written may have any value, or none',
    level: 'info',
    scope: 'control',
    requirements: ['flowRuleTable.never-set'],
    async run({ meter, snmp, note }) {
      const { number } = await meter.waitingRuleSet(1);

      const action = await snmp.find(mib.flowRuleAction, [number, 1]);

      note(action === undefined ? 'It has no action.' : `Its action is ${labelOf(Action, action) ?? action}.`);
    },
  }),

  defineCase({
    id: 'rule-sets/parameter-0',
    title: 'A parameter of 0, as rule files write it, may be taken or refused',
    level: 'info',
    scope: 'control',
    requirements: ['flowRuleParameter.zero'],
    async run({ meter, snmp, note }) {
      const { number } = await meter.draft('Null & 0 = 0: Ignore, 1;');

      const { status } = await trySet(snmp, assign(mib.flowRuleParameter, [number, 1], 0));

      note(status === 'noError' ? 'It is accepted.' : `It is ${status}.`);
    },
  }),

  defineCase({
    id: 'rule-sets/activation-without-rules-ready',
    title: 'A manager that does not set RulesReady may or may not get a rule set that is ready',
    level: 'info',
    scope: 'control',
    needs: ['rulesReady'],
    requirements: ['flowRuleInfoRulesReady.implied'],
    async run({ meter, snmp, note }) {
      const { number } = await meter.draft(hostPairs);

      const { status } = await trySet(snmp, assign(mib.flowRuleInfoStatus, number, RowStatus.active));

      if (status !== 'noError') return note(`Activation is ${status}.`);
      const ready = (await snmp.get(mib.flowRuleInfoRulesReady, number)) === TruthValue.true;
      note(ready ? 'Activation makes RulesReady true.' : 'RulesReady stays false.');
    },
  }),
];
