import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Extraction } from '../analysis/extract';
import type { Prefixes } from '../analysis/groups';
import type { Format } from '../analysis/rows';
import { parseTime } from '../manager/flow-data/read-time';
import { printable } from '../text/escape';
import { addOutputOptions, examples, log, repeatable, seconds, wholeNumber } from './options';
import { formatOf, printTo } from './output';
import { prefixOption } from './prefix-option';

interface Flags {
  output?: string;
  where?: string[];
  tag?: string[];
  tags?: string;
  meter?: string;
  since?: number;
  until?: number;
  baseline: boolean;
}

interface SeriesFlags extends Flags {
  top: number;
  step?: number;
  prefix: Prefixes;
}

type ExtractFlags = SeriesFlags & Pick<Extraction, 'measure' | 'direction'> & { by?: string; format?: Format };

interface ReportFlags extends SeriesFlags {
  format?: Format | 'html';
  by?: string[];
  measure: 'bps' | 'pps';
  matrixSize: number;
}

const FORMATS = ['table', 'csv', 'ndjson'] as const;
const REPORT_FORMATS = [...FORMATS, 'html'] as const;
const YEAR = 366 * 86_400;

function time(text: string): number {
  const parsed = parseTime(text);
  if (parsed !== undefined) return parsed;
  throw new InvalidArgumentError('Give a date, or a date and a time, such as 2025-03-01 or 2025-03-01T08:00+01:00.');
}

/** A message that names its line stands alone, as a compiler's does. */
function warn(message: string): void {
  if (message.startsWith('warning: ')) log(message);
  else console.error(printable(message));
}

/** @param rereads Whether the files are read twice, so that a pipe must be copied. */
async function inputOf(paths: string[], flags: Flags, rereads: boolean) {
  const { parseCondition } = await import('../analysis/conditions');
  const { orderedFiles } = await import('../analysis/rates/run');
  const { loadTags } = await import('../analysis/tags');
  const { fileLabel } = await import('../text/read');

  const { where = [], tag = [], since, until, baseline, meter } = flags;
  const selection = { where: parseCondition(where.join(' ')), tags: loadTags(tag, flags.tags), since, until };
  const files = rereads ? await orderedFiles(paths) : [{ path: paths[0], name: fileLabel(paths[0]) }];
  return { run: { files, baseline, meter }, selection };
}

async function rates(paths: string[], flags: Flags & { format?: Format }): Promise<void> {
  const { rateLines } = await import('../analysis/rates/print');

  const print = printTo(flags.output, [...paths, flags.tags]);
  const { run, selection } = await inputOf(paths, flags, paths.length > 1);
  for await (const lines of rateLines(run, selection, formatOf(flags, FORMATS), warn)) await print(lines);
}

async function extract(paths: string[], flags: ExtractFlags): Promise<void> {
  const { extractLines } = await import('../analysis/extract');
  const { findGrouping, groupings } = await import('../analysis/groups');

  const print = printTo(flags.output, [...paths, flags.tags]);
  const { run, selection } = await inputOf(paths, flags, true);
  const name = flags.by ?? (selection.tags.length > 0 ? 'tag' : undefined);
  const by = name === undefined ? undefined : findGrouping(name, groupings(selection.tags, flags.prefix));
  const format = formatOf(flags, FORMATS);
  await print(await extractLines(run, { ...flags, ...selection, by, format, stepMs: flags.step }, warn));
}

async function report(paths: string[], flags: ReportFlags): Promise<void> {
  const { findGrouping, groupings } = await import('../analysis/groups');
  const { reportPage } = await import('../analysis/report/page');
  const { reportRecords } = await import('../analysis/report/records');
  const { buildReports } = await import('../analysis/report/report');
  const { reportText } = await import('../analysis/report/text');

  const print = printTo(flags.output, [...paths, flags.tags]);
  const { run, selection } = await inputOf(paths, flags, true);
  const known = groupings(selection.tags, flags.prefix);
  const chosen = flags.by?.flatMap((names) => names.split(',')).map((name) => findGrouping(name, known)) ?? known;
  const unit = flags.measure === 'pps' ? 'packets' : 'octets';
  const options = { ...flags, ...selection, groupings: [...new Set(chosen)], stepMs: flags.step, unit } as const;
  const reports = await buildReports(run, options, warn);

  const printers = {
    table: () => reportText(reports),
    csv: () => reportRecords(reports, 'csv'),
    ndjson: () => reportRecords(reports, 'ndjson'),
    html: () => [reportPage(reports)],
  };
  await print(printers[formatOf(flags, REPORT_FORMATS)]());
}

