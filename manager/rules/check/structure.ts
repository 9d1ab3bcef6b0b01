// The faults that show in a rule set's text and in its flow graph, whatever the packet.
import { Action, RuleAttribute } from '../../../mib/enumerations';
import { isVariable, jumps, type Rule, Selector, testsNext } from '../../../mib/rule';
import { actForm, isAssign, savesPacketValue, savesRuleValue } from '../actions';
import { fixedWidth, MIN_OPERAND } from '../attributes';
import { liesWithin, toOctets } from '../bits';
import { isMeasured, parameterFault, PARAMETERS_ADVICE, pushes, rsvpAttributes, whyNotRsvp } from '../measures';
import { isZero } from '../operand';
import { printValue } from '../print';
import { actionName, actions, attributeName, attributes } from '../vocabulary';
import type { Findings } from './findings';
import type { FlowGraph, Visit } from './flow-graph';
import { assignedBy, type Instruction, operandIn, usesSecondOctet } from './machine';

export function checkStructure(instructions: readonly Instruction[], graph: FlowGraph, findings: Findings): void {
  instructions.forEach(({ rule }, index) => checkRule(rule, index + 1, instructions.length, findings));
  for (const visit of graph.visits) {
    if (!visit.instruction) continue;
    const { selector } = operandIn(visit.state, visit.instruction);
    if (isMeasured(selector)) checkMeasure(visit, selector, visit.instruction.rule, findings);
    else {
      checkOperand(visit, visit.instruction, findings);
      checkPushPkt(visit, visit.instruction, findings);
    }
    checkReturn(visit, visit.instruction, findings);
  }
}

function checkRule(rule: Rule, number: number, size: number, findings: Findings): void {
  const { selector, action, parameter } = rule;
  if (rsvpAttributes.nameOf(selector)) {
    findings.add('warning', number, 'selector', whyNotRsvp(selector), 'most meters will refuse it');
  } else if (attributes.nameOf(selector) === undefined) {
    findings.add('warning', number, 'selector', `RFC 2720 has no attribute ${selector}`, 'most meters will refuse it');
  }
  if (actions.nameOf(action) === undefined) {
    findings.add('error', number, 'action', `RFC 2720 has no action ${action}`, 'name one, such as GotoAct');
  } else if (jumps(action) && (parameter < 1 || parameter > size)) {
    const message = `this jumps to rule ${parameter}, but the rules are 1 to ${size}`;
    findings.add('error', number, 'parameter', message, 'jump to a rule, or use NoMatch');
  }
  if (!isAssign(action)) return;
  const assigned = assignedBy(rule);
  if (!isVariable(selector)) {
    findings.add('error', number, 'selector', 'Assign sets only a meter variable', 'use v1 to v5, or PushRuleTo');
  } else if (isVariable(assigned) || attributes.nameOf(assigned) === undefined) {
    findings.add('error', number, 'value', 'a meter variable can stand only for an attribute', 'name one');
  }
}

function checkMeasure({ state }: Visit, selector: number, rule: Rule, findings: Findings): void {
  const { ruleNumber, testing } = state;
  const name = attributeName(selector);
  const fault = pushes(rule) && parameterFault(selector, rule);
  if (fault) findings.add('error', ruleNumber, 'mask', fault, PARAMETERS_ADVICE);
  if (isAssign(rule.action)) return;
  if (selector === Selector.distributions) {
    findings.add('warning', ruleNumber, 'selector', `a rule can neither test nor save ${name}`, 'list it in FORMAT');
  } else if (!pushes(rule) && testing) {
    const message = `${name} is a measure, so a test of it always passes`;
    findings.add('warning', ruleNumber, 'action', message, 'to turn it on, use PushPktToAct');
  }
}

