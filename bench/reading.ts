// How fast flows leave the meter: to Net-SNMP's walk, and to `meterkit collect`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Namespace } from '../conformance/targets/namespace';
import { meterMib as mib } from '../mib/meter-mib';
import { runTool } from '../traffic-gen/replay/launch';
import { expectAll, inTurn, measure, median, meterkit, secondsFor } from './measure';
import { type Finding, printFindings, seconds, times, whole } from './results';
import { withMeter } from './running-meter';
import type { Setting } from './setting';
import { bareFlows, captureOf } from './workloads';

const ROWS = 20_000;
/** inetCidrRouteTable: of the tables that snmpd serves by itself, the one that can be made large. */
const ROUTE_TABLE = '1.3.6.1.2.1.4.24.7';
const FLOW_TABLE = mib.flowDataToOctets.oid.slice(0, -2).join('.');

const linesIn = (path: string) => readFileSync(path, 'latin1').split('\n').slice(0, -1);

/** In a namespace of its own, where no packet can take them. */
async function addRoutes({ launch }: Namespace): Promise<void> {
  const routes = Array.from({ length: ROWS }, (_, i) => `route add 198.18.${i >> 8}.${i & 255}/32 dev lo\n`);
  expectAll('the status of ip', (await runTool(launch, ['ip', '-batch', '-'], routes.join(''))).status ?? -1, 0);
}

async function bulkWalk({ folder, runs }: Setting): Promise<Finding> {
  const namespace = await Namespace.open();
  try {
    await addRoutes(namespace);
    const configuration = join(folder, 'snmpd.conf');
    writeFileSync(configuration, 'rocommunity public\ndontLogTCPWrappersConnects yes\n');
    const state = `--persistentDir=${join(folder, 'snmpd')}`;
    namespace.start(['snmpd', '-f', '-C', '-c', configuration, '-m', '', state, '127.0.0.1:1162']);
    namespace.start(meterkit('meter', '--read', captureOf(bareFlows(ROWS), folder), '--rules', 'five-tuple'));
    const walking = (port: number, table: string) => async () => {
      const walk = [
        'snmpbulkwalk',
        '-v2c',
        '-c',
        'public',
        '-m',
        '',
        '-On',
        '-Cr50',
        '-t',
        '5',
        `127.0.0.1:${port}`,
        table,
      ];
      const run = await measure(namespace.inside(walk), folder);
      const values = linesIn(run.output).length;
      if (values < 10 * ROWS) throw new Error(`the walk of ${table} gave only ${values} values`);
      return values / run.seconds;
    };
    const walks = [walking(1161, FLOW_TABLE), walking(1162, ROUTE_TABLE)];
    await sleep(3000);
    await inTurn(1, walks); // snmpd loads its table at the first request
    const [ours, snmpd] = (await inTurn(runs, walks)).map(median);
    return {
      work: `snmpbulkwalk of ${whole(ROWS)} flows, against as many routes from snmpd`,
      measured: `${whole(ours)} values a second, ${times(ours / snmpd)}`,
      target: 'at least 1×',
      met: ours >= snmpd,
    };
  } finally {
    await namespace.close();
  }
}

const A_WEEK = '604800';
const TEN_ATTRIBUTES = [
  ...['sourcePeerAddress', 'destPeerAddress', 'sourceTransAddress', 'destTransAddress'],
  ...['toPDUs', 'toOctets', 'fromPDUs', 'fromOctets', 'firstTime', 'lastActiveTime'],
].join();

/** The seconds for `collect` to start and write all flows, and for its next collection, once some have changed. */
function collections(flows: number, changed: number, folder: string): Promise<[number, number]> {
  const sources = ['--read', captureOf(bareFlows(flows), folder), '--read', '-'];
  const someAgain = captureOf({ ...bareFlows(flows), file: `${changed}-of-${flows}.pcap`, packets: changed }, folder);
  return withMeter([...sources, '--rules', 'five-tuple', '--max-flows', String(2 * flows)], async (meter) => {
    const file = join(folder, `collected-${meter.port}.csv`);
    const what = ['--rule-set', '2', '--attributes', TEN_ATTRIBUTES, '--interval', A_WEEK, '--verbose', '-o', file];
    await meter.drained();
    await sleep(100);
    const started = performance.now();
    const [program, ...args] = meterkit('collect', `127.0.0.1:${meter.port}`, ...what);
    const collector = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
    const closed = once(collector, 'close');
    try {
      for await (const line of createInterface(collector.stderr)) if (line.includes(`${flows} flows`)) break;
      const full = (performance.now() - started) / 1000;
      collector.stderr.resume();
      meter.stdin.end(readFileSync(someAgain));
      await meter.drained(2);
      // It collects once more when it is told to end.
      const partial = await secondsFor(() => (collector.kill(), closed));
      const again = linesIn(file).length - 1 - flows;
      if (again <= 0 || again > changed) throw new Error(`${again} flows were collected again, of ${changed} changed`);
      return [full, partial];
    } finally {
      collector.kill('SIGKILL');
      rmSync(file, { force: true });
    }
  });
}

export async function readingSection(setting: Setting): Promise<void> {
  const { folder, runs } = setting;
  const [small] = await inTurn(runs, [() => collections(100_000, 1000, folder)]);
  const time = median(small.map(([full]) => full));
  const [full, partial] = await collections(1_000_000, 10_000, folder);
  printFindings('Reading flows', [
    await bulkWalk(setting),
    { work: '`collect`, 100,000 flows of 10 attributes', measured: seconds(time), target: 'under 3 s', met: time < 3 },
    {
      work: '`collect`, when 1% of a million flows changed',
      measured: `${seconds(partial)}, ${times(partial / full)} the ${seconds(full)} for all`,
      target: 'under 0.1×',
      met: partial < 0.1 * full,
    },
  ]);
}
