import { Argument, type Command } from 'commander';
import { examples } from './options';

const modules = {
  'FLOW-METER-MIB': async () => (await import('../mib/meter-module')).meterModule,
  'METERKIT-MIB': async () => (await import('../mib/meterkit-module')).meterkitModule,
};

export function addMibCommand(program: Command): void {
  program
    .command('mib')
    .description('print the Meter MIB as an SMIv2 module, so that SNMP tools show names')
    .addArgument(
      new Argument('[module]', "RFC 2720's, or our own for traces, alerts and notifications")
        .choices(Object.keys(modules))
        .default('FLOW-METER-MIB'),
    )
    .addHelpText(
      'after',
      examples(
        'mkdir -p ~/.snmp/mibs && meterkit mib > ~/.snmp/mibs/FLOW-METER-MIB',
        'meterkit mib METERKIT-MIB > ~/.snmp/mibs/METERKIT-MIB',
        'snmpbulkwalk -v2c -c public -m FLOW-METER-MIB 127.0.0.1:1161 flowMIB',
      ) +
        '\n\nThe modules import SNMPv2-TC and IF-MIB. On Debian and Ubuntu, the package snmp-mibs-downloader has those.',
    )
    .action(async (name: keyof typeof modules) => {
      const { printModule } = await import('../mib/module-printer');
      process.stdout.write(printModule(await modules[name]()));
    });
}
