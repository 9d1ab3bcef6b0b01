// The Pattern Matching Engine, step by step as RFC 2722 section 4.4 tells it.
import { Action, RuleAttribute, type RuleAttributeName } from '../../mib/enumerations';
import { isVariable, type Rule, testsNext } from '../../mib/rule';
import { labelOf } from '../../mib/smi';
import type { AttributeValue, End, PacketAttributes } from './attributes';
import { type FlowKey, keyOf, type Pattern, savesTypesInPairs } from './flow-key';
import type { OpenPoint } from './open-points';
import { and, equal, fitsExactly, isZero, operandsAt } from './operands';

export type Direction = 'StoD' | 'DtoS';
type Ending = 'ignore' | 'noMatch' | 'success' | 'givenUp';

export interface Match {
  readonly ending: Ending;
  /** Has a meaning only on success. */
  readonly key: FlowKey;
  /** The numbers of the rules whose actions were performed, in order. */
  readonly path: readonly number[];
  readonly open: ReadonlySet<OpenPoint>;
}

/** More than a walk through the largest rule set. */
const STEP_LIMIT = 100_000;

const MATCHING_S_TO_D = { StoD: 1, DtoS: 2 };

interface Variable {
  readonly holds: RuleAttributeName;
  readonly open?: OpenPoint;
}
const UNASSIGNED: Variable = { holds: 'null', open: 'unassignedVariable' };

const isComputed = (attribute: string) => /(Class|Kind)$/.test(attribute);
const nameOf = (selector: number) => labelOf(RuleAttribute, selector) ?? 'null';

/** RFC 2722's match(). */
export function match(rules: readonly Rule[], packet: PacketAttributes, direction: Direction): Match {
  return new Attempt(rules, packet, direction).run();
}

class Attempt {
  private testIndicator = true;
  private readonly patternQueue: Pattern[] = [];
  private readonly returnStack: { gosub: number; variables: ReadonlyMap<number, Variable> }[] = [];
  private variables = new Map<number, Variable>();
  private readonly popped = new Set<RuleAttributeName>();
  private readonly path: number[] = [];
  private readonly open = new Set<OpenPoint>();

  constructor(
    private readonly rules: readonly Rule[],
    private readonly packet: PacketAttributes,
    private readonly direction: Direction,
  ) {}

  run(): Match {
    const ending = this.execute();
    if (ending === 'success' && !savesTypesInPairs(this.patternQueue)) this.note('halfOfTypePair');
    return { ending, key: keyOf(this.patternQueue), path: this.path, open: this.open };
  }

  private execute(): Ending {
    let number = 1;
    for (let step = 0; step < STEP_LIMIT; step++) {
      if (number > this.rules.length) return 'noMatch';
      const rule = this.rules[number - 1];
      if (this.testIndicator && !this.test(rule)) {
        number++;
        continue;
      }
      this.path.push(number);
      this.testIndicator = testsNext(rule.action);
      const next = this.perform(rule, number);
      if (typeof next !== 'number') return next;
      if (next < 1 || next > this.rules.length) return this.failOn('jumpOutside');
      number = next;
    }
    this.note('neverEnds');
    return 'givenUp';
  }

  private test(rule: Rule): boolean {
    if (isZero(rule.mask)) return true;
    const attribute = this.attributeOf(rule);
    if (attribute === 'null') return true;
    const seen = this.valueOf(attribute, rule);
    const { mask, value } = this.operandsFor(seen, rule);
    const succeeds = equal(and(seen.octets, mask), value);
    // Whatever stands for "not in wire order" or for "not set", it is not 1, nor any other Class or Kind.
    const certain =
      attribute === 'matchingStoD' ? value[0] === 1 && mask[0] & 1 : this.isPlainlyUnset(attribute, value);
    if (!certain) this.note(seen.open);
    return succeeds;
  }

  /** Performs a rule's action. Gives the number of the next rule, or the end of the match. */
  private perform(rule: Rule, number: number): number | Ending {
    switch (rule.action) {
      case Action.ignore:
        return 'ignore';
      case Action.noMatch:
        return 'noMatch';
      case Action.count:
        this.pushRule(rule);
        return 'success';
      case Action.countPkt:
        this.pushPacket(rule);
        return 'success';
      case Action.return:
        return this.returnFromSubroutine(rule);
      case Action.gosub:
      case Action.gosubAct:
        this.returnStack.push({ gosub: number, variables: new Map(this.variables) });
        return rule.parameter;
      case Action.assign:
      case Action.assignAct:
        this.assign(rule);
        return rule.parameter;
      case Action.goto:
      case Action.gotoAct:
        return rule.parameter;
      case Action.pushRuleTo:
      case Action.pushRuleToAct:
        this.pushRule(rule);
        return rule.parameter;
      case Action.pushPktTo:
      case Action.pushPktToAct:
        this.pushPacket(rule);
        return rule.parameter;
      case Action.popTo:
      case Action.popToAct:
        return this.pop(rule);
      default:
        throw new RangeError(`rule ${number} has the unknown opcode ${rule.action}`);
    }
  }

