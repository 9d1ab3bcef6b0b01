import { type Command, Option } from 'commander';
import type { OctetLayer } from '../meter/packet-processor';
import type { CountFormat } from './count-output';
import { examples, log, octetsOption } from './options';

interface Flags {
  rules: string;
  octets?: OctetLayer;
  format: CountFormat;
}

/** What the first `--rules` of a meter gets. */
const USUAL_RULE_SET = 2;

async function count(captures: string[], { rules, octets = 'frame', format }: Flags): Promise<void> {
  const { loadRules } = await import('../manager/rules/load');
  const { countCaptures } = await import('../meter/count');
  const { inlineGenerously } = await import('../meter/inlining');
  const { writeLines } = await import('../text/write-lines');
  const { countLines, countSummary } = await import('./count-output');

  const file = await loadRules(rules);
  const warn = (message: string) => log(`warning: ${message}`);
  const ruleSetNumber = file.setNumber ?? USUAL_RULE_SET;
  inlineGenerously();
  const counted = await countCaptures(captures, { ruleSet: file, ruleSetNumber, octets, warn });
  await writeLines(process.stdout, countLines(counted, file, captures, format));
  if (format === 'table') log(countSummary(counted));
}

export function addCountCommand(program: Command): void {
  program
    .command('count')
    .summary('meter capture files offline, and print their flows')
    .description('Meter captures on their own clock, and print their flows. Several are read in turn, as one.')
    .argument('<capture...>', 'pcap or pcapng, compressed with gzip or not; - is standard input')
    .option('--rules <file>', 'a rule file, an SRL program or a built-in rule set', 'five-tuple')
    .addOption(octetsOption())
    .addOption(
      new Option('--format <format>', 'how to print').choices(['table', 'csv', 'ndjson', 'flows']).default('table'),
    )
    .addHelpText(
      'after',
      examples(
        'meterkit count day.pcap.gz',
        'meterkit count day.pcap --rules end-systems --octets ip --format csv > hosts.csv',
        'tcpdump -r day.pcap -w - udp | meterkit count - --format ndjson',
      ),
    )
    .action(count);
}
