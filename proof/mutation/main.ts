// `npm run mutate`: mechanical mistakes in the meter, with the conformance suite as the only judge.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { examples, repeatable, wholeNumber } from '../../cli/options';
import { areaOf } from '../../conformance/case';
import { suite } from '../../conformance/cases/suite';
import { selectCases } from '../../conformance/runner/select';
import { print, runCommand } from '../command';
import { inTurn } from '../pool';
import { type Fate, judge, likeliestFirst } from './judge';
import { allMutants, type Mutant, sampleOf } from './mutants';
import { measureReach, type Reach } from './reach';
import { fateLine, judgementOn, scoreOf } from './score';

interface Flags {
  readonly sample?: number;
  readonly seed: number;
  readonly mostCases?: number;
  readonly first?: string[];
  readonly state?: string;
  readonly jobs: number;
}

const TARGET = 0.95;

/** A mutant has no SNMPv3 users, whose keys would double the time that it takes to start. */
const cases = suite.filter(({ id }) => areaOf(id) !== 'security');

/** JSON files in a folder, if there is one. */
function storeIn(folder: string | undefined) {
  if (folder !== undefined) mkdirSync(folder, { recursive: true });
  const pathOf = (name: string) => folder && join(folder, `${name}.json`);
  return {
    read<T>(name: string): T | undefined {
      const path = pathOf(name);
      return path && existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as T) : undefined;
    },
    write<T>(name: string, value: T): T {
      const path = pathOf(name);
      if (path) writeFileSync(path, JSON.stringify(value));
      return value;
    },
  };
}

async function mutate({ sample, seed, mostCases, first, state, jobs }: Flags): Promise<void> {
  const all = allMutants();
  const chosen = sampleOf(all, sample ?? all.length, seed);
  const hinted = first ? selectCases(cases, first) : [];
  const store = storeIn(state);
  const reach = store.read<Reach>('reach') ?? store.write('reach', await measureReach(all, cases, 6));
  const kept = store.read<Record<string, Fate | undefined>>('fates') ?? {};

  async function fateOf(mutant: Mutant): Promise<[Mutant, Fate]> {
    const reaching = new Set(reach.cases[mutant.id]);
    // What was written after the reach was measured may reach anything.
    const isNew = (id: string) => !(id in reach.milliseconds) || !(mutant.id in reach.cases);
    const ordered = likeliestFirst(
      mutant,
      cases.filter(({ id }) => reaching.has(id) || isNew(id)),
      reach,
    );
    // A change can outlast the case that made it, as when a table grows, so the other cases follow.
    const others = ordered.length > 0 ? likeliestFirst(mutant, cases, reach) : [];
    const firsts = hinted.filter((one) => ordered.includes(one));
    const toRun = [...new Set([...firsts, ...ordered, ...others])].slice(0, mostCases);
    const known = kept[mutant.id];
    const isSettled = known && (known.verdict !== 'survived' || known.tried >= toRun.length || judgementOn(mutant));
    const fate = isSettled ? known : await judge(mutant, toRun);
    kept[mutant.id] = fate;
    store.write('fates', kept);
    return [mutant, fate];
  }

  const fates = new Map<Mutant, Fate>();
  for await (const [mutant, fate] of inTurn(chosen, jobs, fateOf)) {
    fates.set(mutant, fate);
    print([fateLine(mutant, fate)]);
  }
  const { share, lines } = scoreOf(fates);
  print(['', `${chosen.length} of ${all.length} mutants were run, chosen with seed ${seed}`, ...lines]);
  process.exitCode = share >= TARGET ? 0 : 1;
}

runCommand(
  new Command('npm run mutate --')
    .description('Mutate the core of the reference meter, and see which mutants the conformance suite lets pass.')
    .option('--sample <n>', 'so many mutants, chosen at random (default: all)', wholeNumber(1, 1_000_000))
    .option('--seed <n>', 'for that choice', wholeNumber(0, Number.MAX_SAFE_INTEGER), 1)
    .option('--most-cases <n>', 'give a mutant up after so many cases, for a first look', wholeNumber(1, 1_000_000))
    .option('--first <glob>', 'cases to try before the others; may be repeated', repeatable)
    .option('--state <folder>', 'keep the results there, and go on from them; remove it when the meter changes')
    .option('--jobs <n>', 'mutants at once', wholeNumber(1, 64), 6)
    .addHelpText('after', examples('npm run mutate -- --sample 200 --state /tmp/mutation'))
    .action(mutate),
);
