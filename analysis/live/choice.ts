// Which of a meter's rule sets to show. Each counts packets on its own, so they are never added up.
import type { MeterStatus } from '../../manager/status/status';
import { UserError } from '../../text/user-error';

export type RuleSetInfo = MeterStatus['ruleSets'][number];
type Task = MeterStatus['tasks'][number];

export interface Choice {
  readonly ruleSet: RuleSetInfo;
  /** The task whose switches are followed. */
  readonly task?: number;
}

const BUILT_IN = 1;

export function ruleSetRunBy({ status, current, standby, runningStandby }: Task): number {
  return status !== 'active' ? 0 : runningStandby ? standby : current;
}

export const ruleSetLabel = ({ number, name }: RuleSetInfo) => `rule set ${number}${name && ` (${name})`}`;

/** @param wanted A number or a name. */
export function namedRuleSet({ ruleSets }: MeterStatus, wanted: string): Choice {
  const ruleSet = ruleSets.findLast(({ number, name }) =>
    /^\d+$/.test(wanted) ? number === +wanted : name === wanted,
  );
  if (ruleSet) return { ruleSet };
  throw new UserError(`the meter has no rule set ${wanted}: it has ${ruleSets.map(ruleSetLabel).join(', ') || 'none'}`);
}

/** The one that was followed so far, while its task runs; or else the one that tells the most. */
export function runningRuleSet({ tasks, ruleSets }: MeterStatus, followed?: number): Choice {
  const running = tasks.flatMap((task) => {
    const ruleSet = ruleSets.find(({ number }) => number === ruleSetRunBy(task));
    if (!ruleSet) return [];
    const merit = task.current === BUILT_IN ? -1 : task.number === followed ? Infinity : (ruleSet.flows ?? 0);
    return [{ ruleSet, task: task.number, merit }];
  });
  // A meter need not list its built-in task.
  const builtIn = ruleSets.find(({ number }) => number === BUILT_IN);
  const best = running.sort((a, b) => b.merit - a.merit)[0] ?? (builtIn && { ruleSet: builtIn });
  if (best) return best;
  throw new UserError('the meter runs no rule set: give --rules to run one, or --rule-set to see one that has stopped');
}
