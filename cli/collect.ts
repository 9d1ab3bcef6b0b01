import { setMaxListeners } from 'node:events';
import { type Command, Option } from 'commander';
import type { Job, Settings } from '../manager/collect/job';
import { MAX_INTEGER32 } from '../mib/smi';
import { UserError } from '../text/user-error';
import { examples, flagOf, log, repeatable, seconds, wholeNumber } from './options';
import { anonymiseOption } from './router-options';
import { addSnmpOptions, METER_ARGUMENT, type SnmpFlags, snmpOptionsOf } from './snmp-options';

interface Flags extends Omit<Settings, 'ruleSets' | 'alerts'>, SnmpFlags {
  config?: string;
  ruleSet?: string[];
  alert?: string[];
  verbose?: boolean;
}

const WEEK = 604_800;
/** What differs from meter to meter, and so belongs in the configuration file. */
const OF_ONE_METER = [
  'name',
  'community',
  'snmpVersion',
  'user',
  'auth',
  'authKey',
  'authKeyFile',
  'priv',
  'privKey',
  'privKeyFile',
];

async function jobsOf(address: string | undefined, { config, ruleSet, alert, ...flags }: Flags): Promise<Job[]> {
  const settings = { ...flags, ...(ruleSet && { ruleSets: ruleSet }), ...(alert && { alerts: alert }) };
  if (address !== undefined && config === undefined) {
    const nameOf = (setting: string) => flagOf(setting === 'alerts' ? 'alert' : setting);
    const { jobOf } = await import('../manager/collect/job');
    return [await jobOf(await snmpOptionsOf(address, flags, 'write'), settings, nameOf)];
  }
  if (address !== undefined || config === undefined) {
    throw new UserError('give either a meter, as in "meterkit collect localhost", or --config FILE');
  }
  return (await import('../manager/collect/config')).readConfig(config, settings, log);
}

/** The first signal asks for a last collection. A second ends the process, which loses nothing either. */
function stopOnSignal(): AbortSignal {
  const controller = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'];
  const stop = () => {
    for (const signal of signals) process.off(signal, stop);
    controller.abort();
  };
  for (const signal of signals) process.on(signal, stop);
  return controller.signal;
}

async function run(address: string | undefined, flags: Flags): Promise<void> {
  const jobs = await jobsOf(address, flags);
  const { collect } = await import('../manager/collect/collect');
  // A closed pipe must not end the process before its readers are out of the meter.
  process.stdout.removeAllListeners('error');
  process.stderr.on('error', () => {});
  const stop = stopOnSignal();
  setMaxListeners(jobs.length, stop);
  const supervision = { stop, isPatient: flags.config !== undefined, isVerbose: flags.verbose ?? false };
  if (!(await collect(jobs, supervision, log))) process.exitCode = 2;
}

export function addCollectCommand(program: Command): void {
  const command = program
    .command('collect')
    .summary("collect a meter's flows into a flow data file")
    .description(
      'Collect flows from a meter at once, then at each interval, and once more when interrupted. With --rules, ' +
        'download and run them first. The meter keeps its flows until they are on disk, also between two runs.',
    )
    .argument('[meter]', METER_ARGUMENT)
    .addOption(new Option('--config <file>', 'JSON that lists many meters').conflicts(OF_ONE_METER))
    .optionsGroup('What to collect:')
    .option('-r, --rules <file>', 'a rule file, an SRL program or a built-in rule set to run (default: only read)')
    .option('-e, --standby <file>', 'the rules to run above the high-water mark')
    .option('--rule-set <number|name>', 'read this rule set of the meter (default without --rules: all)', repeatable)
    .option(
      '--attributes <list>',
      "what to write, with commas between (default: the rules' FORMAT, or all they save)",
      (list) => list.trim().split(/[\s,]+/),
    )
    .option('--snapshots', 'collect the counts of one exact moment, through two copies of the rule set')
    .optionsGroup('When:')
    .option(
      '-c, --interval <seconds>',
      'collect when the time of day is a multiple of this (default: 300)',
      seconds(0.1, WEEK),
    )
    .option(
      '-k, --keepalive <seconds>',
      'check for a restart, standby or flood this often (default: 10)',
      seconds(0.1, WEEK),
    )
    .option('--times <n>', 'stop after this many collections', wholeNumber(1, MAX_INTEGER32))
    .optionsGroup('Where to:')
    .option('-o, --output <file>', 'the file to add to; rename it to start a new one (default: standard output)')
    .addOption(
      new Option('--format <format>', "(default: by the file's extension, or flows)").choices([
        'flows',
        'csv',
        'ndjson',
      ]),
    )
    .option('--trace <file>', 'add the packets of flows that push PacketTrace to this file, in CSV or .ndjson')
    .addOption(anonymiseOption())
    .option('--name <name>', 'what the file calls the meter (default: HOST:PORT)')
    .option('-v, --verbose', 'tell of each collection')
    .optionsGroup('In the meter:')
    .option('--high-water-mark <percent>', 'when to switch to standby; 0 is never (default: 65)', wholeNumber(0, 100))
    .option(
      '--alert <quantity=mark>',
      'log each flow that passes a mark on its octets, packets, bitRate, packetRate or age',
      repeatable,
    )
    .option('--flood-mark <percent>', 'set when flood mode begins; 0 is never', wholeNumber(0, 100))
    .option('--inactivity-timeout <seconds>', 'set when a flow is idle', seconds(1, MAX_INTEGER32))
    .option('--sample-rate <n>', 'set every interface to count one packet in n', wholeNumber(0, MAX_INTEGER32))
    .option(
      '--reader-timeout <seconds>',
      'how long flows wait for a collector that has stopped; 0 is for ever (default: 3600)',
      seconds(0, MAX_INTEGER32),
    )
    .option('--owner <name>', "the owner of this collector's rows (default: from this host and the output file)")
    .option('--first-row <n>', 'the lowest rule set, task and reader number to take', wholeNumber(1, MAX_INTEGER32))
    .option('--clean-up', "at the end, remove this collector's task, readers and rule sets")
    .optionsGroup('SNMP:');
  addSnmpOptions(command, 'write')
    .addHelpText(
      'after',
      examples(
        'meterkit collect localhost --rules five-tuple --interval 10 -o lab.flows',
        'meterkit collect 192.0.2.7 --community lab -c300 -r site.rules -e end-systems -o site.flows',
        'meterkit collect 192.0.2.7 --community lab -o backup.csv    # a second reader',
        'meterkit collect localhost -r five-tuple --alert octets=5e6 --alert bitRate=100M/5 -o lab.flows',
        'meterkit collect --config meters.json',
      ),
    )
    .action(run);
}
