// The flags that `meter` and `count` share for records, export, routes, sampling and anonymisation.
import { type Command, Option } from 'commander';
import { MAX_INTEGER32 } from '../mib/smi';
import { seconds, wholeNumber } from './options';

const WEEK = 604_800;

export function anonymiseOption(): Option {
  return new Option('--anonymise <keyfile>', 'write addresses under Crypto-PAn, with a key of 64 hex digits');
}

export function addRouterOptions(command: Command): Command {
  return command
    .optionsGroup('Records and export:')
    .option('--export <to>', 'send flow records as IPFIX to ipfix://HOST:PORT, or to a file')
    .option('--one-way', 'make a record for each direction, as routers do')
    .option('--fields <list>', 'what a record holds, with commas between', (list) => list.trim().split(/[\s,]+/))
    .option('--idle-timeout <seconds>', 'end a record after this long a silence (default: 64)', seconds(1, WEEK))
    .option('--active-timeout <seconds>', 'end a record at this age (default: 3600)', seconds(1, WEEK))
    .option('--observation-domain <n>', "the exporter's number (default: 1)", wholeNumber(0, 0xffffffff))
    .option('--template-refresh <seconds>', 'send the templates this often (default: 60)', seconds(1, WEEK))
    .option('--export-rate <n>', 'the most messages a second to a collector (default: 2000)', wholeNumber(1, 10_000))
    .addOption(anonymiseOption())
    .optionsGroup('Routes and sampling:')
    .option('--routes <file>', 'a routing table: prefix-to-AS text, or the output of bgpdump -m')
    .addOption(
      new Option('--asn <which>', 'the AS that SourceASN and DestASN mean (default: origin)').choices([
        'origin',
        'peer',
      ]),
    )
    .option('--sample-rate <n>', 'count one in n', wholeNumber(1, MAX_INTEGER32))
    .addOption(
      new Option('--sampling <method>', 'packets at random, in a row, or of whole flows (default: random)').choices([
        'random',
        'bursts',
        'flows',
      ]),
    )
    .option('--burst <packets>', 'the length of a burst (default: 100)', wholeNumber(1, 1_000_000))
    .optionsGroup('Options:')
    .option('--meter-id <n>', 'the value of the MeterID attribute (default: 0)', wholeNumber(0, 255));
}
