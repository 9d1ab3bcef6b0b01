// Compiles the test part of an IF, and its SAVE action (RFC 2723 sections 3.1.6 and 3.1.7).
import { RuleAttribute } from '../../../mib/enumerations';
import { isComputed, Matching, MIN_OPERAND } from '../attributes';
import { firstOctet, prefix } from '../bits';
import { Mistake } from '../problems';
import type { Token } from '../scanner';
import type { Graph, Step } from './graph';
import { inTestingOrder, type Pattern } from './operands';
import { FLOW_RULE_SET, srlAttributes } from './syntax';

interface Comparison {
  readonly kind: 'test';
  readonly at: Token;
  readonly selector: number;
  /** No value has bits outside its mask. */
  readonly patterns: readonly Pattern[];
}

/** An expression with its names looked up. */
export type Condition = Comparison | { readonly kind: 'and' | 'or'; readonly parts: readonly Condition[] };

export function wholeOctet(at: Token, value: number): Pattern {
  return { mask: prefix(8), value: firstOctet(value), length: MIN_OPERAND, at };
}

export function isSavable(selector: number): boolean {
  return selector !== RuleAttribute.matchingStoD && selector !== FLOW_RULE_SET;
}

export class Conditions {
  constructor(
    private readonly graph: Graph,
    private readonly setNumber: number | undefined,
  ) {}

  test(condition: Condition, then: Step, otherwise: Step): Step {
    if (condition.kind === 'test') return this.compare(condition, false, then, otherwise);
    if (condition.kind === 'or')
      return condition.parts.reduceRight((next, part) => this.test(part, then, next), otherwise);
    return condition.parts.reduceRight((next, part) => this.test(part, next, otherwise), then);
  }

  /**
   * An AND saves nothing until all of it has held. Pushing as it goes would need PopTo to take back a half match, and
   * meters differ on what a variable holds after that.
   */
  testAndSave(condition: Condition, then: Step, otherwise: Step): Step {
    if (condition.kind === 'test') return this.compare(condition, true, then, otherwise);
    if (condition.kind === 'or') {
      return condition.parts.reduceRight((next, part) => this.testAndSave(part, then, next), otherwise);
    }
    refuseChangingVariable(condition);
    return this.test(condition, this.save(condition, then), otherwise);
  }

  /** Saves what matched in a condition that is known to hold. */
  private save(condition: Condition, then: Step): Step {
    if (condition.kind === 'and') return condition.parts.reduceRight((next, part) => this.save(part, next), then);
    if (condition.kind === 'test' && isSavable(condition.selector)) {
      const [first, ...others] = condition.patterns;
      const hasOneMask = first && others.every(({ mask }) => mask === first.mask);
      if (hasOneMask) return this.graph.push(condition.selector, first, 'packet', then);
    }
    return this.testAndSave(condition, then, then);
  }

  private compare(comparison: Comparison, saves: boolean, then: Step, otherwise: Step): Step {
    const { at, selector, patterns } = comparison;
    const outcomeFor = (...values: number[]) =>
      patterns.some(({ mask, value }) => values.some((each) => (firstOctet(each) & mask) === value)) ? then : otherwise;

    if (selector === RuleAttribute.matchingStoD) {
      // In reverse it is 0 on some meters and 2 on others. All agree on 1.
      const wireOrder = wholeOctet(at, Matching.wireOrder);
      return this.graph.test(
        selector,
        wireOrder,
        false,
        outcomeFor(Matching.wireOrder),
        outcomeFor(0, Matching.reversed),
      );
    }
    if (selector === FLOW_RULE_SET) {
      if (this.setNumber !== undefined) return outcomeFor(this.setNumber);
      throw new Mistake(at, 'no rule can test FlowRuleset, so the compiler must know it', 'add a line such as SET 2;');
    }
    const ordered = inTestingOrder(patterns, saves);
    return ordered.reduceRight((next, pattern) => this.graph.test(selector, pattern, saves, then, next), otherwise);
  }
}

function comparisonsIn(condition: Condition): Comparison[] {
  return condition.kind === 'test' ? [condition] : condition.parts.flatMap(comparisonsIn);
}

/** A meter has one place for a variable, so saving part of it changes what the rest of the condition would see. */
function refuseChangingVariable(condition: Condition): void {
  const changed = new Set<number>();
  for (const { at, selector, patterns } of comparisonsIn(condition)) {
    if (changed.has(selector)) {
      const message = `this condition saves part of ${srlAttributes.nameOf(selector)}, and then tests it again`;
      throw new Mistake(at, message, 'test it in an IF of its own, without SAVE');
    }
    if (isComputed(selector) && patterns.some(({ mask }) => mask !== prefix(8))) changed.add(selector);
  }
}
