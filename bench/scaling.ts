// How time and memory grow with the rules, the packets and the flows.
import { udp } from '../traffic-gen/builders';
import { captureOf as captureOfPackets } from '../traffic-gen/capture';
import { alice, bob } from '../traffic-gen/hosts';
import { controlTables } from '../manager/rows';
import { declareRulesReady, fillRuleSet } from '../manager/rule-sets';
import { loadRules } from '../manager/rules/load';
import { startTask } from '../manager/tasks';
import { type Cost, expectAll, inTurn, medianCost, secondsFor } from './measure';
import { count, runOnce } from './meters';
import { type Finding, megabytes, printFindings, seconds, times, whole } from './results';
import { networksRuleFile } from './rule-sets';
import { withMeter } from './running-meter';
import type { Setting } from './setting';
import { bareFlows, captureOf, millionFlows, scattered, skewed, tenthOfPackets, type Workload } from './workloads';

type Job = [workload: Workload, rules?: string, repeats?: number];

async function costsOf(jobs: readonly Job[], { folder, runs }: Setting): Promise<Cost[]> {
  const runners = jobs.map(([workload, rules, repeats = 1]) => async () => {
    const metered = await runOnce(count(rules, repeats), captureOf(workload, folder), folder);
    expectAll('the packets counted', metered.packets, repeats * workload.packets);
    return metered;
  });
  return (await inTurn(runs, runners)).map(medianCost);
}

/** The time to download the rules, and from then until a packet has been counted by them. */
function downloadAndActivation(path: string): Promise<[number, number]> {
  return withMeter(['--read', '-'], async (meter) => {
    const { client, rows } = meter;
    const { rules } = await loadRules(path);
    const number = await rows.createAndWait(controlTables.ruleSet);
    const download = await secondsFor(() => fillRuleSet(client, number, rules, 'networks'));
    const activation = await secondsFor(async () => {
      await rows.complete(controlTables.ruleSet, number, () => declareRulesReady(client, number));
      await startTask(rows, { current: number });
      meter.stdin.end(captureOfPackets([udp(alice, bob)]));
      await meter.drained();
    });
    return [download, activation];
  });
}

export async function rulesSection(setting: Setting): Promise<void> {
  const sizes = [
    { networks: 600, most: 1.5 },
    { networks: 32_000, most: 2 },
  ].map((size) => ({ ...size, path: networksRuleFile(size.networks, setting.folder) }));
  const [base, ...costs] = await costsOf([[scattered], ...sizes.map(({ path }): Job => [scattered, path])], setting);
  const findings: Finding[] = [];
  for (const [i, { networks, most, path }] of sizes.entries()) {
    const ratio = costs[i].seconds / base.seconds;
    const [download, activation] = await downloadAndActivation(path);
    findings.push(
      {
        work: `\`count\` with ${whole(networks)} networks, against five-tuples`,
        measured: `${seconds(costs[i].seconds)}, ${times(ratio)}`,
        target: `at most ${most}×`,
        met: ratio <= most,
      },
      {
        work: 'from its download to the first packet counted',
        measured: `${seconds(activation)}, after ${seconds(download)} for the download`,
        target: 'under 1 s',
        met: activation < 1,
      },
    );
  }
  printFindings('Large rule sets', findings);
}

export async function growthSection(setting: Setting): Promise<void> {
  const jobs: Job[] = [[tenthOfPackets], [skewed], [skewed, undefined, 10], [millionFlows], [bareFlows(1000)]];
  const [tenth, base, tenfold, million, bare] = await costsOf(jobs, setting);
  const tenTimes = (work: string, ratio: number) => ({
    work,
    measured: times(ratio),
    target: 'at most 12×',
    met: ratio <= 12,
  });
  const perFlow = (million.peakOctets - bare.peakOctets) / millionFlows.flows;
  printFindings('Growth', [
    tenTimes('time for 10 million packets, against 1 million', base.seconds / tenth.seconds),
    tenTimes('time for 100 million packets, against 10 million', tenfold.seconds / base.seconds),
    tenTimes('time for a million flows, against 100,000', million.seconds / base.seconds),
    {
      work: 'peak memory for each of a million flows',
      measured: `${whole(perFlow)} octets`,
      target: 'at most 200',
      met: perFlow <= 200,
    },
    {
      work: 'peak memory over 100 million packets, against 10 million',
      measured: `${megabytes(tenfold.peakOctets)}, ${times(tenfold.peakOctets / base.peakOctets)}`,
      target: 'flat: at most 1.1×',
      met: tenfold.peakOctets <= 1.1 * base.peakOctets,
    },
  ]);
}
