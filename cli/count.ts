import type { Command } from 'commander';
import type { OctetLayer } from '../meter/packet-processor';
import type { RouterSettings } from '../meter/records/setup';
import { UserError } from '../text/user-error';
import type { CountFormat } from './count-output';
import { addOutputOptions, examples, log, octetsOption } from './options';
import { formatOf, type Print, printTo } from './output';
import { addRouterOptions } from './router-options';
import type { Router } from './router-setup';

interface Flags extends RouterSettings {
  rules?: string;
  octets?: OctetLayer;
  format?: CountFormat;
  output?: string;
  trace?: string;
}

const FORMATS = ['table', 'csv', 'ndjson', 'flows'] as const;

/** What the first `--rules` of a meter gets. */
const USUAL_RULE_SET = 2;

async function sinkFor({ records, exporting }: Router, format: CountFormat, octets: OctetLayer, print: Print) {
  if (!records) return undefined;
  const { exportSink, printSink } = await import('./count-sinks');
  if (exporting) return exportSink(exporting);
  if (format === 'flows') throw new UserError('a flow data file holds two-way flows: give --format csv or ndjson');
  return printSink(records, format, octets, print);
}

async function count(captures: string[], { rules, octets = 'frame', trace, ...settings }: Flags): Promise<void> {
  const { startMatchingThread, threadPays } = await import('../meter/offline/start-thread');
  // First, as it takes as long to start as all the rest.
  const thread =
    !settings.oneWay && !settings.export && !settings.routes && threadPays(captures)
      ? startMatchingThread()
      : undefined;
  const { countCaptures } = await import('../meter/count');
  const { inlineGenerously } = await import('../meter/inlining');
  const { countLines, countSummary } = await import('./count-output');
  const { refuseWithout, routerOf } = await import('./router-setup');

  if (settings.sampleRate === undefined) refuseWithout(settings, ['sampling'], '--sample-rate');
  if (settings.export !== undefined && (settings.format ?? settings.output) !== undefined) {
    throw new UserError(`--export writes IPFIX and prints nothing: leave out ${settings.format ? '--format' : '-o'}`);
  }
  const inputs = [...captures, rules, settings.routes, settings.anonymise];
  const [print, format] = [printTo(settings.output, inputs), formatOf(settings, FORMATS)];
  const router = await routerOf(settings, rules === undefined ? [] : [rules], true);
  const {
    ruleSets: [ruleSet],
    packets,
    anonymise,
  } = router;
  const writeTraces =
    trace === undefined
      ? undefined
      : (await import('./count-trace')).traceWriter(trace, ruleSet.rules, inputs, settings.output);
  const sink = await sinkFor(router, format, octets, print);
  const warn = (message: string) => log(`warning: ${message}`);
  const ruleSetNumber = ruleSet.setNumber ?? USUAL_RULE_SET;
  inlineGenerously();
  const options = { ...packets, ruleSet, ruleSetNumber, octets, warn, anonymise, thread, follow: sink?.follow };
  const counted = await countCaptures(captures, options);
  await writeTraces?.(counted);
  if (!sink) await print(countLines(counted, ruleSet, captures, format));
  if (format === 'table') log([countSummary(counted), ...(sink ? [sink.outcome()] : [])].join(', '));
}

export function addCountCommand(program: Command): void {
  const command = program
    .command('count')
    .summary('meter capture files offline, and print their flows')
    .description('Meter captures on their own clock, and print their flows. Several are read in turn, as one.')
    .argument('<capture...>', 'pcap or pcapng, compressed with gzip or not; - is standard input')
    .option('-r, --rules <file>', 'a rule file, an SRL program or a built-in rule set (default: five-tuple)')
    .addOption(octetsOption())
    .option('--trace <file>', 'write the packets of flows that push PacketTrace to this file, in CSV or .ndjson');
  addRouterOptions(addOutputOptions(command, FORMATS))
    .addHelpText(
      'after',
      examples(
        'meterkit count day.pcap.gz',
        'meterkit count day.pcap --rules end-systems --octets ip -o hosts.csv',
        'tcpdump -r day.pcap -w - udp | meterkit count - --format ndjson',
        'meterkit count day.pcap --routes pfx2as.gz --rules as-matrix',
        'meterkit count day.pcap --one-way --export ipfix://127.0.0.1:4739',
      ),
    )
    .action(count);
}
