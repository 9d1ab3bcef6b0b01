// What top and view share: their flags, and the way that they are stopped.
import { hostname } from 'node:os';
import { type Command, Option } from 'commander';
import type { WatchOptions } from '../analysis/live/watch';
import { seconds } from './options';
import { addSnmpOptions, METER_ARGUMENT, type SnmpFlags, snmpOptionsOf } from './snmp-options';

export interface LiveFlags extends SnmpFlags {
  rules?: string;
  ruleSet?: string;
  interval: number;
}

/** @param addOwn Adds the command's own flags, which stand before those of SNMP. */
export function addLiveOptions(command: Command, addOwn: (command: Command) => void): Command {
  command
    .argument('<meter>', METER_ARGUMENT)
    .option('--rule-set <number|name>', 'the rule set to show (default: the running one with the most flows)')
    .addOption(
      new Option(
        '-r, --rules <file>',
        'run these rules meanwhile; this writes, and tries the community "private"',
      ).conflicts('ruleSet'),
    )
    .option('--interval <seconds>', 'how often to read the meter', seconds(0.1, 3600), 2);
  addOwn(command);
  return addSnmpOptions(command);
}

export async function watchOptionsOf(tool: string, address: string, flags: LiveFlags): Promise<WatchOptions> {
  const { loadRules } = await import('../manager/rules/load');
  const owner = `meterkit-${tool}@${hostname().split('.')[0]}:${process.pid}`;
  const ownTask = flags.rules === undefined ? undefined : { rules: await loadRules(flags.rules), owner };
  const snmp = await snmpOptionsOf(address, flags, ownTask ? 'write' : 'read');
  return { snmp, intervalMs: 1000 * flags.interval, ruleSet: flags.ruleSet, ownTask };
}

/** Aborts on a signal or a closed pipe, where the process would otherwise end before it had removed its rows. */
export function interruption(): AbortController {
  const controller = new AbortController();
  const abort = () => controller.abort();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, abort);
  process.on('SIGHUP', abort);
  process.stdout.removeAllListeners('error').on('error', abort);
  return controller;
}
