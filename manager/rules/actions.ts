// The kinds of action. Most come in two forms, of which the one named Act skips the next rule's test.
import { Action } from '../../mib/enumerations';

const among =
  (...actions: number[]) =>
  (action: number) =>
    actions.includes(action);

export const isAssign = among(Action.assign, Action.assignAct);
export const isGosub = among(Action.gosub, Action.gosubAct);
export const isPop = among(Action.popTo, Action.popToAct);
export const isCount = among(Action.count, Action.countPkt);
export const savesRuleValue = among(Action.count, Action.pushRuleTo, Action.pushRuleToAct);
export const savesPacketValue = among(Action.countPkt, Action.pushPktTo, Action.pushPktToAct);

/** For an action that leaves testing on, its twin that turns it off. */
export function actForm(action: number): number {
  return action + 1;
}
