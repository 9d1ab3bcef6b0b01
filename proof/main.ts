// `npm run proof`: the suite against meters that it must catch, and against meters that it must not fail.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { examples, repeatable, wholeNumber } from '../cli/options';
import { suite } from '../conformance/cases/suite';
import { matches, selectCases } from '../conformance/runner/select';
import { UserError } from '../text/user-error';
import { print, runCommand } from './command';
import { huntLines, isCaught, isCleared, seenLines, trialLines } from './matrix';
import { inTurn } from './pool';
import { quickRightMeters, rightMeters } from './right/meters';
import { tryRight } from './right/try';
import { type Variant, writeVariant } from './variant';
import { casesFor, type Hunt, hunt } from './wrong/catch';
import type { Fault } from './wrong/fault';
import { faults } from './wrong/faults';

interface Flags {
  readonly quick?: boolean;
  readonly whole?: boolean;
  readonly run?: string[];
  readonly list?: boolean;
  readonly write?: string;
  readonly jobs: number;
}

function writeTarget(chosen: readonly Variant[], folder: string): void {
  if (chosen.length !== 1) throw new UserError(`--write takes one meter, and ${chosen.length} are chosen`);
  mkdirSync(folder, { recursive: true });
  const path = join(folder, 'target.json');
  const target = { kind: 'command', ...writeVariant(chosen[0], resolve(folder)) };
  writeFileSync(path, `${JSON.stringify(target, null, 2)}\n`);
  print([`meterkit conform --target ${path}`]);
}

async function prove(patterns: string[], { quick, whole = false, run, list, write, jobs }: Flags): Promise<void> {
  const idle = patterns.find((pattern) => ![...faults, ...rightMeters].some(({ id }) => matches(pattern, id)));
  if (idle !== undefined) throw new UserError(`"${idle}" matches no meter: see npm run proof -- --list`);
  const isChosen = ({ id }: Variant) => patterns.length === 0 || patterns.some((pattern) => matches(pattern, id));
  const wrong = faults.filter(isChosen);
  const right = (quick ? quickRightMeters : rightMeters).filter(isChosen);
  if (write !== undefined) return writeTarget([...wrong, ...right], write);
  if (list)
    return print([
      ...wrong.map((one) => `${one.id}  ${one.mistake}`),
      ...right.map((one) => `${one.id}  ${one.freedom}`),
    ]);

  const cases = (fault: Fault) => (run ? selectCases(suite, run) : casesFor(fault).slice(0, quick ? 1 : undefined));
  const hunts: Hunt[] = [];
  for await (const done of inTurn(wrong, jobs, (fault) => hunt(fault, cases(fault)))) {
    hunts.push(done);
    print(huntLines(done));
  }
  let cleared = 0;
  for (const meter of right) {
    const trial = await tryRight(run ? { ...meter, touches: run, shows: {} } : meter, whole, jobs);
    if (isCleared(trial)) cleared++;
    print(trialLines(trial));
  }

  const caught = hunts.filter(isCaught).length;
  print(['', `${caught} of ${wrong.length} wrong meters were caught`]);
  if (wrong.length === faults.length && !quick && !run) print(seenLines(suite, hunts));
  print([`${cleared} of ${right.length} right meters got no fail and no error`]);
  process.exitCode = caught === wrong.length && cleared === right.length ? 0 : 1;
}

runCommand(
  new Command('npm run proof --')
    .description('Run the suite against wrong meters, which it must catch, and right ones, which it must not fail.')
    .argument('[meter...]', 'ids or globs, such as wrong/recovery or right (default: all)')
    .option('--quick', 'each wrong meter against its first case, and one mixed right meter')
    .option('--whole', 'every case against each right meter, not only those that its freedom can touch')
    .option('--run <glob>', 'these cases in place of those that the meters name; may be repeated', repeatable)
    .option('--list', 'print the chosen meters, and run nothing')
    .option('--write <folder>', 'write a target file for one meter, and run nothing')
    .option('--jobs <n>', 'meters at once', wholeNumber(1, 64), 6)
    .addHelpText(
      'after',
      examples('npm run proof -- wrong/recovery', 'npm run proof -- right/one-task --write /tmp/one-task'),
    )
    .action(prove),
);