  private pushRule(rule: Rule): void {
    const attribute = this.attributeOf(rule);
    const { mask, value } = this.operandsFor(this.valueOf(attribute, rule), rule);
    const masked = and(value, mask);
    if (attribute !== 'null' && !equal(masked, value)) this.note('valueOutsideMask');
    if (attribute === 'matchingStoD') this.note('savedNonPacketValue');
    if (attribute.endsWith('ID')) this.note('subscriber');
    this.patternQueue.push({ attribute, mask, value: masked });
  }

  private pushPacket(rule: Rule): void {
    const attribute = this.attributeOf(rule);
    const seen = this.valueOf(attribute, rule);
    const { mask } = this.operandsFor(seen, rule);
    if (!isZero(mask)) this.note(seen.open);
    if (attribute === 'matchingStoD' || isComputed(attribute)) this.note('savedNonPacketValue');
    this.patternQueue.push({ attribute, mask, value: and(seen.octets, mask) });
  }

  private pop(rule: Rule): number | Ending {
    const pattern = this.patternQueue.pop();
    if (!pattern) return this.failOn('nothingToTake');
    this.popped.add(pattern.attribute);
    return rule.parameter;
  }

  private assign({ selector, value }: Rule): void {
    const holds = nameOf(value.find((octet) => octet !== 0) ?? RuleAttribute.null);
    if (!isVariable(selector) || !this.packetValue(holds)) this.note('oddAssignment');
    if (isVariable(selector)) this.variables.set(selector, { holds });
  }

  private returnFromSubroutine(rule: Rule): number | Ending {
    const call = this.returnStack.pop();
    if (!call) return this.failOn('nothingToTake');
    for (const [variable, inside] of this.variables) {
      const before = call.variables.get(variable) ?? UNASSIGNED;
      const unchanged = inside.holds === before.holds && inside.open === before.open;
      if (!unchanged) this.variables.set(variable, { holds: before.holds, open: 'restoredVariable' });
    }
    return call.gosub + rule.parameter;
  }

  /** The attribute that a rule tests or saves: its own, or the one that its meter variable holds. */
  private attributeOf({ selector }: Rule): RuleAttributeName {
    if (!isVariable(selector)) return nameOf(selector);
    const { holds, open } = this.variables.get(selector) ?? UNASSIGNED;
    this.note(open);
    return isVariable(RuleAttribute[holds]) ? 'null' : holds;
  }

  private valueOf(attribute: RuleAttributeName, rule: Rule): AttributeValue {
    if (isComputed(attribute)) return this.computedValue(attribute);
    if (attribute.endsWith('ID')) return { octets: new Uint8Array(rule.mask.length), open: 'subscriber' };
    if (attribute === 'matchingStoD') {
      const open = this.direction === 'DtoS' ? 'reverseMatchingStoD' : undefined;
      return { octets: Uint8Array.of(MATCHING_S_TO_D[this.direction]), open };
    }
    return this.packetValue(attribute) ?? { octets: new Uint8Array(rule.mask.length) };
  }

  private packetValue(attribute: RuleAttributeName): AttributeValue | undefined {
    const [, side, part] = /^(source|dest)(.*)$/.exec(attribute) ?? [];
    if (side === undefined) return undefined;
    const end = (side === 'source') === (this.direction === 'StoD') ? this.packet.source : this.packet.dest;
    const seen: AttributeValue | undefined = end[part as keyof End];
    // A meter that has no dest interface may or may not exchange the two for the second attempt.
    return part === 'Interface' && this.direction === 'DtoS' ? { ...seen, open: 'destInterface' } : seen;
  }

  private computedValue(attribute: RuleAttributeName): AttributeValue {
    const pushed = this.patternQueue.findLast((pattern) => pattern.attribute === attribute);
    const certain = pushed && this.direction === 'StoD' && !this.popped.has(attribute);
    return { octets: pushed?.value ?? Uint8Array.of(0), open: certain ? undefined : 'unsetComputed' };
  }

  private isPlainlyUnset(attribute: RuleAttributeName, testedFor: Uint8Array): boolean {
    return isComputed(attribute) && this.direction === 'StoD' && !this.popped.has(attribute) && !isZero(testedFor);
  }

  private operandsFor({ octets }: AttributeValue, rule: Rule) {
    if (!isZero(rule.mask) && !fitsExactly(octets.length, rule)) this.note('operandLength');
    return operandsAt(octets.length, rule);
  }

  private failOn(point: OpenPoint): Ending {
    this.note(point);
    return 'noMatch';
  }

  private note(point: OpenPoint | undefined): void {
    if (point) this.open.add(point);
  }
}
