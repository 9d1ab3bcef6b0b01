// Live capture on a veth pair in a namespace of its own, while a reader collects: at top speed, and a packet at a time.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { forward } from '../conformance/targets/forward';
import { Namespace } from '../conformance/targets/namespace';
import { readPackages } from '../manager/flows';
import type { SnmpClient } from '../manager/snmp/client';
import { meterMib as mib } from '../mib/meter-mib';
import { udp } from '../traffic-gen/builders';
import { alice, at, bob } from '../traffic-gen/hosts';
import { METER_END, REPLAY_END } from '../traffic-gen/replay/link';
import { Player } from '../traffic-gen/replay/player';
import { replay } from '../traffic-gen/replay/tcpreplay';
import { median, meterkit } from './measure';
import { type Finding, printFindings, whole } from './results';
import { connect } from './running-meter';
import type { Setting } from './setting';
import { captureOf, tenthOfPackets } from './workloads';

const SECONDS = 30;
const PORT = 1161;
const FIVE_TUPLE = 2;

const LONE_PACKETS = 200;

/** From handing each to a tcpreplay that is running already, until a Get shows its flow. */
async function lonePackets(namespace: Namespace, client: SnmpClient): Promise<Finding> {
  const player = await Player.open({ interface: REPLAY_END, launch: namespace.launch });
  const delays: number[] = [];
  try {
    for (let packet = 0; packet <= LONE_PACKETS; packet++) {
      await sleep(50 + (packet % 23)); // out of step with the meter's polling
      const before = await client.get(mib.flowActiveFlows);
      const began = performance.now();
      await player.send([udp(at(alice, 1024 + packet), bob)]);
      while ((await client.get(mib.flowActiveFlows)) === before) {
        if (performance.now() - began > 10_000) throw new Error('a lone packet was not counted');
        await sleep(1);
      }
      // The first starts tcpreplay.
      if (packet > 0) delays.push(performance.now() - began);
    }
  } finally {
    await player.close();
  }
  const slowest = Math.max(...delays);
  return {
    work: 'from a lone packet until a Get shows it',
    measured: `a median of ${whole(median(delays))} ms; the slowest of ${LONE_PACKETS}, ${whole(slowest)} ms`,
    target: 'within 100 ms',
    met: slowest <= 100,
  };
}

async function replayAndCount(namespace: Namespace, port: number, folder: string): Promise<void> {
  const capture = captureOf(tenthOfPackets, folder);
  const options = { interface: REPLAY_END, rate: 'top', preload: true, launch: namespace.launch } as const;
  namespace.start(meterkit('meter', '--interface', METER_END, '--rules', 'five-tuple', '--max-flows', '200000'));
  const client = await connect(port);
  try {
    await client.get(mib.flowMaxFlows);
    const file = join(folder, `live-${port}.csv`);
    namespace.start(meterkit('collect', '127.0.0.1', '--rule-set', String(FIVE_TUPLE), '--interval', '5', '-o', file));
    // The first pass shows the speed, and so how many more make the time.
    const first = await replay(capture, options);
    const rest = await replay(capture, { ...options, loops: Math.ceil((1.2 * SECONDS) / first.seconds) });
    await sleep(1000);
    const flows = await readPackages(client, { ruleSet: FIVE_TUPLE, attributes: ['toPDUs', 'fromPDUs'] });
    const counted = flows.reduce((sum, { toPDUs, fromPDUs }) => sum + Number(toPDUs! + fromPDUs!), 0);
    const sent = first.packets + rest.packets;
    printFindings('Live capture', [
      {
        work: `${Math.round(rest.seconds)} s at ${whole(rest.packets / rest.seconds)} packets a second, while \`collect\` reads ${whole(flows.length)} flows every 5 s`,
        measured: `${whole(sent - counted)} of ${whole(sent)} packets lost`,
        target: 'none lost',
        met: counted === sent,
      },
      await lonePackets(namespace, client),
    ]);
  } finally {
    client.close();
  }
}

export async function liveSection({ folder }: Setting): Promise<void> {
  const namespace = await Namespace.open();
  const forwarding = await forward(namespace, PORT);
  try {
    await replayAndCount(namespace, forwarding.endpoint.port, folder);
  } finally {
    forwarding.close();
    await namespace.close();
  }
}
