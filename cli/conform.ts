import type { Command } from 'commander';
import type { ConformFlags } from '../conformance/conform';
import { examples, repeatable, wholeNumber } from './options';

const MOST_JOBS = 64;
const MOST_TRIALS = 10_000_000;

export function addConformCommand(program: Command): void {
  program
    .command('conform')
    .description('check a meter against RFC 2720, over SNMP and on real traffic')
    .option(
      '--target <target>',
      'the reference meter as process, netns or container; an exporter: ipfix, softflowd or pmacct; or a target file',
      'process',
    )
    .option('--run <glob>', 'run only the cases or areas that match; may be repeated', repeatable)
    .option('--skip <glob>', 'leave out the cases or areas that match; may be repeated', repeatable)
    .option('--cases <module>', 'add the cases that a JavaScript module exports; may be repeated', repeatable)
    .option('--capture <file>', 'in place of the suite, replay this capture and check the flows against tshark')
    .option('--list', 'print the chosen cases, and run nothing')
    .option('--bail', 'start no more cases after a failure or an error')
    .option('--strict', 'let warnings fail the run too')
    .option('--known-failing <file>', 'ids or patterns, one a line, of cases that are expected to fail')
    .option('--shard <i/n>', 'run one of N parts of the chosen cases; meterkit report merges their JSON')
    .option('--seed <n>', 'for the random choices of the cases (default: 1)', wholeNumber(0, Number.MAX_SAFE_INTEGER))
    .option('--trials <n>', 'for a long run of the cases in the area random', wholeNumber(1, MOST_TRIALS))
    .option('--jobs <n>', 'cases at once, each on a meter of its own (default: 6)', wholeNumber(1, MOST_JOBS))
    .option('--json <file>', 'write the report as JSON; - is standard output')
    .option('--junit <file>', 'write it as JUnit XML')
    .option('--html <file>', 'write it as one self-contained page')
    .option('--evidence <folder>', "where each failure's pcap, rules and SNMP exchanges go (default: meterkit-report)")
    .option('--no-evidence', 'write no such folder')
    .option('--verbose', 'print a line for every case')
    .addHelpText(
      'after',
      examples(
        'meterkit conform',
        "meterkit conform --run recovery --run 'packages/*-selector' --verbose",
        'meterkit conform --run random/rule-sets --trials 10000 --seed 7',
        'meterkit conform --target acme.json --html report.html',
        'meterkit conform --target acme.json --capture day.pcap',
        'meterkit conform --target softflowd',
        'meterkit conform --target acme.json --known-failing known.txt --shard 1/4 --json shard-1.json',
      ) + '\n\nExit status: 0 no case failed, 1 a case failed, 2 the kit could not run or could not tell.',
    )
    .action(async (flags: ConformFlags) => {
      // Should a closed pipe end the run early, it has not passed.
      if (!flags.list) process.exitCode = 2;
      const { conform } = await import('../conformance/conform');
      process.exitCode = await conform(flags);
    });
}
