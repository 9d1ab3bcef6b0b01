// The meter as a server: how soon it answers, and how it meters and answers at once.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { controlTables } from '../manager/rows';
import { downloadRuleSet } from '../manager/rule-sets';
import { loadRules } from '../manager/rules/load';
import { assign } from '../manager/snmp/binding';
import { startTask } from '../manager/tasks';
import { hostMib } from '../mib/host-mib';
import { meterMib as mib } from '../mib/meter-mib';
import { expectAll, inTurn, measure, median, meterkit, quantile, secondsFor } from './measure';
import { type Finding, printFindings, seconds, times, whole } from './results';
import { type RunningMeter, withMeter } from './running-meter';
import type { Setting } from './setting';
import { bareFlows, captureOf, skewed } from './workloads';

const ROOM = ['--max-flows', '1200000'];
const DEFAULT_TASK = 1;

/** A named pipe, so that the rules can be downloaded before the first packet. */
function pipeFor(capture: string, folder: string) {
  const path = join(folder, 'pipe');
  rmSync(path, { force: true });
  execFileSync('mkfifo', [path]);
  return {
    path,
    fill: () => once(spawn('dd', [`if=${capture}`, `of=${path}`, 'bs=64k'], { stdio: 'ignore' }), 'close'),
  };
}

async function downloadedRules({ folder, runs }: Setting): Promise<Finding[]> {
  const capture = captureOf(skewed, folder);
  const { rules } = await loadRules('five-tuple');
  const counting = async (path: string) => (await measure(meterkit('count', path, '--format', 'csv'), folder)).seconds;
  const fromPipe = async () => {
    const { path, fill } = pipeFor(capture, folder);
    return (await Promise.all([counting(path), fill()]))[0];
  };
  const serving = (alone: boolean) => async () => {
    const { path, fill } = pipeFor(capture, folder);
    const started = performance.now();
    return withMeter(['--read', path, ...ROOM], async (meter) => {
      await startTask(meter.rows, { current: await downloadRuleSet(meter.rows, rules, 'five-tuple') });
      if (alone) await meter.rows.destroy(controlTables.task, DEFAULT_TASK);
      const [packets] = await Promise.all([meter.drained(), fill()]);
      const taken = (performance.now() - started) / 1000;
      expectAll(
        'the packets metered',
        packets - (await meter.client.get(mib.flowInterfaceLostPackets, 1)),
        skewed.packets,
      );
      return taken;
    });
  };
  const jobs = [() => counting(capture), fromPipe, serving(true), serving(false)];
  const [file, pipe, alone, both] = (await inTurn(runs, jobs)).map(median);
  const against = (time: number) =>
    `${seconds(time)}: ${times(time / pipe)} \`count\` on the same pipe, ${times(time / file)} on the file`;
  return [
    {
      work: 'start `meter`, download the five-tuple rules, meter 10 million packets from a pipe',
      measured: against(alone),
      target: 'at most 1.3×',
      met: alone <= 1.3 * pipe,
    },
    { work: 'the same, with rule set 1 left running too', measured: against(both), target: '' },
  ];
}

/** Gets, one after another, until `busy` says that it is over. */
async function promptness(work: string, { client }: RunningMeter, busy: () => boolean): Promise<Finding> {
  const waits: number[] = [];
  for (const deadline = Date.now() + 60_000; busy(); await sleep(1)) {
    if (Date.now() > deadline) throw new Error(`${work}: it did not end`);
    waits.push(await secondsFor(() => client.get(hostMib.sysUpTime)));
  }
  const most = quantile(waits, 0.99);
  const measured = `99% of ${whole(waits.length)} within ${seconds(most)}; the slowest ${seconds(Math.max(...waits))}`;
  return { work, measured, target: '99% within 20 ms', met: most <= 0.02 };
}

function whileSaturated({ folder }: Setting): Promise<Finding> {
  const reads = Array.from({ length: 3 }, () => ['--read', captureOf(skewed, folder)]);
  return withMeter([...reads.flat(), '--rules', 'five-tuple', ...ROOM], (meter) => {
    let busy = true;
    void meter.drained(reads.length).finally(() => (busy = false));
    return promptness('Gets while it meters three captures as fast as it can', meter, () => busy);
  });
}

function whileRecovering({ folder }: Setting): Promise<Finding> {
  const flows = bareFlows(1_000_000);
  return withMeter(['--read', captureOf(flows, folder), '--rules', 'five-tuple', ...ROOM], async (meter) => {
    const left = () => meter.client.get(mib.flowRuleInfoFlowRecords, 2);
    await meter.drained();
    expectAll('the flows', await left(), flows.flows);
    await sleep(1100);
    await meter.client.set(assign(mib.flowInactivityTimeout, 0, 1));
    let count = flows.flows;
    const watching = (async () => {
      while (count > 0) count = await sleep(50).then(left);
    })();
    const finding = await promptness('Gets while it recovers a million flows', meter, () => count > 0);
    await watching;
    return finding;
  });
}

async function startUp({ folder, runs }: Setting): Promise<Finding[]> {
  const lasting = (command: string[]) => async () => (await measure(command, folder)).seconds;
  const firstAnswer = () => {
    const started = performance.now();
    return withMeter([], ({ client }) =>
      client.get(hostMib.sysUpTime).then(() => (performance.now() - started) / 1000),
    );
  };
  const jobs = [lasting([process.execPath, '-e', '0']), firstAnswer, lasting(meterkit('--help'))];
  const [bare, ...starts] = (await inTurn(5 * runs, jobs)).map(median);
  return ['from its start to its first answer', '`meterkit --help`'].map((work, i) => ({
    work,
    measured: `${seconds(starts[i])}, ${times(starts[i] / bare)} \`node -e 0\``,
    target: 'at most 3×',
    met: starts[i] <= 3 * bare,
  }));
}

export async function servingSection(setting: Setting): Promise<void> {
  printFindings('The meter', [
    ...(await downloadedRules(setting)),
    await whileSaturated(setting),
    await whileRecovering(setting),
    ...(await startUp(setting)),
  ]);
}
