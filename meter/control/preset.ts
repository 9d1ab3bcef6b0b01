// The rule sets that run from the start, with no manager.
import { Action, RuleAttribute } from '../../mib/enumerations';
import type { Rule } from '../../mib/rule';
import { BLANK_RULE, BLANK_TASK, type ControlState } from './state';

export interface PresetRuleSet {
  readonly name: string;
  readonly rules: readonly Rule[];
}

const OWNER = Buffer.from('meterkit meter');
const MAX_NAME = 127;
const WHOLE_OCTET = Uint8Array.of(0xff, 0);

/** Rule set 1: a flow for each peer type (RFC 2722 section 6.4). */
export const byPeerType: PresetRuleSet = {
  name: 'default',
  rules: [
    { ...BLANK_RULE, action: Action.gotoAct, parameter: 2 },
    { ...BLANK_RULE, selector: RuleAttribute.sourcePeerType, mask: WHOLE_OCTET, action: Action.countPkt },
  ],
};

/** Makes the rule set and a task that runs it, both under one number. */
export function preset(state: ControlState, number: number, { name, rules }: PresetRuleSet): void {
  const row = { active: true, changed: 0, owner: OWNER };
  state.ruleSets.set(number, { ...row, name: Buffer.from(name).subarray(0, MAX_NAME), rules, rulesReady: true });
  state.tasks.set(number, { ...BLANK_TASK, ...row, current: number });
}
