import type { Command } from 'commander';
import { examples } from './options';

export function addMibCommand(program: Command): void {
  program
    .command('mib')
    .description('print the Meter MIB as an SMIv2 module, so that SNMP tools show names')
    .addHelpText(
      'after',
      examples(
        'mkdir -p ~/.snmp/mibs && meterkit mib > ~/.snmp/mibs/FLOW-METER-MIB',
        'snmpbulkwalk -v2c -c public -m FLOW-METER-MIB 127.0.0.1:1161 flowMIB',
      ),
    )
    .action(async () => {
      const { meterModule } = await import('../mib/meter-module');
      const { printModule } = await import('../mib/module-printer');
      process.stdout.write(printModule(meterModule));
    });
}
