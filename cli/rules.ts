import type { Command } from 'commander';
import type { PacketFlags } from '../manager/rules/check/packet';
import type { Reading } from '../manager/rules/rule-file';
import { printable } from '../text/escape';
import { fileLabel } from '../text/read';
import { type Diagnostic, formatDiagnostic } from '../text/source';
import { UserError } from '../text/user-error';
import { examples, repeatable } from './options';

const FILE = 'a rule file, an SRL program, - for standard input, or the name of a built-in rule set';

export function addRulesCommand(program: Command): void {
  const rules = program
    .command('rules')
    .description('check, compile and trace rule files and SRL programs')
    .addHelpText(
      'after',
      examples(
        'meterkit rules check examples/site.rules',
        'meterkit rules compile examples/services.srl',
        'meterkit rules explain five-tuple --dest 192.0.2.2:53 --protocol udp',
      ),
    );

  rules
    .command('check')
    .description('find mistakes and inconsistencies; exits with 1 if there are errors')
    .argument('<file...>', FILE)
    .option('--strict', 'exit with 1 on warnings too')
    .addHelpText('after', examples('meterkit rules check site.rules', 'meterkit rules check --strict *.srl'))
    .action(check);

  rules
    .command('compile')
    .description('print the numbered rules that a meter gets, as a rule file')
    .argument('<file>', FILE)
    .addHelpText(
      'after',
      examples('meterkit rules compile site.srl > site.rules', 'meterkit rules compile end-systems'),
    )
    .action(compile);

  rules
    .command('explain')
    .description('trace a packet and its reply through the rules, to the flow key')
    .argument('<file>', FILE)
    .option('--source <address[:port]>', 'where the packet comes from (default: 192.0.2.1:49152)')
    .option('--dest <address[:port]>', 'where it goes (default: 192.0.2.2:80)')
    .option('--protocol <name|number>', 'its transport type (default: tcp)')
    .option('--with <attribute=value>', 'any other attribute of the packet; may be repeated', repeatable)
    .addHelpText(
      'after',
      examples(
        'meterkit rules explain site.rules --source 10.9.0.7:50000 --dest 192.0.2.2:443',
        "meterkit rules explain site.srl --dest '[2001:db8::53]:53' --protocol udp",
        'meterkit rules explain adjacent --with SourceAdjacentAddress=02-00-00-00-00-01',
      ),
    )
    .action(explain);
}

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

function summary(diagnostics: readonly Diagnostic[], errors: number, ruleCount: number): string {
  const warnings = diagnostics.length - errors;
  if (errors > 0) return `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
  return `${counted(ruleCount, 'rule')}, ${warnings > 0 ? counted(warnings, 'warning') : 'no problems'}`;
}

/** Gives the exit status that the file deserves. */
async function checkFile(file: string, strict: boolean): Promise<number> {
  const { readRules } = await import('../manager/rules/load');
  const { checkRules } = await import('../manager/rules/check/check');
  const reading = await readRules(file);
  const { diagnostics, wasCutShort } = checkRules(reading, file);
  for (const diagnostic of diagnostics) console.log(formatDiagnostic(diagnostic));
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const caveat = wasCutShort ? ' (it has too many paths to follow them all)' : '';
  console.log(`${printable(fileLabel(file))}: ${summary(diagnostics, errors, reading.file.rules.length)}${caveat}`);
  return errors > 0 || (strict && diagnostics.length > 0) ? 1 : 0;
}

async function check(files: string[], { strict = false }): Promise<void> {
  let worst = 0;
  for (const file of files) {
    const status = await checkFile(file, strict).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      console.error(printable(`meterkit: ${error.message}`));
      return error.exitStatus;
    });
    process.exitCode = worst = Math.max(worst, status);
  }
}

async function read(file: string): Promise<Reading> {
  const { accepted, readRules } = await import('../manager/rules/load');
  return accepted(await readRules(file));
}

async function compile(name: string): Promise<void> {
  const { printRules } = await import('../manager/rules/print');
  const { file } = await read(name);
  process.stdout.write(printRules(file.rules, file));
}

async function explain(file: string, flags: PacketFlags): Promise<void> {
  const { packetOf } = await import('../manager/rules/check/packet');
  const { explain } = await import('../manager/rules/check/explain');
  const packet = packetOf(flags);
  process.stdout.write(explain(await read(file), packet));
}
