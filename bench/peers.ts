// `meterkit count` beside the C meters and the hand-written loop.
import { expectAll, medianCost } from './measure';
import { type Contender, count, handWritten, type Metered, peers, runOnce } from './meters';
import { megabytes, printFindings, printTable, seconds, times, whole } from './results';
import type { Setting } from './setting';
import { captureOf, millionFlows, mixed, pcapng, skewed, type Workload } from './workloads';

/** A peer so much slower than the fastest cannot become it, and runs only once. */
const HOPELESS = 1.5;

async function compare(workload: Workload, { folder, runs }: Setting) {
  const capture = captureOf(workload, folder);
  const ours = count();
  const isPlain = workload === skewed || workload === millionFlows;
  const results = new Map<Contender, Metered[]>(
    [ours, ...(isPlain ? [handWritten] : []), ...peers].map((each) => [each, []]),
  );
  const failures = new Set<Contender>();
  const timeOf = (contender: Contender) => medianCost(results.get(contender)!).seconds;
  const sawAll = (contender: Contender) => results.get(contender)!.every(({ packets }) => packets === workload.packets);
  const fastestPeer = () => Math.min(...peers.filter((peer) => !failures.has(peer) && sawAll(peer)).map(timeOf));

  for (let round = 0; round < runs; round++) {
    for (const [contender, metered] of results) {
      const isPeer = contender !== ours && contender !== handWritten;
      if (round > 0 && isPeer && (failures.has(contender) || timeOf(contender) > HOPELESS * fastestPeer())) continue;
      try {
        metered.push(await runOnce(contender, capture, folder));
      } catch (error) {
        if (!isPeer) throw error;
        console.error(String(error));
        failures.add(contender);
      }
      if (!isPeer) expectAll(`the packets that ${contender.name} saw`, metered[round].packets, workload.packets);
    }
  }

  const base = medianCost(results.get(ours)!);
  const rows = [...results].map(([contender, metered]) => {
    if (failures.has(contender)) return [contender.name, '', '', '', 'failed', ''];
    const cost = medianCost(metered);
    const seen = sawAll(contender) ? 'all' : whole(Math.min(...metered.map(({ packets }) => packets)));
    return [
      contender.name,
      `${seconds(cost.seconds)}, ${times(cost.seconds / base.seconds)}`,
      `${seconds(cost.cpuSeconds)}, ${times(cost.cpuSeconds / base.cpuSeconds)}`,
      `${megabytes(cost.peakOctets)}, ${times(cost.peakOctets / base.peakOctets)}`,
      seen,
      String(metered.length),
    ];
  });
  printTable(workload.title, ['meter', 'time', 'CPU', 'peak memory', 'packets seen', 'runs'], rows);
  return { lead: fastestPeer() / base.seconds, lag: isPlain ? base.seconds / timeOf(handWritten) : NaN };
}

export async function peersSection(setting: Setting): Promise<void> {
  const { lead, lag } = await compare(skewed, setting);
  printFindings('Five-tuple counting', [
    { work: 'speed, against the fastest peer', measured: times(lead), target: 'at least 5×', met: lead >= 5 },
    { work: 'time, against the hand-written loop', measured: times(lag), target: 'at most 1.5×', met: lag <= 1.5 },
  ]);
  const rows = peers.map(({ name, alsoDoes }) => [name, alsoDoes]);
  printTable('What the peers do in these runs, and `meterkit count` does not', ['peer', 'it'], rows);
}

export async function workloadsSection(setting: Setting): Promise<void> {
  for (const workload of [millionFlows, mixed, pcapng]) await compare(workload, setting);
}
