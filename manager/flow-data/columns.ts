// Which attributes are worth showing for a rule set that has no FORMAT.
import { Action, type FlowAttributeName, RuleAttribute } from '../../mib/enumerations';
import { attributeNumbers } from '../../mib/flow';
import { measureNames } from '../../mib/measures';
import { isVariable, type Rule } from '../../mib/rule';

const SAVING: readonly number[] = [
  Action.count,
  Action.countPkt,
  Action.pushRuleTo,
  Action.pushRuleToAct,
  Action.pushPktTo,
  Action.pushPktToAct,
];
const ASSIGNING: readonly number[] = [Action.assign, Action.assignAct];

/** The ends of each layer stand side by side, from the lowest layer up. */
const ORDER: readonly FlowAttributeName[] = [
  'meterID',
  'sourceInterface',
  'destInterface',
  'sourceAdjacentType',
  'destAdjacentType',
  'sourceAdjacentAddress',
  'destAdjacentAddress',
  'sourcePeerType',
  'destPeerType',
  'sourcePeerAddress',
  'destPeerAddress',
  'sourcePrefix',
  'destPrefix',
  'sourceASN',
  'destASN',
  'sourceTransType',
  'destTransType',
  'sourceTransAddress',
  'destTransAddress',
  'dsCodePoint',
  'sourceSubscriberID',
  'destSubscriberID',
  'sessionID',
  'sourceClass',
  'destClass',
  'flowClass',
  'sourceKind',
  'destKind',
  'flowKind',
];

const COUNTS_AND_TIMES: readonly FlowAttributeName[] = [
  'toPDUs',
  'toOctets',
  'fromPDUs',
  'fromOctets',
  'firstTime',
  'lastActiveTime',
];

/** For each attribute number that some rule saves, the masks that it is saved under. */
function savedMasks(rules: readonly Rule[]): Map<number, Set<string>> {
  const assigned = new Map<number, Set<number>>();
  for (const { selector, value, action } of rules) {
    if (!ASSIGNING.includes(action)) continue;
    const attribute = value.find((octet) => octet !== 0) ?? RuleAttribute.null;
    assigned.set(selector, (assigned.get(selector) ?? new Set<number>()).add(attribute));
  }
  const masks = new Map<number, Set<string>>();
  for (const { selector, mask, action } of rules) {
    if (!SAVING.includes(action)) continue;
    for (const attribute of isVariable(selector) ? (assigned.get(selector) ?? []) : [selector]) {
      masks.set(attribute, (masks.get(attribute) ?? new Set<string>()).add(mask.join()));
    }
  }
  return masks;
}

/**
 * The attributes that the rules can save, the counters, the times, and the measures that the rules push. An address
 * that is saved under several masks is followed by its mask, without which two flows could look alike.
 */
export function usualColumns(rules: readonly Rule[]): FlowAttributeName[] {
  const masks = savedMasks(rules);
  const saved = ORDER.flatMap((name) => {
    const number = attributeNumbers[name];
    const count = masks.get(number)?.size ?? 0;
    if (count > 1 && name.endsWith('Address')) return [name, name.replace('Address', 'Mask') as FlowAttributeName];
    return count > 0 ? [name] : [];
  });
  return [...saved, ...COUNTS_AND_TIMES, ...measureNames.filter((name) => masks.has(attributeNumbers[name]))];
}
