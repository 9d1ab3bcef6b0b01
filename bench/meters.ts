// The meters that are compared, each set to make five-tuple flows of a capture, and asked how many packets it saw.
import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Cost, measure, meterkit, sumOfColumns } from './measure';

export interface Metered extends Cost {
  readonly packets: number;
}

export interface Contender {
  readonly name: string;
  /** @param folder An empty one. */
  meter(capture: string, folder: string): Promise<Metered>;
}

export interface Peer extends Contender {
  /** In this run, and meterkit does not. */
  readonly alsoDoes: string;
}

export async function runOnce(contender: Contender, capture: string, parent: string): Promise<Metered> {
  const folder = mkdtempSync(join(parent, 'run-'));
  try {
    return await contender.meter(capture, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function printingCsv(name: string, command: (capture: string) => string[]): Contender {
  return {
    name,
    async meter(capture, folder) {
      const run = await measure(command(capture), folder);
      return { ...run, packets: sumOfColumns(run.output, ['toPDUs', 'fromPDUs']) };
    },
  };
}

/** @param repeats How often it reads the capture. */
export const count = (rules = 'five-tuple', repeats = 1) =>
  printingCsv('meterkit count', (capture) =>
    meterkit('count', ...new Array<string>(repeats).fill(capture), '--rules', rules, '--format', 'csv'),
  );

export const handWritten = printingCsv('hand-written loop', (capture) => [
  process.execPath,
  join(__dirname, 'five-tuple-loop.js'),
  capture,
]);

const numberIn = (text: string | Buffer, pattern: RegExp) => Number(pattern.exec(String(text))?.[1]);

const nfpcapd: Peer = {
  name: 'nfpcapd',
  alsoDoes: 'keeps each direction apart, follows TCP flags, reassembles fragments and expires flows, on three threads',
  async meter(capture, folder) {
    const flows = mkdtempSync(join(folder, 'flows-'));
    const run = await measure(['nfpcapd', '-r', capture, '-w', flows], folder);
    return { ...run, packets: numberIn(execFileSync('nfdump', ['-R', flows, '-I']), /^Packets: (\d+)/m) };
  },
};

const softflowd: Peer = {
  name: 'softflowd',
  alsoDoes: 'follows TCP flags, keeps flows in order of expiry, and sends them as IPFIX (here to loopback)',
  async meter(capture, folder) {
    const collector = createSocket('udp4').bind(0, '127.0.0.1');
    await once(collector, 'listening');
    const exporting = ['-n', `127.0.0.1:${collector.address().port}`, '-v', '10', '-b'];
    const command = ['softflowd', '-r', capture, '-d', '-6', '-c', 'none', '-m', '2000000', ...exporting];
    const run = await measure(command, folder).finally(() => collector.close());
    return { ...run, packets: numberIn(readFileSync(run.output), /^Packets processed: (\d+)/m) };
  },
};

const pmacctd: Peer = {
  name: 'pmacctd',
  alsoDoes:
    'keeps each direction apart, hands packets to a plug-in process, and waits about 5 s in all at its start and end',
  async meter(capture, folder) {
    const [configuration, flows] = [join(folder, 'pmacctd.conf'), join(folder, 'flows.csv')];
    const settings = {
      pcap_savefile: capture,
      plugins: 'print',
      aggregate: 'src_host,dst_host,proto,src_port,dst_port',
      plugin_pipe_size: 2 ** 28,
      plugin_buffer_size: 2 ** 16,
      print_cache_entries: 200_003,
      print_refresh_time: 3600,
      print_output: 'csv',
      print_output_file: flows,
      print_output_file_append: true,
    };
    writeFileSync(
      configuration,
      Object.entries(settings)
        .map(([key, value]) => `${key}: ${value}\n`)
        .join(''),
    );
    const run = await measure(['pmacctd', '-f', configuration], folder);
    return { ...run, packets: sumOfColumns(flows, ['PACKETS']) };
  },
};

const argus: Peer = {
  name: 'argus',
  alsoDoes: 'follows the state of each connection, and reports every flow every 5 s of the capture',
  async meter(capture, folder) {
    const flows = join(folder, 'flows');
    const run = await measure(['argus', '-X', '-r', capture, '-w', flows], folder);
    return { ...run, packets: numberIn(execFileSync('racount', ['-r', flows]), /^\s*sum\s+\d+\s+(\d+)/m) };
  },
};

export const peers = [nfpcapd, softflowd, pmacctd, argus];
