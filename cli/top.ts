import { type Command, Option } from 'commander';
import { addLiveOptions, interruption, type LiveFlags, watchOptionsOf } from './live-options';
import { examples, log, repeatable, wholeNumber } from './options';

interface Flags extends LiveFlags {
  where?: string[];
  sort: string;
  reverse?: boolean;
  top?: number;
  times?: number;
}

const SORTS = ['bps', 'pps', 'octets', 'packets', 'lifetime', 'source', 'dest', 'protocol'];

async function top(address: string, flags: Flags): Promise<void> {
  const { parseCondition } = await import('../analysis/conditions');
  const { watch, withOutagesLogged } = await import('../analysis/live/watch');
  const { printTop } = await import('../analysis/top/plain');
  const { showTop } = await import('../analysis/top/terminal');

  const { where = [], sort, reverse = false } = flags;
  const listing = { where: parseCondition(where.join(' ')), sort, reverse };
  const options = await watchOptionsOf('top', address, flags);
  const stop = interruption();
  const snapshots = watch(options, stop.signal);
  const onScreen = process.stdout.isTTY && process.env.TERM !== 'dumb' && flags.times === undefined;
  if (onScreen) await showTop(snapshots, listing, flags, () => stop.abort());
  else await printTop(withOutagesLogged(snapshots, log), listing, flags);
}

export function addTopCommand(program: Command): void {
  const command = program
    .command('top')
    .summary("show a meter's busiest flows in the terminal")
    .description(
      "Show a meter's busiest flows until q or Ctrl-C. Into a pipe, or with --times, print plain lines for each interval.",
    );
  addLiveOptions(command, (own) =>
    own
      .option('--where <condition>', 'only flows such as "port=80,443 host!=10.0.0.0/8"', repeatable)
      .addOption(new Option('--sort <column>', 'the order of the flows').choices(SORTS).default(SORTS[0]))
      .option('--reverse', 'turn the order round')
      .option('--top <n>', 'how many flows (default: a screenful, or 20)', wholeNumber(1, 1_000_000))
      .option('--times <n>', 'print so many intervals, and end', wholeNumber(1, 1_000_000_000)),
  )
    .addHelpText(
      'after',
      examples(
        'meterkit top localhost',
        'meterkit top 192.0.2.7 --community lab --rules five-tuple --where port=53 --sort pps',
        'meterkit top localhost --interval 10 --times 6 --top 5 > minute.txt',
      ),
    )
    .action(top);
}