function checkOperand({ state }: Visit, instruction: Instruction, findings: Findings): void {
  const { rule } = instruction;
  const { ruleNumber, testing } = state;
  const saves = savesRuleValue(rule.action) || savesPacketValue(rule.action);
  if (isZero(rule.mask) || !(testing || saves)) return;

  const { selector, mask, value } = operandIn(state, instruction);
  const name = attributeName(selector);
  if (selector === RuleAttribute.null) {
    const message = `${attributeName(rule.selector)} can be used here before it is assigned`;
    if (isVariable(rule.selector)) findings.add('error', ruleNumber, 'selector', message, 'put an Assign before this');
    return;
  }
  const width = fixedWidth(selector);
  if (usesSecondOctet(selector, rule)) {
    const message = `${name} has one octet, and not every meter takes it from the second`;
    findings.add('warning', ruleNumber, 'mask', message, `write ${rule.mask[1]}`);
  } else if (width !== undefined && isTooWide(rule, width)) {
    const message = `this ${isZero(rule.mask.subarray(width)) ? 'operand' : 'mask'} is wider than ${name}, which has ${8 * width} bits`;
    findings.add('error', ruleNumber, 'mask', message, 'shorten the mask and the value');
  }
  if ((testing || savesRuleValue(rule.action)) && !liesWithin(value, mask)) {
    const effect = testing ? 'so the test never succeeds' : 'which are not saved';
    const fix = `write ${printValue(selector, toOctets(value & mask, rule.value.length))}, or widen the mask`;
    findings.add(
      testing ? 'error' : 'warning',
      ruleNumber,
      'value',
      `this value has bits outside its mask, ${effect}`,
      fix,
    );
  }
}

/** A meter variable may stand for attributes of several widths, so its operand may end in zeros. */
function isTooWide({ selector, mask, value }: Rule, width: number): boolean {
  if (!isZero(mask.subarray(width)) || !isZero(value.subarray(width))) return true;
  return !isVariable(selector) && mask.length > Math.max(width, MIN_OPERAND);
}

/** RFC 2123 section 3.1 calls this a very common error. A PushPkt with another value than 0 is meant to be tested. */
function checkPushPkt({ state, from }: Visit, instruction: Instruction, findings: Findings): void {
  const { ruleNumber } = state;
  const { action } = instruction.rule;
  const { selector, mask, value } = operandIn(state, instruction);
  if (!state.testing || !savesPacketValue(action) || selector === RuleAttribute.null || mask === 0n || value !== 0n)
    return;

  const kind = action === Action.countPkt ? 'CountPkt' : 'PushPkt';
  const complainHere = (cause: string) => {
    const message = `${cause}, so this ${kind} is tested against 0 and fails`;
    findings.add('error', ruleNumber, 'action', message, 'put "Null & 0 = 0: GotoAct, Next;" before it');
  };
  if (ruleNumber === 1) complainHere('a rule set starts with testing on');
  for (const { state: before, instruction: earlier } of from) {
    if (!earlier) continue;
    const jump = earlier.rule;
    const isJump = testsNext(jump.action) && jump.parameter === ruleNumber;
    if (isJump) {
      const pushPkt = `${kind} at ${findings.placeOf(ruleNumber, before.ruleNumber)}`;
      const message = `this jump leaves testing on, so the ${pushPkt} is tested against 0 and fails`;
      findings.add('error', before.ruleNumber, 'action', message, `use ${actionName(actForm(jump.action))}`);
    } else if (!(savesPacketValue(jump.action) && earlier.value === 0n)) {
      // After a PushPkt that is tested in turn, one message does for the run of them.
      complainHere('the test before it can fail, which leaves testing on');
    }
  }
}

function checkReturn({ state, ending, to }: Visit, { rule }: Instruction, findings: Findings): void {
  if (rule.action !== Action.return) return;
  const { ruleNumber, calls } = state;
  if (ending?.outcome === 'emptyStack') {
    const fix = 'reach it only by Gosub: does a rule fall or jump into the subroutine?';
    findings.add('error', ruleNumber, 'action', 'this Return can be reached without a Gosub', fix);
  } else if (calls && to.some(({ state, instruction }) => !state.testing && !instruction)) {
    const message = `for the Gosub at ${findings.placeOf(calls.gosub, ruleNumber)}, this returns past the last rule`;
    findings.add('error', ruleNumber, 'parameter', message, 'put a rule after the Gosub for each Return number');
  }
}
