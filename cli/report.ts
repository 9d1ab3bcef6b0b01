import type { Command } from 'commander';
import type { RestateFlags } from '../conformance/report/restate';
import { examples } from './options';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('show a stored conformance report again, or merge the shards of a run')
    .argument('<file...>', 'what meterkit conform --json wrote: one whole run, or all of its shards')
    .option('--json <file>', 'write the report as JSON; - is standard output')
    .option('--junit <file>', 'write it as JUnit XML')
    .option('--html <file>', 'write it as one self-contained page')
    .option('--verbose', 'print a line for every case')
    .addHelpText(
      'after',
      examples('meterkit report report.json --html report.html', 'meterkit report shard-*.json --junit junit.xml') +
        '\n\nExit status: that of the run, or 2 if the files are not the whole of one run.',
    )
    .action(async (paths: string[], flags: RestateFlags) => {
      const { restate } = await import('../conformance/report/restate');
      process.exitCode = await restate(paths, flags);
    });
}
