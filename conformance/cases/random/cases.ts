// Cases that make their own trials from the seed, and compare the meter with a model.
import { type Case, type CaseDefinition, defineCase } from '../../case';
import type { Fixture } from '../../fixture/fixture';
import { compareRuleSets } from './rule-set-trials';
import { compareTableOperations } from './table-trials';

type RandomCase = Omit<CaseDefinition, 'run'> & {
  /** Enough for about a second against the reference meter. */
  readonly usualTrials: number;
  readonly run: (fixture: Fixture, trials: number) => Promise<void>;
};

const definitions: RandomCase[] = [
  {
    id: 'random/rule-sets',
    title: 'Random rule sets make the flows that RFC 2722 gives',
    level: 'must',
    requirements: ['match.any-rule-set'],
    usualTrials: 40,
    run: compareRuleSets,
  },
  {
    id: 'random/table-operations',
    title: 'Random sequences of operations on rule sets, tasks and readers leave what RFC 2720 gives',
    level: 'must',
    requirements: ['flowManagerInfoTable.independent', 'flowRuleInfoStatus.destroy', 'flowRuleInfoFlowRecords.count'],
    usualTrials: 3,
    run: compareTableOperations,
  },
];

/** Far more than a trial takes, even on a slow wire. */
const MOST_SECONDS_A_TRIAL = 60;

export function randomCases(trials?: number): Case[] {
  return definitions.map(({ usualTrials, run, ...definition }) =>
    defineCase({
      ...definition,
      extraSeconds: (trials ?? usualTrials) * MOST_SECONDS_A_TRIAL,
      run: (fixture) => run(fixture, trials ?? usualTrials),
    }),
  );
}

/** The same cases, with so many trials for the random ones. A longer run starts with the trials of a shorter one. */
export function withTrials(cases: readonly Case[], trials: number | undefined): Case[] {
  const lengthened = randomCases(trials);
  return cases.map((each) => lengthened.find(({ id }) => id === each.id) ?? each);
}
