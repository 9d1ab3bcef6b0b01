import { type Command, Option } from 'commander';
import type { TimeFilterStyle } from '../meter/agent/views/time-filter';
import type { OctetLayer } from '../meter/packet-processor';
import type { RouterSettings } from '../meter/records/setup';
import type { SourceSpec } from '../meter/sources';
import { UserError } from '../text/user-error';
import { examples, log, octetsOption, repeatable, wholeNumber } from './options';
import { addRouterOptions } from './router-options';

interface Flags extends RouterSettings {
  config?: string;
  listen?: string;
  rules?: string[];
  community?: string;
  writeCommunity?: string;
  maxFlows?: number;
  maxMessage?: number;
  octets?: OctetLayer;
  timeFilter?: TimeFilterStyle;
  runAs?: string;
}

const DEFAULT_PORT = 1161;

async function runMeter({ config: path, ...flags }: Flags, sources: SourceSpec[]): Promise<void> {
  const { formatEndpoint, parseEndpoint } = await import('../text/endpoint');
  const { inlineGenerously } = await import('../meter/inlining');
  const { dropRoot } = await import('../meter/privileges');
  const { startMeter } = await import('../meter/start');
  const { refuseWithout, routerOf } = await import('./router-setup');
  const config = path === undefined ? {} : (await import('../meter/config')).readConfig(path, log);
  // A flag replaces what the file says.
  const { listen, rules = [], ...options } = { ...config, ...flags, ...(sources.length > 0 && { sources }) };
  if (options.export === '-')
    throw new UserError('the meter says on standard output where it listens: export to a file');
  if (options.export === undefined) {
    refuseWithout(options, ['oneWay', 'anonymise', 'fields', 'idleTimeout', 'activeTimeout'], '--export');
  }
  const { ruleSets, packets, exporting } = await routerOf(options, rules, false);

  const endpoint = listen === undefined ? undefined : parseEndpoint(listen, DEFAULT_PORT);
  const meter = await startMeter({ ...options, listen: endpoint, ruleSets, packets, exporting, log });
  inlineGenerously();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void meter.stop());
  try {
    dropRoot(options.runAs);
    console.log(`listening on udp:${formatEndpoint(meter.address)}`);
    await meter.drained;
  } catch (error) {
    await meter.stop();
    throw error;
  }
}

export function addMeterCommand(program: Command): void {
  // One list for both kinds, so that interfaces are numbered in the order of the flags.
  const sources: SourceSpec[] = [];
  const command = program
    .command('meter')
    .summary('run the reference meter')
    .description('Run the reference meter, and serve its flows over SNMP until it is interrupted.')
    .option('--listen <host:port>', `where to answer; port 0 takes a free one (default: 127.0.0.1:${DEFAULT_PORT})`)
    .option('--interface <name>', 'meter a network interface', (name) => {
      sources.push({ interface: name });
    })
    .option('--read <file>', 'meter a capture file or stream as one interface; - is standard input', (read) => {
      sources.push({ read });
    })
    .option('-r, --rules <file>', 'run a rule file, an SRL program or a built-in rule set from the start', repeatable)
    .option('--community <name>', 'the community that reads (default on loopback: public)')
    .option('--write-community <name>', 'the community that reads and writes (default on loopback: private)')
    .option('--max-flows <n>', 'the size of the flow table (default: 65535)', wholeNumber(1, 50_000_000))
    .option('--max-message <octets>', 'the longest SNMP message to send (default: 65507)', wholeNumber(484, 65507))
    .addOption(octetsOption())
    .addOption(
      new Option('--time-filter <style>', 'how a walk treats time marks (default: one-pass)').choices([
        'one-pass',
        'traditional',
      ]),
    )
    .option('--run-as <user>', 'whom to become if started as root (default: nobody)')
    .option('--config <file>', 'JSON with these settings, SNMPv3 users, views and notifications');
  addRouterOptions(command)
    .addHelpText(
      'after',
      examples(
        'meterkit meter --read day.pcap --rules five-tuple',
        'meterkit generate examples/scenarios/office.json -o - | meterkit meter --read - --rules end-systems',
        'sudo meterkit meter --interface eth1 --listen 0.0.0.0:161 --config meter.json',
        'sudo meterkit meter --interface eth1 --export ipfix://192.0.2.9:4739',
      ),
    )
    .action((flags: Flags) => runMeter(flags, sources));
}
