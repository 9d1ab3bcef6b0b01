// What the checker has found, tied to the places where the rules were written.
import type { Rule } from '../../../mib/rule';
import { type Diagnostic, positionOf } from '../../../text/source';
import { Problems } from '../problems';
import type { RulePlace } from '../rule-file';

export class Findings {
  readonly problems = new Problems();

  /** @param argument What names the rule set on a command line. */
  constructor(
    private readonly places: readonly RulePlace[],
    readonly argument: string,
  ) {}

  add(
    severity: Diagnostic['severity'],
    ruleNumber: number,
    part: keyof Rule,
    message: string,
    fix: string,
    notes?: string[],
  ): void {
    this.problems.report({ severity, at: this.places[ruleNumber - 1][part], message, fix, notes });
  }

  /** Such as `line 11`, for a message about another rule. */
  placeOf(ruleNumber: number, seenFrom: number): string {
    const at = this.places[ruleNumber - 1].action;
    const line = `line ${positionOf(at).line}`;
    return at.source === this.places[seenFrom - 1].action.source ? line : `${line} of ${at.source.name}`;
  }
}