function addReadingCommand(flows: Command, name: string, formats: readonly string[]): Command {
  const command = flows
    .command(name)
    .argument('<file...>', 'flow data files in any order, compressed with gzip or not; - is standard input')
    .option('--where <condition>', 'only flows such as "port=80,443 host!=10.0.0.0/8"', repeatable)
    .option('--tag <name:condition>', 'name the flows that meet a condition; the first tag that fits wins', repeatable)
    .option('--tags <file>', 'tags from a file, one a line')
    .option('--meter <name>', 'only this meter')
    .option('--since <time>', 'only from this time on, in UTC unless it has a zone', time)
    .option('--until <time>', 'only up to this time', time)
    .option('--no-baseline', 'count the first data set too, from zero');
  return addOutputOptions(command, formats);
}

function addSeriesCommand(flows: Command, name: string, formats: readonly string[]): Command {
  return addReadingCommand(flows, name, formats)
    .option('--top <n>', 'how many of the largest groups to show', wholeNumber(1, 1000), 10)
    .option('--step <length>', 'join the intervals of each 15m, 1h or 1d, say', (text) => 1000 * seconds(1, YEAR)(text))
    .addOption(prefixOption());
}

const choice = (flag: string, description: string, choices: string[]) =>
  new Option(flag, description).choices(choices).default(choices[0]);

const GROUPS = 'tag, protocol, port, conversation, host, network, as, mac, class, kind, or any attribute';

export function addFlowsCommand(program: Command): void {
  const flows = program
    .command('flows')
    .description('turn flow data files into rates, time series and reports')
    .addHelpText(
      'after',
      examples(
        'meterkit flows rates monday.flows',
        'meterkit flows extract *.flows --by port',
        'meterkit flows report *.flows -o week.html',
      ),
    );

  addReadingCommand(flows, 'rates', FORMATS)
    .description("print each flow's packets and octets in each interval")
    .addHelpText(
      'after',
      examples(
        'meterkit flows rates monday.flows --where host=192.0.2.7',
        'meterkit flows rates *.flows.gz --tag web:port=80,443 --tag dns:port=53 -o rates.csv',
      ),
    )
    .action(rates);

  addSeriesCommand(flows, 'extract', FORMATS)
    .description('print time series: a row for each interval, and a column for each group of flows')
    .option('--by <group>', `${GROUPS} (default: tag, if there are tags)`)
    .addOption(choice('--measure <measure>', 'rates, or counts', ['bps', 'pps', 'octets', 'packets']))
    .addOption(choice('--direction <direction>', 'split gives a column to each', ['both', 'to', 'from', 'split']))
    .addHelpText(
      'after',
      examples(
        'meterkit flows extract *.flows --by port --top 5 > ports.dat',
        'meterkit flows extract *.flows --tags sites.tags --measure octets --step 1d -o daily.csv',
      ),
    )
    .action(extract);

  addSeriesCommand(flows, 'report', REPORT_FORMATS)
    .description('report the largest protocols, ports and hosts, and who sends to whom')
    .option('--by <groups>', `only these sections: ${GROUPS}`, repeatable)
    .option('--matrix-size <n>', 'how many senders and receivers a matrix names', wholeNumber(1, 50), 8)
    .addOption(choice('--measure <measure>', 'bits or packets a second', ['bps', 'pps']))
    .addHelpText(
      'after',
      examples(
        'meterkit flows report monday.flows',
        'meterkit flows report *.flows.gz -o week.html',
        'meterkit flows report *.flows --by kind --where flowKind=78 --format csv',
      ),
    )
    .action(report);
}
