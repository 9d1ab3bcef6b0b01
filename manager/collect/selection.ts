// Which rule sets a collector reads, and which of their attributes.
import type { FlowAttributeName } from '../../mib/enumerations';
import type { Rule } from '../../mib/rule';
import { usualColumns } from '../flow-data/columns';
import { attributesOf, usualFormat } from '../flow-data/flow-file';
import type { Layout } from '../flow-data/write-records';
import { findRuleSet, readRules } from '../rule-sets';
import { loadRules } from '../rules/load';
import type { SnmpClient } from '../snmp/client';
import { ProtocolError } from '../snmp/errors';
import type { Job } from './job';
import { isActive, type Survey } from './survey';

const BUILT_IN = 1;

/** Those that the user named, as far as the meter has them. */
export function namedRuleSets({ ruleSets }: Survey, names: Job['ruleSets'] = []): number[] {
  return names.map((name) => findRuleSet(ruleSets, String(name)) ?? 0).filter((each) => isActive(ruleSets.get(each)));
}

/** The built-in rule set counts the same packets again, so it is read only while there is no other. */
export function everyRuleSet({ ruleSets }: Survey): number[] {
  const downloaded = [...ruleSets.keys()].filter((number) => number !== BUILT_IN && isActive(ruleSets.get(number)));
  return downloaded.length > 0 ? downloaded : [BUILT_IN];
}

/** Puts what identifies a flow in front, where the layout lacks it, and adds other attributes behind. */
function completed(layout: Layout, more: readonly FlowAttributeName[] = []): Layout {
  const isMissing = (name: FlowAttributeName) => !layout.includes(name);
  const identity = attributesOf(usualFormat([]));
  const extra = [...new Set(more)].filter((name) => isMissing(name) && !identity.includes(name));
  return [...identity.filter(isMissing), ...layout, ...extra];
}

/** The layout that the user's flags and files settle, if they do. */
export function givenLayout({ attributes, rules, standby, ruleSets }: Job): Layout | undefined {
  if (attributes) return completed([...new Set(attributes)]);
  const standbyFormat = attributesOf(standby?.format ?? []);
  if (rules?.format) return completed(rules.format, standbyFormat);
  if (!rules || ruleSets) return undefined;
  return completed(usualFormat(usualColumns([...rules.rules, ...(standby?.rules ?? [])])), standbyFormat);
}

/** The layout for rule sets that only the meter knows: all that their rules can save. */
export class LearnedLayout {
  private known?: { readonly key: string; readonly layout: Layout };

  constructor(private readonly client: SnmpClient) {}

  forget(): void {
    this.known = undefined;
  }

  async of(survey: Survey, ruleSets: readonly number[]): Promise<Layout> {
    const key = ruleSets.map((number) => `${number}@${survey.ruleSets.get(number)?.timeStamp}`).join();
    if (this.known?.key === key) return this.known.layout;
    const rules: Rule[][] = [];
    for (const number of ruleSets) rules.push(await this.rulesOf(number));
    this.known = { key, layout: usualFormat(usualColumns(rules.flat())) };
    return this.known.layout;
  }

  /** A meter need not show its rules to a reader. The five-tuple is then the best guess. */
  private async rulesOf(ruleSet: number): Promise<Rule[]> {
    const rules = await readRules(this.client, ruleSet).catch((error: unknown) => {
      if (error instanceof ProtocolError) return [];
      throw error;
    });
    return rules.length > 0 ? rules : (await loadRules('five-tuple')).rules;
  }
}
