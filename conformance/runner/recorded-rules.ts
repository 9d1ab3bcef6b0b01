// The rule sets of one case as the meter accepted them, pieced together from the Sets that wrote them.
import { printRules } from '../../manager/rules/print';
import type { Assignment } from '../../manager/snmp/binding';
import { Action } from '../../mib/enumerations';
import { meterMib as mib } from '../../mib/meter-mib';
import { startsWith } from '../../mib/oid';
import { MAX_RULES, type Rule } from '../../mib/rule';
import { RowStatus } from '../../mib/smi';

const MOST_RULE_SETS = 16;
const NOTHING = new Uint8Array(2);
const NEVER_SET: Rule = { selector: 0, mask: NOTHING, value: NOTHING, action: Action.ignore, parameter: 1 };

const columns = Object.entries({
  selector: mib.flowRuleSelector,
  mask: mib.flowRuleMask,
  value: mib.flowRuleMatchedValue,
  action: mib.flowRuleAction,
  parameter: mib.flowRuleParameter,
});

interface Written {
  readonly number: number;
  /** Counts the rule sets that have had this number. */
  readonly generation: number;
  readonly rules: (Partial<Rule> | undefined)[];
}

export class RecordedRules {
  private readonly latest: Written[] = [];
  private readonly present = new Map<number, Written>();
  private readonly generations = new Map<number, number>();

  accept({ oid, type, value }: Assignment): void {
    if (value === RowStatus.destroy && startsWith(oid, mib.flowRuleInfoStatus.oid)) this.present.delete(oid.at(-1)!);
    const [part, column] = columns.find(([, object]) => startsWith(oid, object.oid)) ?? [];
    if (!part || type !== column?.syntax.type) return;
    const [ruleSet, rule] = oid.slice(column.oid.length);
    if (!(rule >= 1 && rule <= MAX_RULES)) return;
    const { rules } = this.present.get(ruleSet) ?? this.begin(ruleSet);
    rules[rule - 1] = { ...rules[rule - 1], [part]: value };
  }

  private begin(number: number): Written {
    const written = { number, generation: (this.generations.get(number) ?? 0) + 1, rules: [] };
    this.generations.set(number, written.generation);
    this.present.set(number, written);
    if (this.latest.push(written) > MOST_RULE_SETS) this.latest.shift();
    return written;
  }

  /** Rule files, by name. */
  files(): Record<string, string> {
    const entries = this.latest.map(({ number, generation, rules }) => {
      const whole = Array.from(rules, (rule) => ({ ...NEVER_SET, ...rule }));
      const name = `Rule set ${number}, as the meter accepted it`;
      return [
        `rule-set-${number}${generation > 1 ? `-${generation}` : ''}.rules`,
        printRules(whole, { name }),
      ] as const;
    });
    return Object.fromEntries(entries);
  }
}
